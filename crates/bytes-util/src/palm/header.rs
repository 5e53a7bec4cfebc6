use core::fmt;

use super::Error;
use crate::{Reader, Truncated, Writer, nul_padded, until_nul};

pub(super) const ENTRY_SIZE: usize = 8;
pub(super) const RESOURCE_DATABASE: u16 = 0x0001;

/// The type and creator codes, which together name a format, such as `TEXtREAd`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind(pub [u8; 8]);

impl Kind {
    const OFFSET: usize = 60;
    pub(super) const END: usize = Self::OFFSET + 8;

    /// Whether `file` has these codes where a Palm database has them.
    pub fn marks(self, file: &[u8]) -> bool {
        Reader::at(file, Self::OFFSET).array() == Ok(self.0)
    }

    /// The codes of `file`, if it begins as a Palm database does.
    pub fn of(file: &[u8]) -> Option<Self> {
        let codes: [u8; 8] = Reader::at(file, Self::OFFSET).array().ok()?;
        let printable = codes.iter().all(|code| matches!(code, b' '..=b'~'));
        // Text has printable bytes there too, but no NUL before them and no table after them.
        let is_database = printable && file[..Self::OFFSET].contains(&0);
        (is_database && has_table(file).unwrap_or(true)).then_some(Self(codes))
    }
}

/// Whether the first record starts where the table and the blocks that may follow it end.
fn has_table(file: &[u8]) -> Result<bool, Truncated> {
    const ROOM_FOR_BLOCKS: usize = 2 * 64 * 1024;
    let mut input = Reader::new(file);
    let header = Header::read(&mut input)?;
    let count = usize::from(input.u16_be()?);
    if count == 0 {
        return Ok(header.next_record_list == 0);
    }
    let table_end = input.position() + count * ENTRY_SIZE;
    if header.attributes & RESOURCE_DATABASE != 0 {
        let _type_and_id = input.bytes(6)?;
    }
    Ok((table_end..table_end + ROOM_FOR_BLOCKS).contains(&(input.u32_be()? as usize)))
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.escape_ascii().fmt(f)
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Kind({self})")
    }
}

/// A date as stored: seconds since 1904 if the top bit is set, else since 1970. Zero is no date.
///
/// Some writers store placeholders that defeat this rule, so the number is kept as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Timestamp(pub u32);

impl Timestamp {
    const SECONDS_FROM_1904_TO_1970: u32 = 2_082_844_800;
    const START_OF_2000: Self = Self(Self::SECONDS_FROM_1904_TO_1970 + 946_684_800);

    /// The date for these seconds since 1970, or `None` if it is past February 2040.
    ///
    /// It counts from 1904, as Palm OS does, wherever that sets the top bit.
    pub fn from_unix(seconds: u32) -> Option<Self> {
        match seconds.checked_add(Self::SECONDS_FROM_1904_TO_1970)? {
            since_1904 @ 0x8000_0000.. => Some(Self(since_1904)),
            _ => Some(Self(seconds)),
        }
    }

    /// Seconds since 1970, or `None` if no date is set.
    pub fn to_unix(self) -> Option<u32> {
        match self.0 {
            0 => None,
            seconds @ 0x8000_0000.. => Some(seconds - Self::SECONDS_FROM_1904_TO_1970),
            seconds => Some(seconds),
        }
    }
}

/// The fields of a database that do not depend on where its records lie.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// Whatever follows the first NUL is leftover memory, kept for the round trip.
    name: [u8; 32],
    /// Flags such as read-only (2) and backup (8).
    pub attributes: u16,
    /// A version of the writer's choosing.
    pub version: u16,
    /// When the database was made.
    pub created: Timestamp,
    /// When it was last changed.
    pub modified: Timestamp,
    /// When it was last backed up.
    pub backed_up: Timestamp,
    /// How often it was changed.
    pub modification_number: u32,
    pub(super) app_info_offset: u32,
    pub(super) sort_info_offset: u32,
    /// The format of the records.
    pub kind: Kind,
    /// The seed for the id of the next record.
    pub next_id: u32,
    next_record_list: u32,
}

impl Header {
    pub(super) const SIZE: usize = 76;

    pub(super) fn new(kind: Kind) -> Self {
        Self {
            name: [0; 32],
            attributes: 0,
            version: 0,
            created: Timestamp::START_OF_2000,
            modified: Timestamp::START_OF_2000,
            backed_up: Timestamp::default(),
            modification_number: 0,
            app_info_offset: 0,
            sort_info_offset: 0,
            kind,
            next_id: 0,
            next_record_list: 0,
        }
    }

    pub(super) fn read(input: &mut Reader<'_>) -> Result<Self, Truncated> {
        Ok(Self {
            name: input.array()?,
            attributes: input.u16_be()?,
            version: input.u16_be()?,
            created: Timestamp(input.u32_be()?),
            modified: Timestamp(input.u32_be()?),
            backed_up: Timestamp(input.u32_be()?),
            modification_number: input.u32_be()?,
            app_info_offset: input.u32_be()?,
            sort_info_offset: input.u32_be()?,
            kind: Kind(input.array()?),
            next_id: input.u32_be()?,
            next_record_list: input.u32_be()?,
        })
    }

    pub(super) fn write(&self, out: &mut Writer) {
        out.bytes(&self.name);
        out.u16_be(self.attributes);
        out.u16_be(self.version);
        out.u32_be(self.created.0);
        out.u32_be(self.modified.0);
        out.u32_be(self.backed_up.0);
        out.u32_be(self.modification_number);
        out.u32_be(self.app_info_offset);
        out.u32_be(self.sort_info_offset);
        out.bytes(&self.kind.0);
        out.u32_be(self.next_id);
        out.u32_be(self.next_record_list);
    }

    /// Sets when the database was created and modified. Zero, which is no date, changes nothing.
    pub fn set_dates(&mut self, date: Timestamp) {
        if date.0 != 0 {
            (self.created, self.modified) = (date, date);
        }
    }

    /// The name, in a code page that the file does not state.
    pub fn name(&self) -> &[u8] {
        until_nul(&self.name)
    }

    /// Replaces the name.
    ///
    /// # Errors
    ///
    /// If it is longer than 31 bytes or holds a NUL.
    pub fn set_name(&mut self, name: &[u8]) -> Result<(), Error> {
        self.name = nul_padded(name)
            .filter(|field| field[31] == 0 && until_nul(field) == name)
            .ok_or(Error::BadName(name.len()))?;
        Ok(())
    }
}
