use std::str::FromStr;

use crate::{
    Error, Format,
    name::{UnknownName, by_name},
};

/// What a [`Document`](crate::model::Document) can be written as.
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
    /// An Ancient Machine Book.
    Amb,
    /// A Rocket eBook.
    Rocketbook,
    /// An IMP book, for the eBookwise 1150 or the REB1200.
    SoftbookImp,
    /// An eReader book.
    Ereader,
    /// A PalmDoc document.
    Palmdoc,
}

impl Output {
    /// The usual file extension.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Epub => "epub",
            Self::Html => "html",
            Self::Markdown => "md",
            Self::Text => "txt",
            Self::Amb => "amb",
            Self::Rocketbook => "rb",
            Self::SoftbookImp => "imp",
            Self::Ereader => "pdb",
            Self::Palmdoc => "prc",
        }
    }
}

/// Takes a name or an extension in any letter case, such as `markdown` or `md`.
impl FromStr for Output {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let names: [(&[&str], Self); 9] = [
            (&["epub"], Self::Epub),
            (&["html", "htm"], Self::Html),
            (&["markdown", "md"], Self::Markdown),
            (&["text", "txt"], Self::Text),
            (&["amb"], Self::Amb),
            (&["rocketbook", "rb"], Self::Rocketbook),
            (&["softbook-imp", "imp"], Self::SoftbookImp),
            (&["ereader", "pdb"], Self::Ereader),
            (&["palmdoc", "prc"], Self::Palmdoc),
        ];
        by_name(name, &names)
    }
}

/// Fails for [`Format::Mbp`], which holds no book.
impl TryFrom<Format> for Output {
    type Error = Error;

    fn try_from(format: Format) -> Result<Self, Error> {
        let wanted = "book";
        format
            .name()
            .parse()
            .map_err(|_| Error::Unsupported { format, wanted })
    }
}
