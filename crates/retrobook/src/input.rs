use std::str::FromStr;

use crate::{
    Format,
    name::{UnknownName, by_name},
};

/// What a [`Source`](crate::Source) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// A file of one of the old formats, or an unpacked IMP book.
    Book(Format),
    /// EPUB 2 or 3, zipped or as a folder.
    Epub,
    /// HTML pages.
    Html,
    /// CommonMark with GitHub's tables and footnotes.
    Markdown,
    /// Plain text.
    Text,
    /// The markup of eReader books.
    Pml,
    /// PML and its images in a ZIP archive.
    Pmlz,
    /// The articles of an AMB book.
    Ama,
}

/// Takes a name or an extension in any letter case. The old formats need none: they have signatures.
impl FromStr for Input {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let names: [(&[&str], Self); 7] = [
            (&["epub"], Self::Epub),
            (&["html", "htm", "xhtml"], Self::Html),
            (&["markdown", "md"], Self::Markdown),
            (&["text", "txt"], Self::Text),
            (&["pml"], Self::Pml),
            (&["pmlz"], Self::Pmlz),
            (&["ama", "amc"], Self::Ama),
        ];
        by_name(name, &names)
    }
}
