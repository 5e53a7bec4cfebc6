//! Styles, where they apply, and the values that several records share.

use alloc::vec::Vec;

use super::{Padding, number, record};

number! {
    /// A horizontal or vertical alignment.
    pub struct Alignment(i16) {
        /// None was asked for.
        NONE = 0,
        /// Centred.
        CENTER = 1,
        /// To the right.
        RIGHT = -1,
        /// To the left.
        LEFT = -2,
        /// To both edges.
        JUSTIFY = -3,
        /// To the top.
        TOP = -4,
        /// To the bottom.
        BOTTOM = -5,
        /// To the middle. Tables also use it where none was asked for.
        MIDDLE = -6,
    }

    /// A width: pixels if positive, and `-1 - n` for `n` percent.
    pub struct Extent(i16) {
        /// None was asked for. Cells use 0 for that.
        UNSET = -1,
        /// 100 percent.
        FULL = -101,
    }

    /// One of the device's typefaces.
    pub struct Typeface(u16) {
        /// A tiny face of one size.
        SMALL = 3,
        /// Fixed width.
        MONOSPACE = 4,
        /// The default.
        SERIF = 0x14,
        /// The face of headings.
        SANS_SERIF = 0x15,
    }
}

record! {
    /// `Styl`: a fully resolved style. The first is the body's. Distances are in pixels.
    pub struct Style {
        /// Always 0.
        unknown: u16,
        /// [`SUPERSCRIPT`](Self::SUPERSCRIPT), [`SUBSCRIPT`](Self::SUBSCRIPT) and
        /// [`STRIKE`](Self::STRIKE).
        effects: u16,
        /// Always 0.
        unknown_2: u16,
        /// The typeface.
        typeface: Typeface,
        /// [`BOLD`](Self::BOLD), [`ITALIC`](Self::ITALIC), [`UNDERLINE`](Self::UNDERLINE) and
        /// [`LINK`](Self::LINK).
        emphasis: u16,
        /// From 1 (`xx-small`) to 7 (`xx-large`).
        size: u16,
        /// How lines are aligned.
        alignment: Alignment,
        /// Red, green and blue of the text.
        color: [u8; 3],
        /// Red, green and blue behind it.
        background: [u8; 3],
        /// The space above a paragraph, or -1 for the default.
        margin_top: i16,
        /// Where the first line starts, measured from the edge of the page.
        indent: i16,
        /// The right margin.
        margin_right: i16,
        /// The left margin.
        margin_left: i16,
        /// Equal to `margin_right` in every known book.
        margin_other: i16,
        /// The number of columns.
        columns: u16,
        /// Always 0.
        unknown_3: u16,
        /// Alignment of the next field.
        padding: Padding,
        /// Two zeros and a value that seems to be left over from the writer's memory.
        reserved: [u32; 3],
    }

    /// `StRn`, and `StR2` 0x8002 and up: a style that applies until the next run.
    pub struct StyleRun {
        /// Where it starts in the text.
        offset: u32,
        /// The index of the [`Style`], from 0.
        style: u32,
    }

    /// `StR2` 0x8001: how the [`StyleRun`]s are spread over the resources that follow.
    pub struct RunDirectory {
        /// The number of those resources.
        chunks: u32,
        /// The records in a full one.
        chunk_len: u32,
        /// The records in the last one.
        last_chunk_len: u32,
        /// The text offsets at which they divide, from 0 to `u32::MAX`.
        bounds: Vec<u32>,
    }

    /// `ESts`: a setting that styles have no room for. Id 1 is about orphans, 2 about widows.
    pub struct ExtendedStyle: Big {
        /// The size of `value` in bytes.
        len: u32,
        /// The setting.
        value: Vec<u8>,
    }

    /// `BGcl`: the colour of the page.
    pub struct Background {
        /// Always 0xFFFF.
        unknown: u16,
        /// Red, green and blue, each in the high byte. All are 0xFFFF if no colour is set.
        color: [u16; 3],
    }

    /// `Mrgn`: a value without a known effect.
    pub struct Margin: Big {
        /// Always -1.
        value: i16,
    }

    /// `HRle`: a horizontal rule.
    pub struct Rule {
        /// In pixels.
        thickness: i16,
        /// Its width.
        width: Extent,
        /// Its alignment.
        alignment: Alignment,
        /// Always 1, 0.
        unknown: [u8; 2],
        /// The offset of its control code in the text.
        offset: u32,
    }
}

impl Style {
    /// In [`effects`](Self::effects): raised.
    pub const SUPERSCRIPT: u16 = 1;
    /// In [`effects`](Self::effects): lowered.
    pub const SUBSCRIPT: u16 = 2;
    /// In [`effects`](Self::effects): struck through.
    pub const STRIKE: u16 = 4;
    /// In [`emphasis`](Self::emphasis): bold.
    pub const BOLD: u16 = 1;
    /// In [`emphasis`](Self::emphasis): italic.
    pub const ITALIC: u16 = 2;
    /// In [`emphasis`](Self::emphasis): underlined.
    pub const UNDERLINE: u16 = 4;
    /// In [`emphasis`](Self::emphasis): underlined because it is a link.
    pub const LINK: u16 = 0x80;

    /// Black serif text on white, as a book's first style has it.
    pub(crate) fn plain(size: u16) -> Self {
        Self {
            typeface: Typeface::SERIF,
            size,
            background: [0xFF; 3],
            margin_top: -1,
            columns: 1,
            ..Self::default()
        }
    }
}

impl Background {
    pub(crate) const UNSET: [u16; 3] = [0xFFFF; 3];
}
