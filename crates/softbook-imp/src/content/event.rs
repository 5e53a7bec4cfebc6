use alloc::string::String;

use super::{Align, Color, ImageAlign, Length, Paragraph, TextStyle, VerticalAlign};
use crate::ResourceId;

/// One step through a book's content.
///
/// Every [`Start`](Self::Start) has its [`End`](Self::End), and they nest like this:
///
/// | within | may stand |
/// |---|---|
/// | the book, `Cell`, `Caption`, `Item`, `Header`, `Footer` | `Paragraph`, `Table`, `List`, `Header`, `Footer`, `Rule`, `PageBreak`, `Anchor` |
/// | `Paragraph` | `Link`, and what a link may hold |
/// | `Link` | `Text`, `Image`, `LineBreak`, `SoftHyphen`, `NonJoiner`, `Anchor` |
/// | `Table` | one `Caption` or none, then `Row`s |
/// | `Row` | `Cell`s |
/// | `List` | `Item`s |
///
/// A header or footer never holds another, and never an anchor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Opens an element.
    Start(Tag),
    /// Closes the innermost open element.
    End(TagEnd),
    /// A run of characters in one style. Spaces count, even several in a row.
    Text {
        /// The characters. There are no control characters among them.
        text: String,
        /// How they look.
        style: TextStyle,
    },
    /// A new line within a paragraph.
    LineBreak,
    /// A new page. Each source file of a book ends in one.
    PageBreak,
    /// A place where a word may be broken with a hyphen (U+00AD).
    SoftHyphen,
    /// A place where a word may be broken without one (U+200C).
    NonJoiner,
    /// A place that links lead to. Its number is its offset in the raw text when a book is read,
    /// and any label when one is built.
    Anchor(u32),
    /// An image.
    Image(Placement),
    /// A horizontal rule.
    Rule(Rule),
}

impl Event {
    /// A run in the default style.
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text {
            text: text.into(),
            style: TextStyle::default(),
        }
    }
}

/// An element that holds others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tag {
    /// A paragraph or heading.
    Paragraph(Paragraph),
    /// A link. One that covers several paragraphs is repeated in each.
    Link(Target),
    /// A table.
    Table(Table),
    /// The caption of a table.
    Caption,
    /// A row of a table.
    Row,
    /// A cell of a row.
    Cell(Cell),
    /// A list.
    List {
        /// How its items are marked.
        kind: ListKind,
        /// The number of its first item, from 1.
        start: u32,
    },
    /// An item of a list.
    Item {
        /// What stands before it, such as `•` or `3.`. If this is empty, the builder makes one.
        marker: String,
    },
    /// The running header of the pages from here on. An empty one turns it off.
    Header,
    /// The running footer of the pages from here on. An empty one turns it off.
    Footer,
}

/// Which [`Tag`] is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is described at its tag")]
pub enum TagEnd {
    Paragraph,
    Link,
    Table,
    Caption,
    Row,
    Cell,
    List,
    Item,
    Header,
    Footer,
}

impl Tag {
    /// What closes this element.
    pub fn to_end(&self) -> TagEnd {
        match self {
            Self::Paragraph(_) => TagEnd::Paragraph,
            Self::Link(_) => TagEnd::Link,
            Self::Table(_) => TagEnd::Table,
            Self::Caption => TagEnd::Caption,
            Self::Row => TagEnd::Row,
            Self::Cell(_) => TagEnd::Cell,
            Self::List { .. } => TagEnd::List,
            Self::Item { .. } => TagEnd::Item,
            Self::Header => TagEnd::Header,
            Self::Footer => TagEnd::Footer,
        }
    }

    /// The events of this element with `content` inside it.
    pub fn around(self, content: impl IntoIterator<Item = Event>) -> impl Iterator<Item = Event> {
        let end = Event::End(self.to_end());
        [Event::Start(self)].into_iter().chain(content).chain([end])
    }
}

/// Where a link leads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// To the [`Event::Anchor`] of this number, which is among the events exactly once.
    Anchor(u32),
    /// Out of the book. The address is as the book gives it, so it may have any scheme.
    Url(String),
}

/// One use of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    /// What [`Book::image`](crate::Book::image) finds it by. Where the book has the original of a
    /// bitmap, this is the original.
    pub image: ResourceId,
    /// The width at which it is shown, in pixels.
    pub width: u16,
    /// The height at which it is shown, in pixels.
    pub height: u16,
    /// How it stands to the text.
    pub align: ImageAlign,
}

/// A horizontal rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rule {
    /// In pixels, unless it is the default of 1.
    pub thickness: Option<u16>,
    /// Its width, unless it is the whole line's.
    pub width: Option<Length>,
    /// Its place in the line.
    pub align: Option<Align>,
}

/// How a table looks. Distances are in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Table {
    /// Its place in the line.
    pub align: Option<Align>,
    /// Its width.
    pub width: Option<Length>,
    /// The width of its border: 0 for none.
    pub border: u16,
    /// The space between cells.
    pub cell_spacing: Option<u16>,
    /// The space within cells.
    pub cell_padding: Option<u16>,
}

/// How a cell looks, and how much of its table it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    /// Whether it heads a row or column.
    pub header: bool,
    /// The rows that it covers: at least 1, and no more than remain.
    pub row_span: u16,
    /// The columns that it covers: from 1 to 1000.
    pub column_span: u16,
    /// How its lines are aligned.
    pub align: Option<Align>,
    /// Where its content stands if the row is higher.
    pub vertical_align: VerticalAlign,
    /// Its width.
    pub width: Option<Length>,
    /// Its height.
    pub height: Option<Length>,
    /// The colour behind it.
    pub background: Option<Color>,
}

impl Default for Cell {
    fn default() -> Self {
        Self {
            header: false,
            row_span: 1,
            column_span: 1,
            align: None,
            vertical_align: VerticalAlign::Middle,
            width: None,
            height: None,
            background: None,
        }
    }
}

/// How the items of a list are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ListKind {
    /// With a bullet or another sign.
    Bullet,
    /// 1, 2, 3.
    Decimal,
    /// a, b, c.
    LowerAlpha,
    /// A, B, C.
    UpperAlpha,
    /// i, ii, iii.
    LowerRoman,
    /// I, II, III.
    UpperRoman,
    /// Not at all. Each definition of a glossary is such a list, and its term the paragraph before.
    Definition,
}
