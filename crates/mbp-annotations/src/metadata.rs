use core::fmt;

/// A detail of the book that the reader has overridden in the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The author, as one string for display.
    Author,
    /// The title.
    Title,
    /// The genre.
    Genre,
    /// A summary.
    Abstract,
    /// The library category.
    Category,
    /// The cover, as text: probably the path of an image.
    Cover,
    /// The publisher.
    Publisher,
}

impl Field {
    /// Every field.
    pub const ALL: &[Self] = &[
        Self::Author,
        Self::Title,
        Self::Genre,
        Self::Abstract,
        Self::Category,
        Self::Cover,
        Self::Publisher,
    ];

    pub(crate) fn tag_and_name(self) -> (&'static [u8; 4], &'static str) {
        match self {
            Self::Author => (b"AUTH", "author"),
            Self::Title => (b"TITL", "title"),
            Self::Genre => (b"GENR", "genre"),
            Self::Abstract => (b"ABST", "abstract"),
            Self::Category => (b"CATE", "category"),
            Self::Cover => (b"COVE", "cover"),
            Self::Publisher => (b"PUBL", "publisher"),
        }
    }
}

impl fmt::Display for Field {
    /// Writes one lower-case word, such as `author`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.tag_and_name().1)
    }
}
