use std::fmt;

use super::{Align, AnchorId, ImageId, Url, VerticalAlign};

/// A piece of a paragraph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inline {
    /// Text in one style.
    Text(Run),
    /// An image.
    Image(Placement),
    /// The end of a line.
    LineBreak,
    /// A move to this share of the width of the page, in percent, unless the line is past it.
    Tab(u8),
    /// A place that a link or the table of contents leads to.
    Anchor(AnchorId),
}

impl Inline {
    /// This piece as plain text, which is empty for an image or an anchor.
    pub fn text(&self) -> &str {
        match self {
            Self::Text(run) => &run.text,
            Self::LineBreak => "\n",
            Self::Tab(_) => "\t",
            Self::Image(_) | Self::Anchor(_) => "",
        }
    }

    /// Where this piece leads when it is followed.
    pub fn link(&self) -> Option<&Link> {
        match self {
            Self::Text(Run { link, .. }) | Self::Image(Placement { link, .. }) => link.as_ref(),
            Self::LineBreak | Self::Tab(_) | Self::Anchor(_) => None,
        }
    }

    /// Where this piece keeps its link, if it can have one.
    pub(crate) fn link_mut(&mut self) -> Option<&mut Option<Link>> {
        match self {
            Self::Text(Run { link, .. }) | Self::Image(Placement { link, .. }) => Some(link),
            Self::LineBreak | Self::Tab(_) | Self::Anchor(_) => None,
        }
    }

    /// Body text that leads nowhere.
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self::Text(Run {
            text: text.into(),
            style: Style::default(),
            link: None,
        })
    }
}

/// Text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The text. It holds no control character but the tab.
    pub text: String,
    /// Its look.
    pub style: Style,
    /// Where it leads.
    pub link: Option<Link>,
}

/// One showing of an image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The image.
    pub image: ImageId,
    /// Text that stands in for it.
    pub description: String,
    /// The width and height to show it at, in pixels.
    pub size: Option<(u16, u16)>,
    /// The side that it floats to, with the text flowing around it.
    pub float: Option<Align>,
    /// How it lines up with the text beside it, if not on the baseline.
    pub vertical_align: Option<VerticalAlign>,
    /// Where it leads.
    pub link: Option<Link>,
}

impl Placement {
    pub(crate) fn of(image: ImageId) -> Self {
        Self {
            image,
            description: String::new(),
            size: None,
            float: None,
            vertical_align: None,
            link: None,
        }
    }
}

/// Where a link leads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// To an [`Inline::Anchor`].
    Anchor(AnchorId),
    /// To the [`Note`](super::Note) with this anchor.
    Note(AnchorId),
    /// Out of the book.
    Url(Url),
}

impl Link {
    /// The place in the book that it leads to.
    pub(crate) fn target(&self) -> Option<AnchorId> {
        match self {
            Self::Anchor(id) | Self::Note(id) => Some(*id),
            Self::Url(_) => None,
        }
    }
}

/// The look of a [`Run`]. The default is body text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// Bold.
    pub bold: bool,
    /// Italic.
    pub italic: bool,
    /// Underlined.
    pub underline: bool,
    /// Struck out.
    pub strike: bool,
    /// In small capitals.
    pub small_caps: bool,
    /// Raised or lowered.
    pub script: Option<Script>,
    /// The typeface.
    pub family: Option<Family>,
    /// The size, in steps above or below that of the paragraph.
    pub size: i8,
    /// The colour of the letters.
    pub color: Option<Color>,
    /// The colour behind them.
    pub background: Option<Color>,
}

impl Style {
    /// Leaves black on white to the reader, whose page may be dark.
    pub(crate) fn without_page_colors(self) -> Self {
        let background = self.background.filter(|&color| color != Color([0xFF; 3]));
        let color = self
            .color
            .filter(|&color| color != Color([0; 3]) || background.is_some());
        Self {
            color,
            background,
            ..self
        }
    }
}

/// Text off the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// Raised.
    Super,
    /// Lowered.
    Sub,
}

/// A kind of typeface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// With serifs.
    Serif,
    /// Without serifs.
    SansSerif,
    /// Of fixed width.
    Monospace,
}

/// Red, green and blue. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 3]);

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self([red, green, blue]) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
