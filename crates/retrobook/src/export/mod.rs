//! One writer for each output. They know the document model and no book format.

mod css;
mod epub;
mod html;
mod lines;
pub(crate) mod markdown;
mod markup;
mod text;
mod xhtml;

use std::{
    io::{BufWriter, Write},
    str::FromStr,
};

use crate::{
    Result,
    model::{Document, Loss, Losses},
    name::{UnknownName, by_name},
};

/// What a [`Document`] can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Output {
    /// EPUB 3.
    Epub,
    /// One HTML page with its images inside.
    Html,
    /// CommonMark with GitHub's tables, its images inside, and HTML where Markdown has no syntax.
    Markdown,
    /// Plain UTF-8 text.
    Text,
}

impl Output {
    /// The usual file extension.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Epub => "epub",
            Self::Html => "html",
            Self::Markdown => "md",
            Self::Text => "txt",
        }
    }
}

/// Takes a name or an extension in any letter case, such as `markdown` or `md`.
impl FromStr for Output {
    type Err = UnknownName;

    fn from_str(name: &str) -> std::result::Result<Self, UnknownName> {
        let names: [(&[&str], Self); 4] = [
            (&["epub"], Self::Epub),
            (&["html", "htm"], Self::Html),
            (&["markdown", "md"], Self::Markdown),
            (&["text", "txt"], Self::Text),
        ];
        by_name(name, &names)
    }
}

impl Document {
    /// Writes the document, and gives what `output` had no place for.
    ///
    /// The same document always gives the same bytes. What was already lost in reading the book is
    /// in [`losses`](Self::losses).
    ///
    /// # Errors
    ///
    /// If `out` fails, or images that are embedded at each showing pass the decoded-size limit.
    pub fn export(&self, output: Output, out: impl Write) -> Result<Vec<Loss>> {
        let mut out = BufWriter::with_capacity(64 * 1024, out);
        let mut losses = Losses::default();
        match output {
            Output::Epub => epub::write(self, &mut out)?,
            Output::Html => html::write(self, &mut out)?,
            Output::Markdown => markdown::write(self, &mut out, &mut losses)?,
            Output::Text => text::write(self, &mut out, &mut losses)?,
        }
        out.flush()?;
        Ok(losses.0)
    }
}
