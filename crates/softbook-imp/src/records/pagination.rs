//! The lines and pages into which the publisher's program has set the text, for each font size.

use alloc::vec::Vec;

use bytes_util::{Reader, Writer};

use super::{
    Alignment, Background,
    ByteOrder::{self, Big},
    Field,
    field::{read_counted, write_counted},
    record,
};
use crate::Fault;

/// `BPgz` and `BPgZ`, and `HfPz` and `HfPZ` for running headers and footers: up to 50 pages.
///
/// A type that ends in `z` is for the small font, one that ends in `Z` for the large.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pagination {
    /// Always 1, 3, 0, 0.
    pub version: [u8; 4],
    /// The shapes of lines, which the pages share.
    pub geometry: Vec<LineGeometry>,
    /// The pages.
    pub pages: Vec<Page>,
}

/// One page of a [`Pagination`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Page {
    /// The text offset of its first character.
    pub first: u32,
    /// The text offset of its last character.
    pub last: u32,
    /// The page of `HfPz` that is its running header, from 1, or [`NONE`](Self::NONE).
    pub header: u32,
    /// The same for its running footer.
    pub footer: u32,
    /// The parts of the text that it shows.
    pub regions: Vec<Region>,
    /// Its lines.
    pub lines: Vec<Line>,
    /// The shapes of its lines. Together they cover exactly `lines`.
    pub shapes: Vec<ShapeRun>,
    /// The numbers of its [`Border`]s, from 1.
    pub borders: Vec<u32>,
    /// The numbers of its [`ImagePosition`](super::ImagePosition)s, from 1.
    pub images: Vec<u32>,
}

/// One line of a [`Page`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// Four bits. [`LAST`](Self::LAST) is the only one known.
    pub flags: u8,
    /// Twelve bits: where it starts, counted from the first character of the page.
    pub offset: u16,
    /// Its length.
    pub len: u8,
}

/// Lines in a row that have one shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShapeRun {
    /// The number of the [`LineGeometry`], from 1: 6 bits, or 14 if `wide`.
    pub geometry: u16,
    /// Whether the number takes two bytes.
    pub wide: bool,
    /// The number of lines. Without one it is a single line.
    pub count: Option<u8>,
}

/// `Pcz1` (small font) and `PcZ1` (large font): the outline or the background of a cell or table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Border {
    /// Where it is drawn.
    pub bounds: BorderBounds,
    /// The colour of a background (`bakp`). An outline (`borp`) has none.
    pub fill: Option<Background>,
}

record! {
    /// The shape of a line, in pixels.
    #[derive(Copy, PartialOrd, Ord)]
    pub struct LineGeometry {
        /// Its left edge.
        left: i16,
        /// The gap after the previous line. If negative, minus the distance from the top of the
        /// page; `i16::MIN` is the very top.
        top: i16,
        /// Its right edge.
        right: i16,
        /// Its height.
        height: i16,
    }

    /// A window on the galley, which is the whole text set as one endless page.
    pub struct Region: Big {
        /// Always 0.
        left: i32,
        /// Where the page starts.
        top: i32,
        /// The width of the screen.
        right: i32,
        /// Where the page ends.
        bottom: i32,
        /// Where on the screen it starts, such as below a running header.
        screen_top: i32,
    }

    /// The place of a [`Border`] in the galley, in pixels.
    pub struct BorderBounds: Big {
        /// Its left edge plus [`ORIGIN`](Self::ORIGIN).
        left: u32,
        /// Its top edge plus [`ORIGIN`](Self::ORIGIN).
        top: u32,
        /// Its width.
        width: u32,
        /// Its height.
        height: u32,
        /// Always -7.
        alignment: Alignment,
        /// Always all ones.
        offset: u32,
        /// Usually 1, 0, 0, 1.
        unknown: [u8; 4],
    }

    /// `pInf`: a summary of the pages. Id 0 is for the small font, 1 for the large.
    pub struct PageInfo: Big {
        /// As in [`Pagination`].
        version: [u8; 4],
        /// The number of pages.
        pages: u16,
        /// Always 6.
        unknown: u16,
        /// The pages in a full [`Pagination`].
        pages_per_resource: u16,
    }

    /// `PPic`: a summary of the drawings. Id 0 is for the small font, 1 for the large.
    pub struct DrawingInfo: Big {
        /// 3 or 4.
        version: u16,
        /// The number of [`Border`]s.
        borders: u32,
        /// The borders in a full resource, or 0 if there are none.
        borders_per_resource: u32,
        /// The number of [`ImagePosition`](super::ImagePosition)s.
        images: u32,
        /// The positions in a full resource, or 0 if there are none.
        images_per_resource: u32,
    }
}

impl BorderBounds {
    /// What is added to a coordinate of the galley.
    pub const ORIGIN: u32 = 0x4000_0000;
}

impl Field for Border {
    fn read(input: &mut Reader<'_>, _: ByteOrder) -> Result<Self, Fault> {
        let tag = input.array()?;
        let bounds = Field::read(input, Big)?;
        let fill = match &tag {
            b"borp" => None,
            b"bakp" => Some(Field::read(input, Big)?),
            _ => return Err(Fault::Malformed("a border is neither `borp` nor `bakp`")),
        };
        Ok(Self { bounds, fill })
    }

    fn write(&self, out: &mut Writer, _: ByteOrder) {
        out.bytes(self.fill.as_ref().map_or(b"borp", |_| b"bakp"));
        self.bounds.write(out, Big);
        self.fill.as_ref().inspect(|fill| fill.write(out, Big));
    }
}

impl Line {
    /// In [`flags`](Self::flags): the line ends a paragraph, so it is not justified.
    pub const LAST: u8 = 2;
    pub(crate) const MAX_OFFSET: u16 = 0xFFF;
}

impl Field for Line {
    fn read(input: &mut Reader<'_>, _: ByteOrder) -> Result<Self, Fault> {
        let packed = input.u16_be()?;
        Ok(Self {
            flags: (packed >> 12) as u8,
            offset: packed & Self::MAX_OFFSET,
            len: input.u8()?,
        })
    }

    fn write(&self, out: &mut Writer, _: ByteOrder) {
        out.u16_be(u16::from(self.flags) << 12 | self.offset);
        out.u8(self.len);
    }
}

impl ShapeRun {
    const SINGLE: u8 = 0x80;
    const WIDE: u8 = 0x40;
    const NUMBER: u8 = 0x3F;

    fn lines(&self) -> usize {
        self.count.map_or(1, usize::from)
    }
}

impl Field for ShapeRun {
    fn read(input: &mut Reader<'_>, _: ByteOrder) -> Result<Self, Fault> {
        let first = input.u8()?;
        let wide = first & Self::WIDE != 0;
        let mut geometry = u16::from(first & Self::NUMBER);
        if wide {
            geometry = geometry << 8 | u16::from(input.u8()?);
        }
        let counted = first & Self::SINGLE == 0;
        Ok(Self {
            geometry,
            wide,
            count: counted.then(|| input.u8()).transpose()?,
        })
    }

    fn write(&self, out: &mut Writer, _: ByteOrder) {
        let single = self.count.map_or(Self::SINGLE, |_| 0);
        match self.geometry.to_be_bytes() {
            [high, low] if self.wide => out.bytes(&[single | Self::WIDE | high, low]),
            [_, low] => out.u8(single | low),
        }
        out.bytes(self.count.as_slice());
    }
}

impl Page {
    /// The number of a running header or footer that is absent.
    pub const NONE: u32 = 0xFFFF;

    fn read_body(input: &mut Reader<'_>, [first, last]: [u32; 2]) -> Result<Self, Fault> {
        let [header, footer] = Field::read(input, Big)?;
        let regions = read_counted(input, Big)?;
        let lines = read_counted(input, Big)?;
        let mut shapes = Vec::new();
        let mut uncovered = lines.len();
        while uncovered > 0 {
            let shape = ShapeRun::read(input, Big)?;
            uncovered = uncovered
                .checked_sub(shape.lines())
                .ok_or(Fault::Malformed("a page has more line shapes than lines"))?;
            shapes.push(shape);
        }
        Ok(Self {
            first,
            last,
            header,
            footer,
            regions,
            lines,
            shapes,
            borders: read_counted(input, Big)?,
            images: read_counted(input, Big)?,
        })
    }

    fn write_body(&self, out: &mut Writer) {
        [self.header, self.footer].write(out, Big);
        write_counted(&self.regions, out, Big);
        write_counted(&self.lines, out, Big);
        self.shapes.write(out, Big);
        write_counted(&self.borders, out, Big);
        write_counted(&self.images, out, Big);
    }
}

/// The part of a [`Pagination`] that comes before the pages' bodies.
pub(crate) struct PageIndex {
    version: [u8; 4],
    geometry: Vec<LineGeometry>,
    /// Where each body starts, counted from the count of `bounds`.
    offsets: Vec<u32>,
    pub(crate) bounds: Vec<[u32; 2]>,
}

impl PageIndex {
    fn first_offset(pages: usize) -> usize {
        size_of::<u32>() + pages * size_of::<[u32; 2]>()
    }
}

impl Field for PageIndex {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        Ok(Self {
            version: input.array()?,
            geometry: read_counted(input, order)?,
            offsets: read_counted(input, order)?,
            bounds: read_counted(input, order)?,
        })
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        out.bytes(&self.version);
        write_counted(&self.geometry, out, order);
        write_counted(&self.offsets, out, order);
        write_counted(&self.bounds, out, order);
    }
}

impl Field for Pagination {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        let index = PageIndex::read(input, order)?;
        let base = input.position() - PageIndex::first_offset(index.bounds.len());
        let mut offsets = Vec::new();
        let mut pages = Vec::new();
        for bounds in index.bounds {
            offsets.push((input.position() - base) as u32);
            pages.push(Page::read_body(input, bounds)?);
        }
        if offsets != index.offsets {
            return Err(Fault::Malformed("the pages are not where their index says"));
        }
        Ok(Self {
            version: index.version,
            geometry: index.geometry,
            pages,
        })
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        let mut bodies = Writer::new();
        let mut offsets = Vec::new();
        for page in &self.pages {
            offsets.push((PageIndex::first_offset(self.pages.len()) + bodies.position()) as u32);
            page.write_body(&mut bodies);
        }
        let bounds = self.pages.iter().map(|page| [page.first, page.last]);
        let index = PageIndex {
            version: self.version,
            geometry: self.geometry.clone(),
            offsets,
            bounds: bounds.collect(),
        };
        index.write(out, order);
        out.bytes(bodies.as_bytes());
    }
}
