//! What an element stands for, by `epub:type`, ARIA role, well-known class or place in a formula.

use super::token::Tag;
use crate::model::Script;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Note,
    /// What holds notes, with their heading.
    Notes,
    /// The number or sign of a note, if it stands at the start of one.
    Label,
    /// The way back from a note.
    Backlink,
    /// What is meant for a program and not for a reader.
    Unshown,
}

impl Meaning {
    pub(super) fn of(tag: &Tag) -> Option<Self> {
        let unshown = matches!(
            &*tag.name,
            "annotation" | "annotation-xml" | "case" | "datalist" | "defs" | "rp"
        );
        let types = ["epub:type", "role", "data-type"].map(|name| tag.words(name));
        let typed = types.into_iter().flatten().find_map(|kind| {
            Some(match kind.trim_start_matches("doc-") {
                "footnote" | "endnote" | "rearnote" => Self::Note,
                "note" if tag.name == "aside" => Self::Note,
                "footnotes" | "endnotes" | "rearnotes" => Self::Notes,
                "backlink" | "referrer" => Self::Backlink,
                "landmarks" | "page-list" | "pagelist" if tag.name == "nav" => Self::Unshown,
                _ => return None,
            })
        });
        let by_class = |class| {
            Some(match class {
                "_idFootnote" | "_idEndnote" => Self::Note,
                // A paragraph of this class may be only the first of a note.
                "footnote" if tag.name == "div" && tag.get("id").is_some() => Self::Note,
                "footnote" | "footnotes" | "_idFootnotes" => Self::Notes,
                "label" | "backrefs" => Self::Label,
                "footnote-back" | "footnote-backref" | "reversefootnote" => Self::Backlink,
                _ => return None,
            })
        };
        let unshown = unshown.then_some(Self::Unshown);
        unshown
            .or(typed)
            .or_else(|| tag.words("class").find_map(by_class))
    }
}

/// The text that stands for an element before and after its content, given its parent's name and
/// how many elements precede it there.
pub(super) fn marks(name: &str, parent: &str, place: usize) -> (&'static str, &'static str) {
    match (name, parent, place) {
        ("rt", ..) => ("(", ")"),
        ("msqrt", ..) => ("√(", ")"),
        ("mrow", "mfrac", 0) => ("(", ")"),
        ("mrow", "mfrac", _) => ("/(", ")"),
        (_, "mfrac", 1) => ("/", ""),
        ("text", "svg" | "g", _) => (" ", " "),
        _ => ("", ""),
    }
}

/// Whether a part of a formula is raised or lowered, given the same as [`marks`].
pub(super) fn script_in(parent: &str, place: usize) -> Option<Script> {
    match (parent, place) {
        ("msup" | "mover", 1) | ("msubsup" | "munderover", 2) => Some(Script::Super),
        ("msub" | "munder" | "msubsup" | "munderover", 1) => Some(Script::Sub),
        _ => None,
    }
}

/// Whether `text` is only a number, a sign, or words such as "back to text".
pub(super) fn is_label(text: &str) -> bool {
    const LONGEST: usize = 32;
    const WORDS: [&str; 7] = ["back", "go", "note", "reference", "return", "text", "to"];
    let is_idle = |word: &str| {
        word.len() <= 1 || word.chars().all(|c| "ivxlc".contains(c)) || WORDS.contains(&word)
    };
    let text = text.trim();
    text.len() <= LONGEST
        && text
            .to_lowercase()
            .split(|c: char| !c.is_alphabetic())
            .all(is_idle)
}
