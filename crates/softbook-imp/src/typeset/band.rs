//! The strips across the page, which a page break cannot cut.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::{
    Color, Device, Length,
    records::{Alignment, Extent},
};

#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) width: i32,
    pub(super) height: i32,
}

impl Area {
    pub(super) fn screen(device: Device) -> Self {
        let (width, height) = match device {
            Device::Ebw1150 => (320, 448),
            _ => (472, 595),
        };
        Self {
            left: 0,
            top: 0,
            width,
            height,
        }
    }

    /// The same area with margins, as far as they leave any of it.
    pub(super) fn inset(self, left: i32, right: i32) -> Self {
        let left = left.clamp(0, self.width - 1);
        let width = (self.width - left - right.max(0)).max(1);
        Self {
            left: self.left + left,
            width,
            ..self
        }
    }

    /// The part that something of this width and alignment takes.
    pub(super) fn narrowed(self, width: Extent, alignment: Alignment) -> Self {
        let width = match Length::from_extent(width) {
            Some(Length::Pixels(pixels)) => pixels.into(),
            Some(Length::Percent(percent)) => self.width * i32::from(percent) / 100,
            None => self.width,
        };
        let width = width.clamp(1, self.width);
        Self {
            left: self.aligned(width, alignment),
            width,
            ..self
        }
    }

    /// Where something of this width starts.
    pub(super) fn aligned(self, width: i32, alignment: Alignment) -> i32 {
        let slack = (self.width - width).max(0);
        match alignment {
            Alignment::CENTER => self.left + slack / 2,
            Alignment::RIGHT => self.left + slack,
            _ => self.left,
        }
    }
}

pub(super) enum Mark {
    Line {
        text: Range<usize>,
        is_last: bool,
    },
    /// The index of its record.
    Image(usize),
    Border(Option<Color>),
}

/// A strip across the page. The tops of its areas count from its own.
#[derive(Default)]
pub(super) struct Band {
    pub(super) gap: i32,
    pub(super) height: i32,
    pub(super) marks: Vec<(Area, Mark)>,
}

impl Band {
    pub(super) fn line(area: Area, height: i32, text: Range<usize>, is_last: bool) -> Self {
        let line = (Area { height, ..area }, Mark::Line { text, is_last });
        Self {
            gap: 0,
            height,
            marks: vec![line],
        }
    }

    pub(super) fn line_starts(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().filter_map(|(_, mark)| match mark {
            Mark::Line { text, .. } => Some(text.start),
            _ => None,
        })
    }

    pub(super) fn absorb(&mut self, other: Self, top: i32) {
        self.height = self.height.max(top + other.height);
        let lower = |(area, mark): (Area, _)| {
            (
                Area {
                    top: area.top + top,
                    ..area
                },
                mark,
            )
        };
        self.marks.extend(other.marks.into_iter().map(lower));
    }
}

pub(super) enum Piece {
    Band(Band),
    PageBreak,
    Running { is_footer: bool, bands: Vec<Band> },
}

impl Piece {
    pub(super) fn as_band(&self) -> Option<&Band> {
        match self {
            Self::Band(band) => Some(band),
            _ => None,
        }
    }

    pub(super) fn into_band(self) -> Option<Band> {
        match self {
            Self::Band(band) => Some(band),
            _ => None,
        }
    }
}

/// The height of bands set one below the other, without a gap above the first.
pub(super) fn stacked_height<'b>(bands: impl IntoIterator<Item = &'b Band>) -> i32 {
    let heights = (0..)
        .zip(bands)
        .map(|(at, band)| band.height + band.gap * at.min(1));
    heights.fold(0, i32::saturating_add)
}

/// How far the last line of these bands starts after the first, which one page has 12 bits for.
pub(super) fn text_span<'b>(bands: impl IntoIterator<Item = &'b Band>) -> usize {
    let mut starts = bands.into_iter().flat_map(Band::line_starts);
    let first = starts.next().unwrap_or(0);
    starts.last().map_or(0, |last| last - first)
}
