//! Annotations with their quotes, as Markdown, CSV or JSON.

mod quotes;
mod render;
mod svg;

use mbp_annotations::{Annotation, Annotations};

use self::render::{as_csv, as_json, as_markdown};
use crate::{Limits, ReadOptions, Result};

/// The highlights, notes, bookmarks and drawings of an MBP file, in reading order.
///
/// ```
/// # use mbp_annotations::{Annotation, Annotations, Kind, Position};
/// # let highlight = Annotation::new(Kind::Highlight, Position(4), Position(8));
/// # let mbp = Annotations::builder().annotation(highlight).build()?.serialize()?;
/// # let book = palmdoc::Document::builder().title("Fox").text("The quick fox").build()?.serialize()?;
/// let mut notes = retrobook::Notes::parse(&mbp, Default::default())?;
/// notes.quote_from(&book, &Default::default())?;
/// assert!(notes.to_markdown().contains("> quick"));
/// # Ok::<(), retrobook::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Notes<'a> {
    stored: Annotations<'a>,
    annotations: Vec<Annotation>,
    /// The title of the book that they were made in.
    title: Option<String>,
}

impl<'a> Notes<'a> {
    /// Reads an MBP file.
    ///
    /// # Errors
    ///
    /// If it is none, is damaged, or passes the `limits`.
    pub fn parse(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        let stored = Annotations::parse_with(bytes, limits)?;
        Ok(Self {
            annotations: stored.annotations().to_vec(),
            title: stored.title(),
            stored,
        })
    }

    /// What parsing tolerated.
    pub fn warnings(&self) -> Vec<String> {
        self.stored
            .warnings()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// How many highlights and notes lack the words that they mark.
    pub fn unquoted(&self) -> usize {
        self.annotations
            .iter()
            .filter(|annotation| quotes::is_wanted(annotation))
            .count()
    }

    /// Fills in the quotes that e-ink Kindles do not store, and gives warnings about the book.
    ///
    /// # Errors
    ///
    /// If `book` is no PalmDoc or Mobipocket file, or its text cannot be read.
    pub fn quote_from(&mut self, book: &[u8], options: &ReadOptions) -> Result<Vec<String>> {
        let text = quotes::Text::parse(book, options)?;
        let warnings = text.fill(&mut self.annotations, self.stored.book_id())?;
        self.title = self.title.take().or(text.title);
        Ok(warnings)
    }

    /// A page with a heading for each annotation. A drawing is an SVG image inside it.
    pub fn to_markdown(&self) -> String {
        let title = self.title.clone().or(self.stored.book_name());
        as_markdown(title, &self.stored, &self.annotations)
    }

    /// A table with a row for each annotation, in which no cell is a formula.
    pub fn to_csv(&self) -> String {
        // Rows of one length that go to memory cannot fail.
        String::from_utf8_lossy(&as_csv(&self.annotations).unwrap_or_default()).into_owned()
    }

    /// An object with the fields `last_read` and `annotations`.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", as_json(&self.stored, &self.annotations))
    }
}
