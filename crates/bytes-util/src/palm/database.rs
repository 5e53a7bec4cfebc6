use alloc::{borrow::Cow, vec::Vec};
use core::fmt;

use super::{
    Error, Header, Kind,
    header::{ENTRY_SIZE, RESOURCE_DATABASE},
};
use crate::{Foreign, Reader, Writer};

/// One record of a [`Database`].
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record<'a> {
    /// Flags in the high four bits, a category in the low four.
    pub attributes: u8,
    /// An id of 24 bits. Many writers leave it zero.
    pub id: u32,
    /// The content, which may be empty.
    pub data: Cow<'a, [u8]>,
}

impl fmt::Debug for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Record")
            .field("attributes", &self.attributes)
            .field("id", &self.id)
            .field("len", &self.data.len())
            .finish_non_exhaustive()
    }
}

impl<'a> Record<'a> {
    /// A record with no attributes.
    pub fn new(id: u32, data: impl Into<Cow<'a, [u8]>>) -> Self {
        Self {
            attributes: 0,
            id,
            data: data.into(),
        }
    }

    /// Detaches the record from the bytes that it was parsed from.
    pub fn into_owned(self) -> Record<'static> {
        Record {
            attributes: self.attributes,
            id: self.id,
            data: owned(self.data),
        }
    }
}

/// A header and its records. An unedited database serializes to the bytes it was parsed from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Database<'a> {
    /// The name, dates and format codes.
    pub header: Header,
    /// What follows the record table: two zero bytes by custom, often nothing.
    pub gap: Cow<'a, [u8]>,
    /// The application's own block.
    pub app_info: Option<Cow<'a, [u8]>>,
    /// The application's sorting block.
    pub sort_info: Option<Cow<'a, [u8]>>,
    /// The records, in file order.
    pub records: Vec<Record<'a>>,
}

impl<'a> Database<'a> {
    /// A database with no name or records, created and modified on 1 January 2000.
    ///
    /// Some versions of `HotSync` refuse a database without dates, and fixed ones keep output
    /// reproducible.
    pub fn new(kind: Kind) -> Self {
        Self {
            header: Header::new(kind),
            gap: Cow::Borrowed(&[0, 0]),
            app_info: None,
            sort_info: None,
            records: Vec::new(),
        }
    }

    /// Cuts `file` into its records.
    ///
    /// No lengths are stored, so only the caller can tell whether the last record is whole.
    ///
    /// # Errors
    ///
    /// If the record table is cut short, runs backwards or points outside the file.
    pub fn parse(file: &'a [u8]) -> Result<Self, Error> {
        let mut input = Reader::new(file);
        let mut header = Header::read(&mut input)?;
        let count = usize::from(input.u16_be()?);
        // Writers leave junk in the header, so the flag counts only if the table is not one of
        // records. That of resources starts with four letters, which are no offset into the file.
        let first = input.clone().u32_be().ok().filter(|_| count > 0);
        let has_records = first.is_some_and(|offset| offset as usize <= file.len());
        if header.attributes & RESOURCE_DATABASE != 0 && !has_records {
            return Err(Error::ResourceDatabase);
        }
        let mut table = input.table(count, ENTRY_SIZE)?;
        let table_end = input.position();

        // Each record runs to the end of the file until the next one cuts it short.
        let mut records: Vec<Record<'a>> = Vec::with_capacity(count);
        let mut preamble = &file[table_end..];
        let mut earliest = table_end;
        for index in 0..count {
            let offset = table.u32_be()? as usize;
            let attributes_and_id = table.u32_be()?;
            let len = file.len();
            let data = file
                .get(offset..)
                .ok_or(Error::RecordPastEnd { index, offset, len })?;
            let before = file.get(earliest..offset).ok_or(Error::RecordOutOfOrder {
                index,
                offset,
                earliest,
            })?;
            match records.last_mut() {
                Some(previous) => previous.data = Cow::Borrowed(before),
                None => preamble = before,
            }
            records.push(Record {
                attributes: attributes_and_id.to_be_bytes()[0],
                id: attributes_and_id & 0x00FF_FFFF,
                data: Cow::Borrowed(data),
            });
            earliest = offset;
        }

        // An offset that misses the preamble is junk. It stays in the header as a plain number.
        let mut split_off = |offset: &mut u32| {
            let at = (*offset as usize).checked_sub(table_end)?;
            let (before, block) = preamble.split_at_checked(at)?;
            (preamble, *offset) = (before, 0);
            Some(Cow::Borrowed(block))
        };
        let sort_info = split_off(&mut header.sort_info_offset);
        let app_info = split_off(&mut header.app_info_offset);
        Ok(Self {
            header,
            gap: Cow::Borrowed(preamble),
            app_info,
            sort_info,
            records,
        })
    }

    /// Parses `file` if it is of one of `kinds`, the format that `expected` names in words.
    ///
    /// # Errors
    ///
    /// [`Foreign`] if it is something else, or as [`parse`](Self::parse).
    pub fn parse_as<E>(file: &'a [u8], kinds: &[Kind], expected: &'static str) -> Result<Self, E>
    where
        E: From<Error> + From<Foreign>,
    {
        if !kinds.iter().any(|kind| kind.marks(file)) {
            // A file that ends before its codes may be ours, and is reported as truncated.
            let unknown = || (file.len() >= Kind::END).then(|| "a file with no Palm header".into());
            if let Some(found) = Foreign::identify(file).or_else(unknown) {
                return Err(Foreign::new(found, expected).into());
            }
        }
        Ok(Self::parse(file)?)
    }

    /// Writes the database.
    ///
    /// # Errors
    ///
    /// If the table cannot address all the records.
    pub fn serialize(&self) -> Result<Vec<u8>, Error> {
        let count = u16::try_from(self.records.len()).map_err(|_| Error::TooLarge)?;
        let mut end = Header::SIZE + 2 + ENTRY_SIZE * self.records.len() + self.gap.len();
        let mut allot = |bytes: &[u8]| {
            let offset = u32::try_from(end).map_err(|_| Error::TooLarge);
            end = end.checked_add(bytes.len()).ok_or(Error::TooLarge)?;
            offset
        };

        let mut header = self.header.clone();
        if let Some(block) = &self.app_info {
            header.app_info_offset = allot(block)?;
        }
        if let Some(block) = &self.sort_info {
            header.sort_info_offset = allot(block)?;
        }
        let offsets = self
            .records
            .iter()
            .map(|record| allot(&record.data))
            .collect::<Result<Vec<u32>, Error>>()?;

        let mut out = Writer::with_capacity(end);
        header.write(&mut out);
        out.u16_be(count);
        for (record, offset) in self.records.iter().zip(offsets) {
            out.u32_be(offset);
            out.u8(record.attributes);
            out.bytes(&record.id.to_be_bytes()[1..]);
        }
        out.bytes(&self.gap);
        let records = self.records.iter().map(|record| &record.data);
        for bytes in self.app_info.iter().chain(&self.sort_info).chain(records) {
            out.bytes(bytes);
        }
        Ok(out.into_bytes())
    }

    /// Detaches the database from the bytes that it was parsed from.
    pub fn into_owned(self) -> Database<'static> {
        Database {
            header: self.header,
            gap: owned(self.gap),
            app_info: self.app_info.map(owned),
            sort_info: self.sort_info.map(owned),
            records: self.records.into_iter().map(Record::into_owned).collect(),
        }
    }
}

fn owned(bytes: Cow<'_, [u8]>) -> Cow<'static, [u8]> {
    Cow::Owned(bytes.into_owned())
}
