//! A member as the container stores it, with its entries in the table of contents.

use alloc::{borrow::Cow, collections::BTreeSet, vec::Vec};
use core::fmt;

use bytes_util::{Reader, Writer};

use crate::{
    Error, Fault, Kind, Result,
    error::{at_most, fit},
    records::{ByteOrder, Field},
    resource_file::{self, Index},
};

pub(crate) const TEXT_FILE: &str = "DATA.FRK";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    One = 1,
    Two = 2,
}

impl Version {
    pub(crate) fn new(number: u16) -> Result<Self> {
        match number {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            other => Err(Error::UnknownVersion(other)),
        }
    }
}

/// A row of the table of contents. Another copy stands before the member's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TocEntry {
    pub(crate) name: [u8; 4],
    unknown: u32,
    pub(crate) len: u32,
    /// Version 1 has no room for it.
    pub(crate) kind: Kind,
    flags: u32,
}

impl TocEntry {
    pub(crate) fn read(
        input: &mut Reader<'_>,
        version: Version,
    ) -> core::result::Result<Self, Fault> {
        Ok(match version {
            Version::One => Self {
                name: input.array()?,
                unknown: 0,
                flags: input.u16_be()?.into(),
                len: input.u32_be()?,
                kind: Kind::default(),
            },
            Version::Two => Self {
                name: input.array()?,
                unknown: input.u32_be()?,
                len: input.u32_be()?,
                kind: Kind(input.array()?),
                flags: input.u32_be()?,
            },
        })
    }

    pub(crate) fn write(&self, out: &mut Writer, version: Version) {
        out.bytes(&self.name);
        match version {
            Version::One => {
                out.u16_be(self.flags as u16);
                out.u32_be(self.len);
            }
            Version::Two => {
                [self.unknown, self.len].write(out, ByteOrder::Big);
                out.bytes(&self.kind.0);
                out.u32_be(self.flags);
            }
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct StoredMember<'a> {
    pub(crate) entry: TocEntry,
    pub(crate) local_entry: TocEntry,
    pub(crate) bytes: Cow<'a, [u8]>,
    pub(crate) index: Option<Index>,
}

impl fmt::Debug for StoredMember<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StoredMember")
            .field("kind", &self.kind())
            .field("stored_len", &self.bytes.len())
            .finish_non_exhaustive()
    }
}

impl<'a> StoredMember<'a> {
    pub(crate) fn parse(entries: [TocEntry; 2], bytes: Cow<'a, [u8]>, order: ByteOrder) -> Self {
        let [entry, local_entry] = entries;
        let holds_resources = entry.name != Kind::TEXT.0;
        Self {
            entry,
            local_entry,
            index: holds_resources
                .then(|| Index::parse(&bytes, order))
                .flatten(),
            bytes,
        }
    }

    pub(crate) fn new(name: [u8; 4], bytes: Cow<'a, [u8]>, order: ByteOrder) -> Result<Self> {
        let kind = own_kind(name, &bytes);
        let flagged = [
            Kind::IMAGE_RUNS,
            Kind::TABLES,
            Kind::ROWS,
            Kind::CELLS,
            Kind::RULES,
            Kind::HYPHENS,
        ];
        let entry = TocEntry {
            name,
            unknown: 0,
            len: fit("the size of a member", bytes.len())?,
            kind,
            flags: flagged.contains(&kind).into(),
        };
        Ok(Self::parse([entry; 2], bytes, order))
    }

    /// Forgets what a table of contents of this version has no room for.
    pub(crate) fn fit_to(&mut self, version: Version) {
        if version == Version::One {
            self.entry.kind = Kind::default();
            self.local_entry.kind = Kind::default();
        }
    }

    /// The same member with other bytes.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>, order: ByteOrder) -> Result<Self> {
        let len = fit("the size of a member", bytes.len())?;
        let entries = [self.entry, self.local_entry].map(|entry| TocEntry { len, ..entry });
        Ok(Self::parse(entries, bytes.into(), order))
    }

    pub(crate) fn kind(&self) -> Kind {
        own_kind(self.entry.name, &self.bytes)
    }

    pub(crate) fn is_text(&self) -> bool {
        self.entry.name == Kind::TEXT.0
    }

    pub(crate) fn sound_index(&self) -> Option<&Index> {
        self.index.as_ref().filter(|index| index.is_sound())
    }

    pub(crate) fn into_owned(self) -> StoredMember<'static> {
        StoredMember {
            entry: self.entry,
            local_entry: self.local_entry,
            bytes: self.bytes.into_owned().into(),
            index: self.index,
        }
    }
}

/// Gathers members as they are parsed, and stops before their indexes take too much memory.
pub(crate) fn gather<'a>(
    members: impl Iterator<Item = Result<StoredMember<'a>>>,
) -> Result<Vec<StoredMember<'a>>> {
    // Every id of sixteen types: only cells, rows, addresses and images come in numbers at all.
    const MAX_RESOURCES: usize = 16 << 16;
    let mut resources = 0;
    let count = |member: Result<StoredMember<'a>>| {
        let member = member?;
        resources += member.index.as_ref().map_or(0, |index| index.entries.len());
        at_most("the number of resources", resources, MAX_RESOURCES)?;
        Ok(member)
    };
    members.map(count).collect()
}

/// Neither version 1 nor a `.RES` directory lists types, so a member's own word is what counts.
fn own_kind(name: [u8; 4], bytes: &[u8]) -> Kind {
    if name == Kind::TEXT.0 {
        return Kind::TEXT;
    }
    let kind = resource_file::kind_of(bytes).filter(|&kind| kind != Kind::TEXT);
    kind.unwrap_or_default()
}

/// The names of four capital letters that are not in `taken`, in order.
pub(crate) fn free_names(taken: BTreeSet<[u8; 4]>) -> impl Iterator<Item = [u8; 4]> {
    let name =
        |number: u32| [3, 2, 1, 0].map(|place| b'A' + (number / 26u32.pow(place) % 26) as u8);
    (0..26u32.pow(4))
        .map(name)
        .filter(move |name| !taken.contains(name))
}
