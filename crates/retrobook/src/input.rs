//! The kinds of source, and how they are told apart.

use crate::{
    Error, Format, Result,
    files::{Sources, extension},
};

/// What a [`Source`](crate::Source) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// A file of one of the old formats, or an unpacked IMP book.
    Book(Format),
    /// HTML pages.
    Html,
    /// Plain text.
    Text,
    /// The markup of eReader books.
    Pml,
    /// The articles of an AMB book.
    Ama,
}

impl Input {
    pub(crate) fn of(sources: &mut Sources<'_>) -> Result<Self> {
        if let Some(main) = sources.main() {
            return Ok(Self::by_extension(main).unwrap_or(Self::Text));
        }
        if sources.find("RSRC.INF").is_some() {
            return Ok(Self::Book(Format::SoftbookImp));
        }
        let files = sources.all()?;
        let holds = |kind: &Self| {
            files
                .iter()
                .any(|file| Self::by_extension(file) == Some(*kind))
        };
        let likeliest_first = [Self::Ama, Self::Pml, Self::Html];
        likeliest_first.into_iter().find(holds).ok_or_else(|| {
            Error::Refused("holds no .ama, .pml or HTML file and no RSRC.INF".into())
        })
    }

    fn by_extension(path: &str) -> Option<Self> {
        match extension(path).as_str() {
            "ama" | "amc" => Some(Self::Ama),
            "pml" => Some(Self::Pml),
            "htm" | "html" | "xhtml" => Some(Self::Html),
            _ => None,
        }
    }
}
