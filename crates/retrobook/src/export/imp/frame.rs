//! The room that blocks are set in. All distances are pixels of the device.

use softbook_imp::{self as imp, Device};

use crate::{
    fit::Screen,
    model::{Align, Length},
};

/// The height of a line of body text in the small font.
const EM: i32 = 15;
/// About the width of a letter of the body.
pub(super) const LETTER_WIDTH: i32 = 10;
/// What the vendor's program leaves on both sides of a quotation.
const QUOTE_MARGIN: i32 = 20;
/// No quotation or list is indented so far that its lines get shorter than this.
const NARROWEST: i32 = 120;
/// The column that holds the markers of a list, and the padding of the other.
const MARKER_WIDTH: i32 = 42;

/// The page, or the inside of a cell or an item.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) width: i32,
    pub(super) height: i32,
    /// What quotations take from each side.
    pub(super) margin: i32,
    pub(super) is_page: bool,
    /// Whether it is within a cell that heads a row or column.
    pub(super) is_head: bool,
}

impl Frame {
    pub(super) fn page(device: Device) -> Self {
        let (width, height) = Screen::imp(device).size;
        Self {
            width: width.into(),
            height: height.into(),
            margin: 0,
            is_page: true,
            is_head: false,
        }
    }

    /// The width between the margins.
    pub(super) fn line(self) -> i32 {
        self.width - 2 * self.margin
    }

    pub(super) fn quoted(self) -> Self {
        let has_room = self.line() - 2 * QUOTE_MARGIN >= NARROWEST;
        Self {
            margin: self.margin + if has_room { QUOTE_MARGIN } else { 0 },
            ..self
        }
    }

    /// The inside of an item, if a list has room here.
    pub(super) fn item(self) -> Option<Self> {
        let width = self.width - MARKER_WIDTH;
        (width >= NARROWEST).then(|| self.cell(width))
    }

    pub(super) fn cell(self, width: i32) -> Self {
        Self {
            width,
            margin: 0,
            is_page: false,
            ..self
        }
    }

    pub(super) fn pixels(self, length: Length) -> i32 {
        match length {
            Length::Em(ems) => EM * i32::from(ems),
            Length::Percent(percent) => self.line() * i32::from(percent) / 100,
            Length::Pixels(pixels) => pixels.into(),
        }
    }

    /// The width of a rule, table or cell, unless it is none at all. A share stays a share.
    pub(super) fn extent(self, length: Length) -> Option<imp::Length> {
        match (length, self.pixels(length)) {
            (_, ..=0) => None,
            (Length::Percent(percent), _) => Some(imp::Length::Percent(percent.min(100) as u16)),
            (_, pixels) => Some(imp::Length::Pixels(pixels.min(self.width) as u16)),
        }
    }
}

pub(super) fn align(align: Align) -> imp::Align {
    match align {
        Align::Left => imp::Align::Left,
        Align::Center => imp::Align::Center,
        Align::Right => imp::Align::Right,
        Align::Justify => imp::Align::Justify,
    }
}
