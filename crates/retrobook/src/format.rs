use std::{
    fmt,
    fs::{self, File},
    io::{self, Read},
    path::Path,
    str::FromStr,
};

use bytes_util::{Foreign, palm::Kind};

use crate::name::{UnknownName, by_name};

/// A format that this crate reads. It displays as its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An Ancient Machine Book.
    Amb,
    /// A Rocket eBook.
    Rocketbook,
    /// A SoftBook, REB1200 or eBookwise book.
    SoftbookImp,
    /// An eReader book.
    Ereader,
    /// A PalmDoc document, early Mobipocket books among them.
    Palmdoc,
    /// Mobipocket or Kindle annotations.
    Mbp,
}

impl Format {
    /// The format of a file that starts with `bytes`. The first 128 are enough.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        // A Palm file starts with its title, which can spell another format's signature.
        let candidates = [
            (ereader_pdb::sniff(bytes), Self::Ereader),
            (palmdoc::sniff(bytes), Self::Palmdoc),
            (mbp_annotations::sniff(bytes), Self::Mbp),
            (amb::sniff(bytes), Self::Amb),
            (rocketbook::sniff(bytes), Self::Rocketbook),
            (softbook_imp::sniff(bytes), Self::SoftbookImp),
        ];
        candidates
            .into_iter()
            .find_map(|(matches, format)| matches.then_some(format))
    }

    /// The format of a file, or of a folder that is an unpacked IMP book, by its content.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    pub fn detect_path(path: impl AsRef<Path>) -> io::Result<Option<Self>> {
        let path = path.as_ref();
        if path.is_dir() {
            let mut entries = fs::read_dir(path)?.flatten();
            let unpacked = entries.any(|entry| entry.file_name().eq_ignore_ascii_case("RSRC.INF"));
            return Ok(unpacked.then_some(Self::SoftbookImp));
        }
        let mut start = Vec::new();
        File::open(path)?.take(128).read_to_end(&mut start)?;
        Ok(Self::detect(&start))
    }

    /// `amb`, `rocketbook`, `softbook-imp`, `ereader`, `palmdoc` or `mbp`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Amb => "amb",
            Self::Rocketbook => "rocketbook",
            Self::SoftbookImp => "softbook-imp",
            Self::Ereader => "ereader",
            Self::Palmdoc => "palmdoc",
            Self::Mbp => "mbp",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Takes a [`name`](Self::name) in any letter case, and `rb` and `imp`.
impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let names: [(&[&str], Self); 6] = [
            (&["amb"], Self::Amb),
            (&["rocketbook", "rb"], Self::Rocketbook),
            (&["softbook-imp", "imp"], Self::SoftbookImp),
            (&["ereader"], Self::Ereader),
            (&["palmdoc"], Self::Palmdoc),
            (&["mbp"], Self::Mbp),
        ];
        by_name(name, &names)
    }
}

/// What a [`Book`](crate::Book) must be.
pub(crate) const OLD_FORMAT: &str = "in one of the old formats that retrobook opens";
/// What a [`Source`](crate::Source) must be.
pub(crate) const ANY_FORMAT: &str = "in a format that retrobook reads";

/// The kind of e-book that starts with `bytes`, if it is one that is found among ours and that we
/// do not read.
pub(crate) fn other_ebook(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"ITOLITLS") {
        return Some("Microsoft Reader");
    }
    Some(match &Kind::of(bytes)?.0 {
        b"BOOKMOBI" => "Mobipocket",
        b"DataPlkr" => "Plucker",
        b"zTXTGPlm" => "zTXT",
        b"ToGoToGo" | b"SDocSilX" => "iSilo",
        b"ToRaTRPW" => "TomeRaider",
        b"BOOKMTIT" | b"BOOKMTIU" => "Haodoo",
        b".pdfADBE" => "Adobe Reader for Palm OS",
        _ => return None,
    })
}

/// What a file seems to be, in words.
pub(crate) fn describe(bytes: &[u8]) -> String {
    let known = Format::detect(bytes).map(|format| format!("a file of the format {format}"));
    let other = match (other_ebook(bytes), Foreign::identify(bytes)) {
        (Some(kind), Some(container)) => Some(format!("a book for {kind} ({container})")),
        (Some(kind), None) => Some(format!("a book for {kind}")),
        (None, container) => container,
    };
    known.or(other).unwrap_or_else(|| {
        String::from(match bytes.len() {
            0 => "an empty file",
            1..68 => "a file that has no known signature or is truncated before it",
            _ => "a file with no known signature",
        })
    })
}
