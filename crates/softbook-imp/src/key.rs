use alloc::vec::Vec;
use core::fmt;

use bytes_util::Reader;

use crate::{
    Fault, Place, Result,
    records::{ByteOrder::Big, Field, record},
};

record! {
    struct Layout {
        unknown: [u32; 3],
        key: [u8; 8],
        rest: Vec<u8>,
    }
}

/// A `.key` file, in which the publisher's program leaves the DES key of an encrypted book.
#[derive(Clone, PartialEq, Eq)]
pub struct KeyFile(Layout);

impl KeyFile {
    const VERSION: u32 = 1;
    const LEN: usize = 24;

    /// The file for a key.
    pub fn new(key: [u8; 8]) -> Self {
        Self(Layout {
            unknown: [Self::VERSION, 0, 1],
            key,
            rest: [0; 4].into(),
        })
    }

    /// Parses a file.
    ///
    /// # Errors
    ///
    /// If it is truncated, or does not start as a key file does.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let read = || {
            Reader::new(bytes).bytes(Self::LEN)?;
            let layout = Layout::read(&mut Reader::new(bytes), Big)?;
            if layout.unknown[0] != Self::VERSION {
                return Err(Fault::Malformed("it does not start with 00 00 00 01"));
            }
            Ok(Self(layout))
        };
        read().map_err(|fault| fault.at(Place::KeyFile))
    }

    /// Writes the file. One that was parsed comes back byte for byte.
    pub fn serialize(&self) -> Vec<u8> {
        self.0.to_bytes(Big)
    }

    /// The key.
    pub fn key(&self) -> [u8; 8] {
        self.0.key
    }
}

/// Leaves out the key, so that it does not end up in a log.
impl fmt::Debug for KeyFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyFile").finish_non_exhaustive()
    }
}
