//! The typed records of every resource whose layout is known.
//!
//! These are the file's own fields, for tools that inspect or repair a book. To read a book, use
//! [`Book::events`](crate::Book::events).
//!
//! ```
//! use softbook_imp::{Book, Kind, records::{Contents, Style}};
//!
//! let mut book = Book::builder().title("Notes").paragraph("Hello").build()?;
//! let resource = book.resources_of(Kind::STYLES).next().unwrap();
//! let (id, order) = (resource.id(), resource.byte_order());
//! if let Some(Contents::Styles(mut styles)) = resource.contents()? {
//!     styles[0].emphasis |= Style::ITALIC;
//!     book.replace_resource(id, Contents::Styles(styles).encode(order)?)?;
//! }
//! # Ok::<(), softbook_imp::Error>(())
//! ```

mod device;
mod field;
mod images;
mod links;
mod pagination;
mod style;
mod tables;
mod text;

use alloc::vec::Vec;

use bytes_util::Reader;
pub use device::{DeviceMask, ReadingPosition, SwapLayout};
pub use field::{ByteOrder, Padding};
pub(crate) use field::{Field, number, read_to_end, record};
pub use images::{ImagePosition, ImageRun, ImageRuns};
pub use links::{Anchor, Anchors, Link, LinkKind};
pub(crate) use pagination::PageIndex;
pub use pagination::{
    Border, BorderBounds, DrawingInfo, Line, LineGeometry, Page, PageInfo, Pagination, Region,
    ShapeRun,
};
pub use style::{
    Alignment, Background, ExtendedStyle, Extent, Margin, Rule, RunDirectory, Style, StyleRun,
    Typeface,
};
pub use tables::{Cell, Row, Table};
pub use text::{Compression, Hyphen, HyphenDirectory, HyphenKind, KeyContainer, SeekPoint};

use crate::{Error, Fault, Kind, ResourceId, Result};

/// The id of the resource in a type that has only one.
pub(crate) const SOLE_ID: u16 = 0x80;
pub(crate) const COMPRESSION_ID: u16 = 0x64;
pub(crate) const SEEK_POINTS_ID: u16 = 0x65;
/// In `StR2` and `Hyp2`, the resource that describes the ones after it.
pub(crate) const DIRECTORY_ID: u16 = 0x8001;

macro_rules! contents {
    ($($(#[$meta:meta])* $variant:ident($type:ty) = $pattern:pat,)*) => {
        /// A decoded resource.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Contents {
            $($(#[$meta])* $variant($type),)*
        }

        impl Contents {
            fn read(
                id: ResourceId,
                input: &mut Reader<'_>,
                order: ByteOrder,
            ) -> core::result::Result<Option<Self>, Fault> {
                Ok(Some(match (id.kind, id.number) {
                    $($pattern => Self::$variant(Field::read(input, order)?),)*
                    _ => return Ok(None),
                }))
            }

            pub(crate) fn to_bytes(&self, order: ByteOrder) -> Vec<u8> {
                match self {
                    $(Self::$variant(records) => records.to_bytes(order),)*
                }
            }
        }
    };
}

contents! {
    /// `!!cm` 0x64.
    Compression(Compression) = (Kind::COMPRESSION, COMPRESSION_ID),
    /// `!!cm` 0x65.
    SeekPoints(Vec<SeekPoint>) = (Kind::COMPRESSION, SEEK_POINTS_ID),
    /// `!!ky`.
    KeyContainer(KeyContainer) = (Kind::KEY, _),
    /// `Hyp2` 0x8001.
    HyphenDirectory(HyphenDirectory) = (Kind::HYPHENS, DIRECTORY_ID),
    /// The other `Hyp2` resources.
    Hyphens(Vec<Hyphen>) = (Kind::HYPHENS, _),
    /// `Styl`.
    Styles(Vec<Style>) = (Kind::STYLES, _),
    /// `StR2` 0x8001.
    RunDirectory(RunDirectory) = (Kind::LONG_STYLE_RUNS, DIRECTORY_ID),
    /// `StRn`, and the other `StR2` resources.
    StyleRuns(Vec<StyleRun>) = (Kind::STYLE_RUNS | Kind::LONG_STYLE_RUNS, _),
    /// `ESts`.
    ExtendedStyle(ExtendedStyle) = (Kind::EXTENDED_STYLES, _),
    /// `BGcl`.
    Background(Background) = (Kind::BACKGROUND, _),
    /// `Mrgn`.
    Margin(Margin) = (Kind::MARGINS, _),
    /// `HRle`.
    Rules(Vec<Rule>) = (Kind::RULES, _),
    /// `Lnks`.
    Links(Vec<Link>) = (Kind::LINKS, _),
    /// `eLnk`: the address that an external link leads to.
    Address(Vec<u8>) = (Kind::ADDRESSES, _),
    /// `AncT`.
    Anchors(Anchors) = (Kind::ANCHORS, _),
    /// `Tabl`.
    Tables(Vec<Table>) = (Kind::TABLES, _),
    /// `TRow`.
    Rows(Vec<Row>) = (Kind::ROWS, _),
    /// `TCel`.
    Cells(Vec<Cell>) = (Kind::CELLS, _),
    /// `ImRn`.
    ImageRuns(ImageRuns) = (Kind::IMAGE_RUNS, _),
    /// `Pcz0` and `PcZ0`.
    ImagePositions(Vec<ImagePosition>) = (Kind::SMALL_IMAGES | Kind::LARGE_IMAGES, _),
    /// `Pcz1` and `PcZ1`.
    Borders(Vec<Border>) = (Kind::SMALL_BORDERS | Kind::LARGE_BORDERS, _),
    /// `BPgz`, `BPgZ`, `HfPz` and `HfPZ`.
    Pagination(Pagination) =
        (Kind::SMALL_PAGES | Kind::LARGE_PAGES | Kind::SMALL_RUNNING | Kind::LARGE_RUNNING, _),
    /// `pInf`.
    PageInfo(PageInfo) = (Kind::PAGE_INFO, _),
    /// `PPic`.
    DrawingInfo(DrawingInfo) = (Kind::DRAWING_INFO, _),
    /// `!!sw`.
    SwapLayout(SwapLayout) = (Kind::SWAP_LAYOUTS, _),
    /// `Devm`.
    DeviceMask(DeviceMask) = (Kind::DEVICE_MASK, _),
    /// `BPos`.
    ReadingPosition(ReadingPosition) = (Kind::READING_POSITION, _),
}

impl Contents {
    /// Decodes the uncompressed bytes of a resource, or gives `None` if its layout is not known.
    ///
    /// # Errors
    ///
    /// If the bytes do not exactly fill the layout.
    pub fn decode(id: ResourceId, bytes: &[u8], order: ByteOrder) -> Result<Option<Self>> {
        let mut input = Reader::new(bytes);
        let contents = Self::read(id, &mut input, order).map_err(|fault| fault.at(id))?;
        if contents.is_some() && !input.is_empty() {
            return Err(Fault::Malformed("bytes follow its last field").at(id));
        }
        Ok(contents)
    }

    /// Encodes the records.
    ///
    /// # Errors
    ///
    /// If a field of a [`Page`] holds more bits than it has room for, or its shapes do not cover
    /// exactly its lines.
    pub fn encode(&self, order: ByteOrder) -> Result<Vec<u8>> {
        let bytes = self.to_bytes(order);
        // Pages are the only records with packed fields, so all others fit by their types.
        if let Self::Pagination(pages) = self
            && Pagination::read(&mut Reader::new(&bytes), order).as_ref() != Ok(pages)
        {
            return Err(Error::Unsupported(
                "a page's lines or shapes do not fit their fields",
            ));
        }
        Ok(bytes)
    }
}
