//! Styles as events give them, and how they map to records and back.

use crate::records::{Alignment, Extent, Style, Typeface};

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 3]);

impl Color {
    const BLACK: Self = Self([0; 3]);
    const WHITE: Self = Self([0xFF; 3]);

    /// The colour with these amounts of red, green and blue.
    pub const fn from_rgb(rgb: [u8; 3]) -> Self {
        Self(rgb)
    }

    /// The amounts of red, green and blue.
    pub const fn to_rgb(self) -> [u8; 3] {
        self.0
    }
}

/// How lines are aligned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Align {
    /// To the left.
    Left,
    /// Centred.
    Center,
    /// To the right.
    Right,
    /// To both edges.
    Justify,
}

/// Where the content of a cell stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum VerticalAlign {
    /// At the top.
    Top,
    /// In the middle.
    #[default]
    Middle,
    /// At the bottom.
    Bottom,
}

/// How an image stands to the text around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ImageAlign {
    /// In the line, on its baseline.
    #[default]
    Bottom,
    /// In the line, at its middle.
    Middle,
    /// In the line, at its top.
    Top,
    /// At the left edge, with the text flowing around it.
    FloatLeft,
    /// At the right edge, with the text flowing around it.
    FloatRight,
}

/// A width or a height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    /// In pixels of the device.
    Pixels(u16),
    /// As a share of the space at hand.
    Percent(u16),
}

/// A kind of typeface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Family {
    /// The default.
    #[default]
    Serif,
    /// The face of headings.
    SansSerif,
    /// Fixed width.
    Monospace,
    /// A tiny face that has one size only.
    Small,
}

/// Where text stands to the baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Script {
    /// On it.
    #[default]
    Normal,
    /// Raised.
    Superscript,
    /// Lowered.
    Subscript,
}

/// How a run of text looks. The default is the plain text of the body.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextStyle {
    /// Bold.
    pub bold: bool,
    /// Italic.
    pub italic: bool,
    /// Underlined, other than for being a link.
    pub underline: bool,
    /// Struck through.
    pub strike: bool,
    /// Raised or lowered.
    pub script: Script,
    /// The typeface.
    pub family: Family,
    /// Steps above the size of the body text, on a scale that has seven sizes in all.
    pub size: i8,
    /// The colour of the text, unless it is black.
    pub color: Option<Color>,
    /// The colour behind it, unless it is white.
    pub background: Option<Color>,
}

/// How a paragraph is set. Distances are in pixels of the device, whose body text is 15 high.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Paragraph {
    /// The level of a heading, from 1 to 6.
    ///
    /// A book does not record headings. When it is read this is a guess from the typeface, size
    /// and length. When it is built, runs of the default family and size get a heading's look.
    pub heading: Option<u8>,
    /// How its lines are aligned.
    pub align: Option<Align>,
    /// The space above it, unless that is the default.
    pub margin_top: Option<u16>,
    /// The left margin.
    pub margin_left: i16,
    /// The right margin.
    pub margin_right: i16,
    /// How far the first line starts to the right of the others.
    pub indent: i16,
}

/// States both directions of a mapping once. Its first pair stands in for an unknown value.
macro_rules! mapping {
    ($($type:ty => $record:ty { $($value:expr => $stored:expr,)* })*) => {$(
        impl Stored<$record> for $type {
            const PAIRS: &[(Self, $record)] = &[$(($value, $stored),)*];
        }
    )*};
}

/// A value of the events that records store as an `R`.
pub(crate) trait Stored<R: Copy + PartialEq + 'static>: Copy + PartialEq + 'static {
    const PAIRS: &[(Self, R)];

    fn from_stored(stored: R) -> Self {
        let pair = Self::PAIRS.iter().find(|pair| pair.1 == stored);
        pair.unwrap_or(&Self::PAIRS[0]).0
    }

    fn to_stored(self) -> R {
        let pair = Self::PAIRS.iter().find(|pair| pair.0 == self);
        pair.unwrap_or(&Self::PAIRS[0]).1
    }
}

mapping! {
    Option<Align> => Alignment {
        None => Alignment::NONE,
        Some(Align::Left) => Alignment::LEFT,
        Some(Align::Center) => Alignment::CENTER,
        Some(Align::Right) => Alignment::RIGHT,
        Some(Align::Justify) => Alignment::JUSTIFY,
    }
    VerticalAlign => Alignment {
        VerticalAlign::Middle => Alignment::MIDDLE,
        VerticalAlign::Top => Alignment::TOP,
        VerticalAlign::Bottom => Alignment::BOTTOM,
    }
    ImageAlign => Alignment {
        ImageAlign::Bottom => Alignment::BOTTOM,
        ImageAlign::Middle => Alignment::MIDDLE,
        ImageAlign::Top => Alignment::TOP,
        ImageAlign::FloatLeft => Alignment::LEFT,
        ImageAlign::FloatRight => Alignment::RIGHT,
    }
    Family => Typeface {
        Family::Serif => Typeface::SERIF,
        Family::SansSerif => Typeface::SANS_SERIF,
        Family::Monospace => Typeface::MONOSPACE,
        Family::Small => Typeface::SMALL,
    }
    Script => u16 {
        Script::Normal => 0,
        Script::Superscript => Style::SUPERSCRIPT,
        Script::Subscript => Style::SUBSCRIPT,
    }
}

impl Length {
    pub(crate) fn from_extent(Extent(value): Extent) -> Option<Self> {
        match value {
            -1 | 0 => None,
            1.. => Some(Self::Pixels(value.unsigned_abs())),
            _ => Some(Self::Percent(value.unsigned_abs() - 1)),
        }
    }

    pub(crate) fn to_extent(self) -> Option<Extent> {
        match self {
            Self::Pixels(pixels) => i16::try_from(pixels).ok(),
            Self::Percent(percent) => i16::try_from(percent).ok().map(|percent| -1 - percent),
        }
        .map(Extent)
    }
}

impl Style {
    pub(crate) const MAX_SIZE: u16 = 7;

    /// The size on the scale from 1 to 7, whatever the record holds.
    pub(crate) fn step(&self) -> i8 {
        self.size.clamp(1, Self::MAX_SIZE) as i8
    }
}

impl TextStyle {
    pub(crate) fn from_record(style: &Style, body: &Style) -> Self {
        Self {
            bold: style.emphasis & Style::BOLD != 0,
            italic: style.emphasis & Style::ITALIC != 0,
            underline: style.emphasis & Style::UNDERLINE != 0,
            strike: style.effects & Style::STRIKE != 0,
            script: Script::from_stored(style.effects & (Style::SUPERSCRIPT | Style::SUBSCRIPT)),
            family: Family::from_stored(style.typeface),
            size: style.step() - body.step(),
            color: Some(Color(style.color)).filter(|&color| color != Color::BLACK),
            background: Some(Color(style.background)).filter(|&color| color != Color::WHITE),
        }
    }

    /// This look within a paragraph whose own style is `block`.
    pub(crate) fn to_record(self, block: &Style, body: &Style) -> Style {
        let flag = |set: bool, bit: u16| if set { bit } else { 0 };
        let size = body.size.saturating_add_signed(self.size.into());
        Style {
            emphasis: flag(self.bold, Style::BOLD)
                | flag(self.italic, Style::ITALIC)
                | flag(self.underline, Style::UNDERLINE),
            effects: flag(self.strike, Style::STRIKE) | self.script.to_stored(),
            typeface: match self.family {
                Family::Serif => block.typeface,
                family => family.to_stored(),
            },
            size: match self.size {
                0 => block.size,
                _ => size.clamp(1, Style::MAX_SIZE),
            },
            color: self.color.unwrap_or(Color::BLACK).0,
            background: self.background.unwrap_or(Color::WHITE).0,
            ..block.clone()
        }
    }
}

impl Paragraph {
    pub(crate) fn from_record(style: &Style) -> Self {
        Self {
            heading: None,
            align: Stored::from_stored(style.alignment),
            margin_top: style.margin_top.try_into().ok(),
            margin_left: style.margin_left,
            margin_right: style.margin_right,
            indent: style.indent.saturating_sub(style.margin_left),
        }
    }

    /// Gives `None` if a value is out of range.
    pub(crate) fn to_record(self, body: &Style) -> Option<Style> {
        let (typeface, size) = match self.heading {
            None => (body.typeface, body.size),
            Some(level @ 1..=6) => (Typeface::SANS_SERIF, Style::MAX_SIZE - u16::from(level)),
            Some(_) => return None,
        };
        Some(Style {
            typeface,
            size,
            alignment: self.align.to_stored(),
            margin_top: self.margin_top.map_or(Ok(-1), i16::try_from).ok()?,
            indent: self.margin_left.checked_add(self.indent)?,
            margin_left: self.margin_left,
            margin_right: self.margin_right,
            margin_other: self.margin_right,
            ..body.clone()
        })
    }
}
