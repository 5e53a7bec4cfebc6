const MIB: usize = 1024 * 1024;

/// Bounds on what a file can make a parser do.
///
/// ```
/// # use bytes_util::Limits;
/// let limits = Limits::default().with_max_decoded(16 * 1024 * 1024);
/// assert_eq!(limits.max_depth, 256);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// The size of the input in bytes. The default is 256 MiB.
    pub max_input: usize,
    /// The bytes that one book may decode to. The default is 256 MiB.
    pub max_decoded: usize,
    /// The levels to which markup and tables may nest. The default is 256.
    pub max_depth: usize,
}

/// An input went past one of the [`Limits`]. Each variant holds the limit in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// See [`Limits::max_input`].
    #[error("the file is larger than the input limit of {0} bytes")]
    Input(usize),
    /// See [`Limits::max_decoded`].
    #[error("the content is larger than the decoded-size limit of {0} bytes")]
    Decoded(usize),
    /// See [`Limits::max_depth`].
    #[error("the content is nested deeper than the nesting limit of {0} levels")]
    Depth(usize),
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_input: 256 * MIB,
            max_decoded: 256 * MIB,
            max_depth: 256,
        }
    }
}

impl Limits {
    /// Sets [`max_input`](Self::max_input).
    #[must_use]
    pub fn with_max_input(self, max_input: usize) -> Self {
        Self { max_input, ..self }
    }

    /// Sets [`max_decoded`](Self::max_decoded).
    #[must_use]
    pub fn with_max_decoded(self, max_decoded: usize) -> Self {
        Self {
            max_decoded,
            ..self
        }
    }

    /// Sets [`max_depth`](Self::max_depth).
    #[must_use]
    pub fn with_max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Checks the size of an input.
    ///
    /// # Errors
    ///
    /// If `len` is above [`max_input`](Self::max_input).
    pub fn check_input(self, len: usize) -> Result<(), LimitExceeded> {
        if len > self.max_input {
            return Err(LimitExceeded::Input(self.max_input));
        }
        Ok(())
    }

    /// Checks a level of nesting.
    ///
    /// # Errors
    ///
    /// If `depth` is above [`max_depth`](Self::max_depth).
    pub fn check_depth(self, depth: usize) -> Result<(), LimitExceeded> {
        if depth > self.max_depth {
            return Err(LimitExceeded::Depth(self.max_depth));
        }
        Ok(())
    }

    /// A fresh allowance of [`max_decoded`](Self::max_decoded) bytes for one pass over a book.
    pub fn budget(self) -> Budget {
        Budget {
            limit: self.max_decoded,
            remaining: self.max_decoded,
        }
    }

    /// Reads a file, or an endless device, no further than [`max_input`](Self::max_input).
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is too large.
    #[cfg(feature = "std")]
    pub fn read_file<E>(self, path: &std::path::Path) -> Result<alloc::vec::Vec<u8>, E>
    where
        E: From<std::io::Error> + From<LimitExceeded>,
    {
        use std::io::Read;

        let file = std::fs::File::open(path)?;
        let len = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        self.check_input(len)?;
        let mut bytes = alloc::vec::Vec::with_capacity(len);
        // Devices and pipes report no length, so one byte more than the limit is asked for.
        file.take((self.max_input as u64).saturating_add(1))
            .read_to_end(&mut bytes)?;
        self.check_input(bytes.len())?;
        Ok(bytes)
    }
}

/// What is left of [`Limits::max_decoded`] while a book is decoded part by part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Budget {
    limit: usize,
    remaining: usize,
}

impl Budget {
    /// The bytes that can still be spent.
    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// Accounts for `len` decoded bytes.
    ///
    /// # Errors
    ///
    /// If fewer remain.
    #[inline]
    pub fn spend(&mut self, len: usize) -> Result<(), LimitExceeded> {
        self.remaining = self.remaining.checked_sub(len).ok_or(self.exceeded())?;
        Ok(())
    }

    /// The error for a decoder that stopped by itself at [`remaining`](Self::remaining).
    pub fn exceeded(&self) -> LimitExceeded {
        LimitExceeded::Decoded(self.limit)
    }
}
