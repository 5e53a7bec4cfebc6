//! `BKMK`, the record that says where an annotation is and which records hold its content.

use alloc::vec::Vec;

use bytes_util::{Reader, Truncated, Writer};

use crate::{
    Annotation, Color, Drawing, Fault, Kind, Position, Tag,
    block::{self, Block, NONE},
};

const BOOKMARK: u32 = 1;
const NOTE: u32 = 2;
const HIGHLIGHT: u32 = 4;
const DRAWING: u32 = 8;

/// The size up to the last pointer. Two or three unused words follow.
const FIELDS_END: usize = 48;
/// A record id has 24 bits.
pub(crate) const MAX_ID: u32 = 0x00FF_FFFF;

/// The pointers of a [`Bkmk`], in their stored order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    Quote,
    Note,
    State,
    Drawing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bkmk {
    start: u32,
    end: u32,
    /// The position that the state record is for.
    pub(crate) anchor: u32,
    /// Perhaps a page number.
    page: u32,
    color: [u8; 3],
    style: u8,
    code: u32,
    pointers: [u32; 4],
}

impl Bkmk {
    pub(crate) fn read(block: Block<'_>) -> Result<Self, Fault> {
        let fields = |input: &mut Reader<'_>| {
            Ok::<_, Truncated>(Self {
                start: input.u32_be()?,
                end: input.u32_be()?,
                anchor: input.u32_be()?,
                page: input.u32_be()?,
                color: input.array()?,
                style: input.u8()?,
                code: input.u32_be()?,
                pointers: [
                    input.u32_be()?,
                    input.u32_be()?,
                    input.u32_be()?,
                    input.u32_be()?,
                ],
            })
        };
        fields(&mut Reader::new(block.body)).map_err(|_| Fault::Truncated {
            len: Block::HEAD + block.body.len(),
            expected: FIELDS_END,
        })
    }

    /// The fields of `record`, if it is a sound `BKMK`.
    pub(crate) fn of(record: &[u8]) -> Option<Self> {
        let block = Block::read(record).ok()?;
        Self::read(block).ok().filter(|_| block.tag == Tag::BKMK)
    }

    /// A copy of `record`, which [`of`](Self::of) accepts, with these fields.
    pub(crate) fn write_over(self, record: &[u8]) -> Vec<u8> {
        let mut out = Writer::with_capacity(record.len());
        out.bytes(&record[..Block::HEAD]);
        out.u32_be(self.start);
        out.u32_be(self.end);
        out.u32_be(self.anchor);
        out.u32_be(self.page);
        out.bytes(&self.color);
        out.u8(self.style);
        out.u32_be(self.code);
        for pointer in self.pointers {
            out.u32_be(pointer);
        }
        out.bytes(&record[FIELDS_END..]);
        out.into_bytes()
    }

    pub(crate) fn write(self) -> Vec<u8> {
        self.write_over(&block::write_words(Tag::BKMK, [NONE; 13]))
    }

    /// The fields that a Kindle gives `annotation`, with no pointer set.
    pub(crate) fn new(annotation: &Annotation) -> Self {
        let (code, style) = match annotation.kind {
            Kind::Highlight => (HIGHLIGHT, 0x0F),
            Kind::Note => (NOTE, 0x20),
            Kind::Correction => (NOTE, 0x6F),
            Kind::Bookmark => (BOOKMARK, 0),
            Kind::Drawing(_) => (DRAWING, 0x0F),
            Kind::Unknown(code) => (code, 0),
        };
        let start = annotation.start.0;
        // calibre drops a highlight or a note that is anchored at its own start.
        let anchor = match (code, annotation.end) {
            (HIGHLIGHT | NOTE, end) => end.map_or(0, |end| end.0).max(start.saturating_add(1)),
            _ => start,
        };
        Self {
            start,
            end: annotation.end.map_or(NONE, |end| end.0),
            anchor,
            page: 0,
            color: match code {
                DRAWING => annotation.color.to_rgb(),
                _ => Color::from_rgb(annotation.color.to_rgb()).stored(),
            },
            style,
            code,
            pointers: [NONE; 4],
        }
    }

    /// The fields for `annotation`, keeping those of `self` that the change does not touch.
    pub(crate) fn changed_to(self, annotation: &Annotation) -> Self {
        let mut new = Self::new(annotation);
        if (new.start, new.end) == (self.start, self.end) {
            (new.anchor, new.page) = (self.anchor, self.page);
        }
        if new.kind() == self.kind() {
            new.style = self.style;
        }
        new.pointers = self.pointers;
        new
    }

    /// The kind. A drawing is blank until its record is read.
    pub(crate) fn kind(self) -> Kind {
        match self.code {
            BOOKMARK => Kind::Bookmark,
            NOTE if self.style & 0x0F == 0x0F => Kind::Correction,
            NOTE => Kind::Note,
            HIGHLIGHT => Kind::Highlight,
            DRAWING => Kind::Drawing(Drawing::default()),
            code => Kind::Unknown(code),
        }
    }

    /// The annotation, without what other records hold. `None` if it has no start.
    pub(crate) fn annotation(self) -> Option<Annotation> {
        let position = |word| (word != NONE).then_some(Position(word));
        let annotation = Annotation::new(self.kind(), position(self.start)?, position(self.end));
        Some(annotation.with_color(match self.code {
            DRAWING => Color::background(self.color),
            _ => Color::from_stored(self.color),
        }))
    }

    pub(crate) fn start(self) -> u32 {
        self.start
    }

    pub(crate) fn pointer(self, slot: Slot) -> Option<u32> {
        block::pointer(self.pointers[slot as usize])
    }

    pub(crate) fn pointers(self) -> impl Iterator<Item = u32> {
        self.pointers.into_iter().filter_map(block::pointer)
    }

    pub(crate) fn set_pointer(&mut self, slot: Slot, id: u32) {
        self.pointers[slot as usize] = id;
    }

    pub(crate) fn swap_pointers(&mut self, one: Slot, other: Slot) {
        self.pointers.swap(one as usize, other as usize);
    }

    pub(crate) fn clear_pointers(&mut self) {
        self.pointers = [NONE; 4];
    }
}
