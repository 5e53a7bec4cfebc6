use std::fmt;

/// Where a [`Paragraph`](super::Paragraph) sits. `None` leaves the choice to the reader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The alignment of its lines.
    pub align: Option<Align>,
    /// The space above it. Zero means that it directly continues the lines before.
    pub space_above: Option<Length>,
    /// The left margin.
    pub left: Option<Length>,
    /// The right margin.
    pub right: Option<Length>,
    /// The indent of the first line, from the left margin.
    pub indent: Option<Length>,
}

impl Layout {
    /// No blank line parts this paragraph from the one before.
    pub(crate) const TIGHT: Option<Length> = Some(Length::Em(0));
}

/// Horizontal alignment. It displays as its CSS keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// Flush left.
    Left,
    /// Centred.
    Center,
    /// Flush right.
    Right,
    /// Flush on both sides.
    Justify,
}

impl fmt::Display for Align {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Center => "center",
            Self::Right => "right",
            Self::Justify => "justify",
        })
    }
}

/// Vertical alignment. It displays as its CSS keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VerticalAlign {
    /// At the top.
    Top,
    /// In the middle.
    Middle,
    /// At the bottom.
    Bottom,
}

impl fmt::Display for VerticalAlign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Top => "top",
            Self::Middle => "middle",
            Self::Bottom => "bottom",
        })
    }
}

/// A distance. It displays as a CSS length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// Multiples of the font size.
    Em(i16),
    /// A share of the available width.
    Percent(i16),
    /// Pixels of the original screen.
    Pixels(i16),
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Em(n) => write!(f, "{n}em"),
            Self::Percent(n) => write!(f, "{n}%"),
            Self::Pixels(n) => write!(f, "{n}px"),
        }
    }
}
