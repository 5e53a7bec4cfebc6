use crate::{Fault, Foreign, LimitExceeded, Place, ResourceId, Unmappable};

/// The result of anything in this crate that can fail.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a book cannot be read, changed or built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The book goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The text was asked for, but is encrypted.
    #[error("the text is encrypted")]
    Encrypted,
    /// The key does not decrypt the text.
    #[error("wrong key: the encrypted text does not decode with it")]
    WrongKey,
    /// The file is of another format.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// The container is of an unknown version.
    #[error("the container is of version {0}, expected 1 or 2")]
    UnknownVersion(u16),
    /// A part is truncated or otherwise damaged.
    #[error("{place}: {fault}")]
    Damaged {
        /// The part.
        place: Place,
        /// What is wrong with it.
        fault: Fault,
    },
    /// The book has no such resource.
    #[error("there is no resource {0}")]
    NoSuchResource(ResourceId),
    /// The book has such a resource already.
    #[error("there is a resource {0} already")]
    DuplicateResource(ResourceId),
    /// A character is not in the book's encoding.
    #[error(transparent)]
    Unmappable(#[from] Unmappable),
    /// Something does not fit the field that the format has for it.
    #[error("{what} is {len}, but the format allows at most {max}")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// Its size.
        len: usize,
        /// The most that fits.
        max: usize,
    },
    /// The format cannot hold what was asked for.
    #[error("{0}")]
    Unsupported(&'static str),
    /// An event given to the builder cannot stand where it does.
    #[error("event {index}: {reason}")]
    BadEvent {
        /// Its position among the events, from 0.
        index: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// A link given to the builder leads to an anchor that is not among the events.
    #[error("a link leads to anchor {0}, which is not in the content")]
    NoSuchAnchor(u32),
}

impl Fault {
    pub(crate) fn at(self, place: impl Into<Place>) -> Error {
        Error::Damaged {
            place: place.into(),
            fault: self,
        }
    }
}

/// An integer type of the format.
pub(crate) trait Width: TryFrom<usize> {
    const MAX: usize;
}

impl Width for u16 {
    const MAX: usize = 0xFFFF;
}

impl Width for u32 {
    const MAX: usize = 0xFFFF_FFFF;
}

/// Narrows a size to its field.
pub(crate) fn fit<T: Width>(what: &'static str, len: usize) -> Result<T> {
    T::try_from(len).map_err(|_| Error::TooLarge {
        what,
        len,
        max: T::MAX,
    })
}

/// Checks a size against a bound that no integer type expresses.
pub(crate) fn at_most(what: &'static str, len: usize, max: usize) -> Result<()> {
    if len > max {
        return Err(Error::TooLarge { what, len, max });
    }
    Ok(())
}
