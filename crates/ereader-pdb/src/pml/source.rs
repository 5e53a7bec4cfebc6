//! A source file: the main text, and the notes as elements after it.

use alloc::{borrow::Cow, collections::BTreeSet, format, string::String, vec::Vec};

use encoding_rs::UTF_8;

use super::{Event, Events, comment, escape::BOM, lexer::Lexer};
use crate::{Error, Metadata, NoteKind, Result};

/// A PML source file: its text, its notes, what it needs and what it says about itself.
///
/// ```
/// let source = ereader_pdb::pml::Source::parse(r#"\vTITLE="Maps"\v\m="north.png""#)?;
/// assert_eq!(source.metadata().title.as_deref(), Some("Maps"));
/// assert_eq!(source.image_names(), ["north.png"]);
/// # Ok::<(), ereader_pdb::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(crate) text: String,
    pub(crate) notes: Vec<Element>,
}

/// `<footnote id="id">body</footnote>`, or the like for a sidebar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    pub(crate) kind: NoteKind,
    pub(crate) id: String,
    pub(crate) body: String,
}

impl Source {
    /// Takes the notes out of `source`. Its line ends may be LF, CRLF or CR, and U+FEFF is dropped.
    ///
    /// # Errors
    ///
    /// If a note has no closing tag, or the id of another.
    pub fn parse(source: &str) -> Result<Self> {
        let source = tidy(source);
        let mut rest = &*source;
        let (mut text, mut notes) = (String::new(), Vec::new());
        let mut ids = BTreeSet::new();
        loop {
            let next = next_element(rest);
            let before = next.map_or(rest, |(before, ..)| before);
            // Blank lines between the notes belong to nothing.
            if notes.is_empty() || !before.trim().is_empty() {
                text += before;
            }
            let Some((_, kind, id, after)) = next else {
                return Ok(Self { text, notes });
            };
            let id = Lexer::new(id.as_bytes(), UTF_8).unescape();
            let closed = after.split_once(&format!("</{kind}>"));
            let Some((body, after)) = closed.filter(|(body, _)| next_element(body).is_none())
            else {
                return Err(Error::UnclosedNote(kind, id));
            };
            if !ids.insert((kind, id.clone())) {
                return Err(Error::DuplicateNote(kind, id));
            }
            let body = body.strip_prefix('\n').unwrap_or(body).into();
            notes.push(Element { kind, id, body });
            rest = after;
        }
    }

    /// The main text, parsed. The ranges index it as it is without its notes, CRs and U+FEFFs.
    pub fn events(&self) -> Events<'_> {
        Events::new(&self.text)
    }

    /// The kind, id and parsed body of each note, in the order of the source.
    ///
    /// In a book, a link finds its note in any letter case if no id matches exactly.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = (NoteKind, &str, Events<'_>)> {
        let notes = self.notes.iter();
        notes.map(|note| (note.kind, &*note.id, Events::new(&note.body)))
    }

    /// What `TITLE`, `AUTHOR`, `COPYRIGHT`, `PUBLISHER` and `EISBN` are set to in a `\v` comment.
    pub fn metadata(&self) -> Metadata {
        comment::read(self.text.as_bytes(), UTF_8)
    }

    /// The images that the text and the notes show, each once, in order of first use.
    ///
    /// The names are as the source has them, so they are not safe as paths.
    pub fn image_names(&self) -> Vec<String> {
        let bodies = self.notes.iter().map(|note| &note.body);
        let texts = [&self.text].into_iter().chain(bodies);
        let events = texts
            .filter(|pml| pml.contains(r"\m"))
            .flat_map(|pml| Events::new(pml).tags());
        let mut seen = BTreeSet::new();
        let names = events.filter_map(|(event, _)| match event {
            Event::Image(name) if !name.is_empty() && seen.insert(name.clone()) => Some(name),
            _ => None,
        });
        names.map(String::from).collect()
    }
}

fn tidy(source: &str) -> Cow<'_, str> {
    let mut source = Cow::from(source);
    if source.contains(BOM) {
        source = source.replace(BOM, "").into();
    }
    if source.contains('\r') {
        source = to_lf(&source).into();
    }
    source
}

fn to_lf(source: &str) -> String {
    let mut lines = source.split('\r');
    let mut text = String::with_capacity(source.len());
    text.extend(lines.next());
    for line in lines {
        text.push('\n');
        text += line.strip_prefix('\n').unwrap_or(line);
    }
    text
}

/// Splits `source` at the first opening tag: what precedes it, its kind and id, and what follows.
fn next_element(source: &str) -> Option<(&str, NoteKind, &str, &str)> {
    source.match_indices('<').find_map(|(at, _)| {
        let named = |kind: NoteKind| Some((kind, source[at + 1..].strip_prefix(kind.element())?));
        let (kind, mut rest) = NoteKind::ALL.into_iter().find_map(named)?;
        for expected in ["id", "="] {
            rest = rest.trim_start().strip_prefix(expected)?;
        }
        let (quote, rest) = rest.trim_start().split_at_checked(1)?;
        let (id, rest) = matches!(quote, "\"" | "'").then(|| rest.split_once(quote))??;
        let after = rest.trim_start().strip_prefix('>')?;
        Some((&source[..at], kind, id, after))
    })
}
