//! Links and their targets.

use alloc::vec::Vec;

use bytes_util::{Reader, Writer};

use super::{
    ByteOrder, Field, Padding,
    field::{read_counted, write_counted},
    number, record,
};
use crate::Fault;

number! {
    /// Where a [`Link`] leads.
    pub struct LinkKind(i32) {
        /// To an offset in the text.
        INTERNAL = -1,
        /// To the address in an `eLnk` resource.
        EXTERNAL = -4,
    }
}

record! {
    /// `Lnks`: a link.
    pub struct Link {
        /// Where its text starts, or [`CONTENTS`](Self::CONTENTS).
        start: u32,
        /// One past where its text ends.
        end: u32,
        /// Internal or external.
        kind: LinkKind,
        /// Always 0.
        unknown: u32,
        /// The text offset that an internal link leads to.
        target: u32,
        /// Always 0.
        unknown_2: u32,
        /// In its low 16 bits, the id of an external link's `eLnk` resource.
        address_id: u32,
        /// 0 in every known book.
        unknown_3: u16,
        /// Alignment of the next field.
        padding: Padding,
        /// Always 0.
        unknown_4: u32,
    }

    /// The page on which a link's target lies.
    pub struct Anchor {
        /// The target.
        offset: u32,
        /// The page, from 1.
        page: u32,
    }
}

impl Link {
    /// The `start` of the link that has no text and leads to the table of contents.
    pub const CONTENTS: u32 = 0x7FFF_FFFF;
}

/// `AncT`: all targets in ascending order. Id 0 is for the small font, 1 for the large.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Anchors(pub Vec<Anchor>);

impl Field for Anchors {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        read_counted(input, order).map(Self)
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        write_counted(&self.0, out, order);
    }
}
