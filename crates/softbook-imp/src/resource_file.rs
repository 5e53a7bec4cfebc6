//! A member that holds resources: a header, their bytes, and an index.

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

use bytes_util::{
    Reader, Writer,
    layout::{self, Slot},
};
use lzss::Params;

use crate::{
    Fault, Kind, Result,
    error::fit,
    records::{ByteOrder, Field, record},
};

record! {
    struct Header: Big {
        version: u16,
        kind: Kind,
        unknown: u32,
        index_offset: u32,
        little_endian: [u8; 2],
        method: u8,
        offset_bits: u8,
        length_bits: u8,
        reserved: [u8; 13],
    }
}

impl Header {
    const LEN: usize = 32;
    const PLAIN: u16 = 1;
    const COMPRESSED: u16 = 2;

    fn compression(&self) -> Option<lzss::Result<Params>> {
        (self.version == Self::COMPRESSED).then(|| Params::new(self.offset_bits, self.length_bits))
    }
}

/// The type that a member gives itself.
pub(crate) fn kind_of(member: &[u8]) -> Option<Kind> {
    Reader::at(member, 2).array().ok().map(Kind)
}

/// One row of an index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    /// Only the low 16 bits count.
    pub(crate) id: u32,
    stored_len: u32,
    /// Too small for little-endian cells, where it leaves out their padding.
    decoded_len: u32,
    offset: u32,
    name_offset: u32,
    name_len: u16,
}

impl Entry {
    fn read(
        input: &mut Reader<'_>,
        order: ByteOrder,
        compressed: bool,
    ) -> core::result::Result<Self, Fault> {
        let id = match order {
            ByteOrder::Big => u16::read(input, order)?.into(),
            ByteOrder::Little => u32::read(input, order)?,
        };
        let stored_len = u32::read(input, order)?;
        let entry = Self {
            id,
            stored_len,
            decoded_len: match compressed {
                true => u32::read(input, order)?,
                false => stored_len,
            },
            offset: u32::read(input, order)?,
            name_len: u16::read(input, order)?,
            name_offset: input.position() as u32,
        };
        input.bytes(entry.name_len.into())?;
        Ok(entry)
    }

    fn write(&self, out: &mut Writer, order: ByteOrder, compressed: bool) {
        match order {
            ByteOrder::Big => (self.id as u16).write(out, order),
            ByteOrder::Little => self.id.write(out, order),
        }
        self.stored_len.write(out, order);
        if compressed {
            self.decoded_len.write(out, order);
        }
        self.offset.write(out, order);
        self.name_len.write(out, order);
    }

    /// The entry as the description has it for `eLnk` and `StR2`: the offset before the length.
    fn transposed(&self) -> Self {
        Self {
            stored_len: self.offset,
            decoded_len: self.offset,
            offset: self.stored_len,
            ..*self
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.stored_len == 0 && self.decoded_len == 0
    }

    /// The padding of little-endian records is left out of the count, so this allows for more.
    pub(crate) fn most_decoded(&self) -> usize {
        self.decoded_len.saturating_mul(2) as usize
    }

    fn span(&self) -> Range<usize> {
        self.offset as usize..self.offset.saturating_add(self.stored_len) as usize
    }

    pub(crate) fn stored<'m>(&self, member: &'m [u8]) -> core::result::Result<&'m [u8], Fault> {
        Ok(Reader::at(member, self.offset as usize).bytes(self.stored_len as usize)?)
    }

    pub(crate) fn name<'m>(&self, member: &'m [u8]) -> &'m [u8] {
        &member[self.name_offset as usize..][..self.name_len.into()]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Index {
    header: Header,
    pub(crate) order: ByteOrder,
    pub(crate) entries: Vec<Entry>,
    /// The bytes at the end that make no whole entry.
    leftover: usize,
    in_bounds: bool,
    /// Whether the file has each entry [transposed](Entry::transposed).
    transposed: bool,
}

impl Index {
    /// Gives `None` if the member does not start as a file of resources does.
    pub(crate) fn parse(member: &[u8], device_order: ByteOrder) -> Option<Self> {
        let header = Header::read(&mut Reader::new(member), ByteOrder::Big).ok()?;
        let known = matches!(header.version, Header::PLAIN | Header::COMPRESSED);
        if !known || !(Header::LEN..=member.len()).contains(&(header.index_offset as usize)) {
            return None;
        }
        // Members get copied between books, so an index that fits only the other order is believed.
        let [likely, other] = match (device_order, header.little_endian) {
            (ByteOrder::Big, [0, _]) => [ByteOrder::Big, ByteOrder::Little],
            _ => [ByteOrder::Little, ByteOrder::Big],
        };
        let index = Self::read(member, &header, likely);
        if index.is_sound() {
            return Some(index);
        }
        let other = Self::read(member, &header, other);
        Some(if other.is_sound() { other } else { index })
    }

    fn read(member: &[u8], header: &Header, order: ByteOrder) -> Self {
        let mut input = Reader::at(member, header.index_offset as usize);
        let mut entries = Vec::new();
        let mut leftover = input.rest().len();
        // There are no more ids than this.
        while entries.len() <= u16::MAX.into()
            && let Ok(entry) = Entry::read(&mut input, order, header.version == Header::COMPRESSED)
        {
            entries.push(entry);
            leftover = input.rest().len();
        }
        // No real book decides between the two orders, so it is the one that fits the data better.
        let mut transposed = false;
        if matches!(header.kind, Kind::ADDRESSES | Kind::LONG_STYLE_RUNS)
            && header.version == Header::PLAIN
        {
            let other = Vec::from_iter(entries.iter().map(Entry::transposed));
            if misfit(&other, header) < misfit(&entries, header) {
                (entries, transposed) = (other, true);
            }
        }
        Self {
            transposed,
            header: header.clone(),
            order,
            in_bounds: entries.iter().all(|entry| entry.stored(member).is_ok()),
            entries,
            leftover,
        }
    }

    pub(crate) fn is_sound(&self) -> bool {
        // The name `Data fork` follows the index of `!!ky`, and may not be counted in its entry.
        let ends_well = self.leftover == 0 || self.header.kind == Kind::KEY;
        // Data with no entry at all is what a member looks like when it is cut before its index.
        let listed = !self.entries.is_empty() || self.header.index_offset as usize == Header::LEN;
        self.in_bounds && ends_well && listed
    }

    /// The widths with which each resource is compressed, if they are.
    pub(crate) fn compression(&self) -> Option<lzss::Result<Params>> {
        self.header.compression()
    }
}

/// How far `entries` are from covering the bytes between the header and the index exactly once.
fn misfit(entries: &[Entry], header: &Header) -> u64 {
    let mut spans = Vec::from_iter(entries.iter().map(Entry::span));
    spans.retain(|span| !span.is_empty());
    spans.sort_unstable_by_key(|span| span.start);
    let ends = [Header::LEN]
        .into_iter()
        .chain(spans.iter().map(|span| span.end));
    let starts = spans
        .iter()
        .map(|span| span.start)
        .chain([header.index_offset as usize]);
    ends.zip(starts)
        .map(|(end, start)| end.abs_diff(start) as u64)
        .sum()
}

/// A member taken apart to be changed, or a new one.
pub(crate) struct ResourceFile<'m> {
    header: Header,
    order: ByteOrder,
    transposed: bool,
    items: Vec<Item<'m>>,
    before_index: &'m [u8],
    after_index: &'m [u8],
}

struct Item<'m> {
    /// `None` once removed. Its slot stays, for the unlisted bytes that lie before it.
    id: Option<u32>,
    name: &'m [u8],
    stored: Cow<'m, [u8]>,
    decoded_len: usize,
    slot: Slot<'m>,
}

impl<'m> ResourceFile<'m> {
    pub(crate) fn new(kind: Kind, order: ByteOrder) -> Self {
        Self {
            header: Header {
                version: Header::PLAIN,
                kind,
                little_endian: [u8::from(order == ByteOrder::Little); 2],
                ..Header::default()
            },
            order,
            transposed: false,
            items: Vec::new(),
            before_index: &[],
            after_index: &[],
        }
    }

    /// `index` must be sound.
    pub(crate) fn open(member: &'m [u8], index: &Index) -> Self {
        let spans: Vec<_> = index.entries.iter().map(Entry::span).collect();
        let data = &member[..index.header.index_offset as usize];
        let (slots, before_index) = layout::survey(data, Header::LEN, &spans);
        let item = |(entry, slot): (&Entry, _)| Item {
            id: Some(entry.id),
            name: entry.name(member),
            stored: member[entry.span()].into(),
            decoded_len: entry.decoded_len as usize,
            slot,
        };
        Self {
            header: index.header.clone(),
            order: index.order,
            transposed: index.transposed,
            items: index.entries.iter().zip(slots).map(item).collect(),
            before_index,
            after_index: &member[member.len() - index.leftover..],
        }
    }

    pub(crate) fn add(&mut self, id: u16, name: &'m [u8], data: Cow<'m, [u8]>) -> Result<()> {
        self.items.push(Item {
            id: Some(id.into()),
            name,
            stored: Cow::default(),
            decoded_len: 0,
            slot: Slot::default(),
        });
        self.replace(self.items.len() - 1, data)
    }

    pub(crate) fn replace(&mut self, position: usize, data: Cow<'m, [u8]>) -> Result<()> {
        let params = self.header.compression().transpose();
        let params = params.map_err(|error| Fault::Undecodable(error).at(self.header.kind))?;
        let item = &mut self.items[position];
        item.decoded_len = data.len();
        item.stored = match params {
            Some(params) => lzss::compress(&data, params).into(),
            None => data,
        };
        Ok(())
    }

    pub(crate) fn remove(&mut self, position: usize) {
        self.items[position].id = None;
        self.items[position].stored = Cow::default();
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.iter().all(|item| item.id.is_none())
    }

    pub(crate) fn serialize(mut self) -> Result<Vec<u8>> {
        const WHAT: &str = "the size of a member";
        let mut out = Writer::new();
        out.zeros(Header::LEN);
        let parts: Vec<_> = self
            .items
            .iter()
            .map(|item| (&item.slot, &*item.stored))
            .collect();
        let offsets = layout::place(&mut out, &parts);
        out.bytes(self.before_index);
        self.header.index_offset = fit(WHAT, out.position())?;
        out.patch(0, &self.header.to_bytes(ByteOrder::Big));

        for (item, offset) in self.items.iter().zip(offsets) {
            let Some(id) = item.id else { continue };
            let entry = Entry {
                id,
                stored_len: fit(WHAT, item.stored.len())?,
                decoded_len: fit(WHAT, item.decoded_len)?,
                offset: fit(WHAT, offset)?,
                name_offset: 0,
                name_len: fit("the length of a resource's name", item.name.len())?,
            };
            let entry = if self.transposed {
                entry.transposed()
            } else {
                entry
            };
            let compressed = self.header.version == Header::COMPRESSED;
            entry.write(&mut out, self.order, compressed);
            out.bytes(item.name);
        }
        out.bytes(self.after_index);
        fit::<u32>(WHAT, out.position())?;
        Ok(out.into_bytes())
    }
}
