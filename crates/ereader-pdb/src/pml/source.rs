//! A source file: the main text, and the notes as elements after it.

use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

use encoding_rs::UTF_8;

use super::{
    Event, Events, comment,
    escape::{escape_elements, escape_value},
    lexer::{self, Lexer},
};
use crate::{Book, Error, Form, Metadata, NoteKind, Result};

/// A PML source file, read far enough to tell what it needs and what it says about itself.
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
    /// Takes the notes out of `source`. Its line ends may be LF, CRLF or CR.
    ///
    /// # Errors
    ///
    /// If a note has no closing tag, or the id of another.
    pub fn parse(source: &str) -> Result<Self> {
        let mut rest = source.strip_prefix('\u{FEFF}').unwrap_or(source);
        let with_lf;
        if rest.contains('\r') {
            with_lf = to_lf(rest);
            rest = &with_lf;
        }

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

    /// What `TITLE`, `AUTHOR`, `COPYRIGHT`, `PUBLISHER` and `EISBN` are set to in a `\v` comment.
    pub fn metadata(&self) -> Metadata {
        comment::read(&self.text)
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
        Some((
            &source[..at],
            kind,
            id,
            rest.trim_start().strip_prefix('>')?,
        ))
    })
}

impl Book<'_> {
    /// PML source that, with the [`images`](Self::images), builds a book of the same content.
    ///
    /// It is the main text and then the notes. Where the comments of the text do not give the
    /// book's metadata, one that does is put first.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text). The notes count against the same limit.
    pub fn source(&self) -> Result<String> {
        let mut budget = self.limits.budget();
        let unicode = |pml: Vec<u8>| lexer::decode(&pml, self.encoding()).into_owned();
        let mut source = escape_elements(unicode(self.main_pml(&mut budget)?));

        let in_text = comment::read(&source);
        let mut metadata = match self.form() {
            Form::DropBook => self.metadata(),
            Form::MakeBook => in_text.clone(),
        };
        metadata.title = self.title();
        source.insert_str(0, &comment::write(&in_text, &metadata));

        for note in self.notes() {
            let (kind, id) = (note.kind(), escape_value(note.name()));
            source += &format!("<{kind} id=\"{id}\">\n");
            source += &escape_elements(unicode(note.pml(&mut budget)?));
            source += &format!("</{kind}>\n");
        }
        Ok(source)
    }

    /// The metadata that a `\v` comment in the text gives.
    ///
    /// In a [`Form::MakeBook`] book this is the only place for an author.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn comment_metadata(&self) -> Result<Metadata> {
        let pml = self.main_pml(&mut self.limits.budget())?;
        Ok(comment::read(&lexer::decode(&pml, self.encoding())))
    }
}
