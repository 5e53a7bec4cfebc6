//! The ways in which a book can be stored.

/// The two layouts of a book, told apart by the size of its header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// The header of 132 bytes, with metadata, indexes and notes.
    #[default]
    DropBook,
    /// The older header of 202 or 116 bytes, with no notes, and with its metadata in a comment.
    MakeBook,
}

/// How text and notes are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// As they are. This is read, but not written.
    None,
    /// PalmDoc codes. In a [`Form::MakeBook`] book they may be masked too.
    PalmDoc,
    /// PalmDoc codes, each byte XORed with `0xA5`.
    MaskedPalmDoc,
    /// zlib streams.
    Zlib,
}

impl Compression {
    pub(crate) fn from_version(version: u16) -> Option<Self> {
        let all = [Self::None, Self::PalmDoc, Self::MaskedPalmDoc, Self::Zlib];
        all.into_iter().find(|known| known.version() == version)
    }

    /// The first field of the header.
    pub(crate) fn version(self) -> u16 {
        match self {
            Self::None => 1,
            Self::PalmDoc => 2,
            Self::MaskedPalmDoc => 4,
            Self::Zlib => 10,
        }
    }
}
