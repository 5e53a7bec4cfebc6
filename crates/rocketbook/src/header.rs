//! The first 32 bytes of a book.

use alloc::string::String;
use core::fmt;

use bytes_util::{Foreign, Reader, Truncated, Writer};

use crate::{Error, Result};

const MAGIC: [u8; 4] = [0xB0, 0x0C, 0xB0, 0x0C];

/// Whether `bytes` start as a Rocket eBook does.
pub fn sniff(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

fn describe_foreign(file: &[u8]) -> String {
    match file {
        [0xB0, 0x0C, 0xC0, 0xDE, ..] => "Rocket eBook firmware".into(),
        [0xB0, 0x0C, 0xF0, 0x0D, ..] => "a file of Rocket system resources".into(),
        [b'A', b'M', b'B', b'1', ..] => "an AMB archive".into(),
        [_, _, rest @ ..] if rest.starts_with(b"BOOKDOUG") => "a SoftBook IMP book".into(),
        [b'#', b'!', ..] => "a script".into(),
        _ => Foreign::identify(file)
            .unwrap_or_else(|| "a file that does not start with B0 0C B0 0C".into()),
    }
}

/// The day on which a book was made. It displays as `2001-02-03`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    /// Gives `None` unless the calendar has that day and the year has four digits.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        let leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let days = match month {
            2 => 28 + u8::from(leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => return None,
        };
        ((1000..=9999).contains(&year) && (1..=days).contains(&day)).then_some(Self {
            year,
            month,
            day,
        })
    }

    /// The full year.
    pub fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1 to 12.
    pub fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u8 {
        self.day
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub(crate) version: u16,
    vendor: [u8; 8],
    year: u16,
    month: u8,
    day: u8,
    reserved: [u8; 6],
    pub(crate) toc_offset: u32,
    pub(crate) file_len: u32,
}

impl Default for Header {
    fn default() -> Self {
        Self {
            version: Self::VERSION,
            vendor: *b"NUVO\0\0\0\0",
            year: 0,
            month: 0,
            day: 0,
            reserved: [0; 6],
            toc_offset: 0,
            file_len: 0,
        }
    }
}

impl Header {
    pub(crate) const LEN: usize = 32;
    pub(crate) const VERSION: u16 = 2;

    pub(crate) fn parse(file: &[u8]) -> Result<Self> {
        if !sniff(file) && !MAGIC.starts_with(file) {
            return Err(Foreign::new(describe_foreign(file), "a Rocket eBook").into());
        }
        Self::read(&mut Reader::at(file, MAGIC.len())).map_err(|_| Error::Truncated {
            part: "the header".into(),
            end: Self::LEN as u64,
            len: file.len(),
        })
    }

    fn read(input: &mut Reader<'_>) -> core::result::Result<Self, Truncated> {
        Ok(Self {
            version: input.u16_le()?,
            vendor: input.array()?,
            year: input.u16_le()?,
            month: input.u8()?,
            day: input.u8()?,
            reserved: input.array()?,
            toc_offset: input.u32_le()?,
            file_len: input.u32_le()?,
        })
    }

    pub(crate) fn write(&self, out: &mut Writer) {
        out.bytes(&MAGIC);
        out.u16_le(self.version);
        out.bytes(&self.vendor);
        out.u16_le(self.year);
        out.u8(self.month);
        out.u8(self.day);
        out.bytes(&self.reserved);
        out.u32_le(self.toc_offset);
        out.u32_le(self.file_len);
    }

    pub(crate) fn date(&self) -> Option<Date> {
        // Later versions of RocketLibrarian count years from 1900.
        let base = if self.year < 1000 { 1900 } else { 0 };
        Date::new(base + self.year, self.month, self.day)
    }

    pub(crate) fn set_date(&mut self, date: Date) {
        (self.year, self.month, self.day) = (date.year, date.month, date.day);
    }
}
