use std::{fmt::Display, io};

use crate::{Foreign, Format, LimitExceeded};

/// Why a book cannot be opened, read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The book goes past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The text is encrypted. The metadata can still be read.
    #[error("the book is encrypted (DRM), so only its metadata can be read")]
    Encrypted,
    /// The file is in none of the formats.
    #[error(transparent)]
    Foreign(#[from] Foreign),
    /// The format has nothing of the kind that was asked for.
    #[error("{format} files have no {wanted}")]
    Unsupported {
        /// The format of the file.
        format: Format,
        /// What was asked for.
        wanted: &'static str,
    },
    /// The name of a code page is unknown, or the format cannot be read in it.
    #[error("{label:?} is not an encoding that {format} files can be read in")]
    UnknownEncoding {
        /// The format of the file.
        format: Format,
        /// The name as given.
        label: String,
    },
    /// The file is truncated or damaged. Holds the error of its format's crate.
    #[error(transparent)]
    Damaged(Box<dyn std::error::Error + Send + Sync>),
    /// The format cannot hold what an edit or a new book asks of it. Holds the reason.
    #[error(transparent)]
    Refused(Box<dyn std::error::Error + Send + Sync>),
    /// One of the files that a book is made from cannot be used.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    BadFile {
        /// Its path among the [`Files`](crate::Files).
        file: String,
        /// What is wrong with it.
        cause: String,
    },
    /// An option has a value that is unknown, or that does not suit the format.
    #[error("{0}")]
    BadOption(String),
}

impl Error {
    /// An error of a format's crate, met in an edit or in building a book.
    pub(crate) fn refused(error: impl Into<Self>) -> Self {
        match error.into() {
            Self::Damaged(reason) => Self::Refused(reason),
            other => other,
        }
    }

    pub(crate) fn bad_file(file: &str, cause: impl Display) -> Self {
        Self::BadFile {
            file: file.to_owned(),
            cause: cause.to_string(),
        }
    }
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

macro_rules! from_format_errors {
    ($($format:ident $(, $encrypted:ident)?;)*) => {$(
        impl From<$format::Error> for Error {
            fn from(error: $format::Error) -> Self {
                match error {
                    $format::Error::Io(error) => Self::Io(error),
                    $format::Error::Limit(error) => Self::Limit(error),
                    $format::Error::Foreign(error) => Self::Foreign(error),
                    $($format::Error::$encrypted { .. } => Self::Encrypted,)?
                    error => Self::Damaged(Box::new(error)),
                }
            }
        }
    )*};
}

from_format_errors! {
    amb;
    ereader_pdb, Encrypted;
    mbp_annotations;
    palmdoc, Encrypted;
    rocketbook, Encrypted;
    softbook_imp, Encrypted;
}
