use crate::{Device, Family, Zoom};

/// One font of a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Font {
    /// The device.
    pub device: Device,
    /// Which of its two font sizes the reader has chosen.
    pub zoom: Zoom,
    /// The typeface.
    pub family: Family,
    /// From 1 to 7. Body text is 3 on the eBookwise 1150 and 2 on the others.
    pub size: u8,
    /// Bold.
    pub bold: bool,
    /// Italic.
    pub italic: bool,
}

/// The measures of a device's fonts, in pixels. A book holds its lines ready-made, so they decide
/// where lines and pages end.
pub trait Metrics {
    /// The width of a character, given as its code in Mac Roman.
    fn advance(&self, font: Font, character: u8) -> u8;

    /// The height of a line.
    fn line_height(&self, font: Font) -> u8;
}

/// The line heights of real books, with widths that are guessed on the wide side: a line may end
/// early, but should not run off the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CautiousMetrics;

impl Metrics for CautiousMetrics {
    fn advance(&self, font: Font, character: u8) -> u8 {
        let twentieths: u16 = match character {
            _ if font.family == Family::Monospace => 13,
            b' ' | b'!' | b'\'' | b',' | b'.' | b':' | b';' | b'i' | b'j' | b'l' => 7,
            b'(' | b')' | b'-' | b'I' | b'f' | b'r' | b't' => 9,
            // The last five are Æ, æ, the ellipsis, Œ and the em dash.
            b'%' | b'@' | b'M' | b'W' | b'm' | b'w' | 0xAE | 0xBE | 0xC9 | 0xCE | 0xD1 => 20,
            b'A'..=b'Z' | 0x80.. => 16,
            _ => 12,
        };
        let width = u16::from(self.line_height(font)) * twentieths;
        width.div_ceil(20) as u8 + u8::from(font.bold)
    }

    fn line_height(&self, font: Font) -> u8 {
        let heights = match (font.family, font.device == Device::Ebw1150, font.zoom) {
            (Family::Serif, false, Zoom::Small) => [13, 15, 19, 19, 26, 30, 30],
            (Family::Serif, false, Zoom::Large) => [19, 19, 26, 30, 30, 30, 30],
            (Family::Serif, true, Zoom::Small) => [11, 13, 15, 19, 19, 26, 30],
            (Family::Serif, true, Zoom::Large) => [15, 19, 19, 26, 26, 26, 30],
            (Family::SansSerif, false, Zoom::Small) => [17, 20, 22, 25, 30, 31, 31],
            (Family::SansSerif, false, Zoom::Large) => [22, 25, 30, 31, 31, 31, 31],
            (Family::SansSerif, true, Zoom::Small) => [16, 17, 20, 22, 25, 30, 31],
            (Family::SansSerif, true, Zoom::Large) => [20, 22, 25, 30, 30, 30, 31],
            (Family::Monospace, false, Zoom::Small) => [11, 11, 15, 15, 15, 19, 19],
            (Family::Monospace, false, Zoom::Large) => [15, 15, 15, 19, 19, 19, 19],
            (Family::Monospace, true, Zoom::Small) => [11, 11, 11, 15, 15, 15, 19],
            (Family::Monospace, true, Zoom::Large) => [11, 15, 15, 15, 19, 19, 19],
            (Family::Small, ..) => [12; 7],
        };
        heights[usize::from(font.size.clamp(1, 7)) - 1]
    }
}
