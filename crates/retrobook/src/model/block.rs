use std::slice;

use super::{Align, AnchorId, Color, Inline, Layout, Length, Marker, VerticalAlign};

/// A piece of a section that starts on a line of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// Text.
    Paragraph(Paragraph),
    /// A horizontal rule.
    Rule(Rule),
    /// What follows starts on a new page.
    PageBreak,
    /// Blocks that are set apart from the rest.
    Group(Group, Vec<Block>),
    /// A list.
    List(List),
    /// A table.
    Table(Table),
}

impl Block {
    /// Calls `visit` for each paragraph in the block, in reading order.
    pub fn for_each_paragraph<'a>(&'a self, visit: &mut impl FnMut(&'a Paragraph)) {
        match self {
            Self::Paragraph(paragraph) => visit(paragraph),
            _ => self
                .bodies()
                .flatten()
                .for_each(|block| block.for_each_paragraph(visit)),
        }
    }

    pub(crate) fn for_each_paragraph_mut(&mut self, visit: &mut impl FnMut(&mut Paragraph)) {
        match self {
            Self::Paragraph(paragraph) => visit(paragraph),
            _ => self
                .bodies_mut()
                .flatten()
                .for_each(|block| block.for_each_paragraph_mut(visit)),
        }
    }

    /// The blocks of a group, of each item of a list, or of each cell of a table.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &[Self]> {
        let (bodies, rows): (&[Vec<Self>], &[Vec<Cell>]) = match self {
            Self::Paragraph(_) | Self::Rule(_) | Self::PageBreak => (&[], &[]),
            Self::Group(_, blocks) => (slice::from_ref(blocks), &[]),
            Self::List(list) => (&list.items, &[]),
            Self::Table(table) => (&[], &table.rows),
        };
        let cells = rows.iter().flatten().map(|cell| &cell.blocks);
        bodies.iter().chain(cells).map(Vec::as_slice)
    }

    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Vec<Self>> {
        let (bodies, rows): (&mut [Vec<Self>], &mut [Vec<Cell>]) = match self {
            Self::Paragraph(_) | Self::Rule(_) | Self::PageBreak => (&mut [], &mut []),
            Self::Group(_, blocks) => (slice::from_mut(blocks), &mut []),
            Self::List(list) => (&mut list.items, &mut []),
            Self::Table(table) => (&mut [], &mut table.rows),
        };
        let cells = rows.iter_mut().flatten().map(|cell| &mut cell.blocks);
        bodies.iter_mut().chain(cells)
    }

    /// Whether it is made to hold something and holds nothing.
    pub(crate) fn is_hollow(&self) -> bool {
        match self {
            Self::Paragraph(paragraph) => paragraph.inlines.is_empty(),
            Self::Rule(_) | Self::PageBreak => false,
            Self::Group(_, blocks) => blocks.is_empty(),
            Self::List(_) | Self::Table(_) => self.bodies().next().is_none(),
        }
    }
}

/// Why a [`Block::Group`] is set apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// A quotation or other indented passage.
    Quote,
    /// A header or footer that the device repeated on each page. It stands once.
    Running,
}

/// Runs of text that share a role and a layout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paragraph {
    /// What it is for.
    pub role: Role,
    /// Where it sits on the page.
    pub layout: Layout,
    /// Its content.
    pub inlines: Vec<Inline>,
}

impl Paragraph {
    /// The text without styles or images, with LF for each line break.
    pub fn text(&self) -> String {
        self.inlines.iter().map(Inline::text).collect()
    }

    pub(crate) fn of(inline: Inline) -> Self {
        Self {
            inlines: vec![inline],
            ..Self::default()
        }
    }

    /// The anchors that stand before all else.
    pub(crate) fn leading_anchors(&self) -> impl Iterator<Item = AnchorId> {
        self.inlines.iter().map_while(|inline| match inline {
            Inline::Anchor(id) => Some(*id),
            _ => None,
        })
    }

    pub(crate) fn has_only_anchors(&self) -> bool {
        self.leading_anchors().count() == self.inlines.len()
    }

    pub(crate) fn anchors(&self) -> impl Iterator<Item = AnchorId> {
        self.inlines.iter().filter_map(|inline| match inline {
            Inline::Anchor(id) => Some(*id),
            _ => None,
        })
    }
}

/// What a [`Paragraph`] is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Ordinary text.
    #[default]
    Body,
    /// A heading of level 1 to 6.
    Heading(u8),
    /// Lines of fixed width whose spaces all count.
    Preformatted,
}

/// A horizontal rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its width, if less than the page's.
    pub width: Option<Length>,
    /// Its thickness.
    pub thickness: Option<Length>,
    /// The side that a short rule keeps to.
    pub align: Option<Align>,
}

/// A list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// What stands before each item.
    pub marker: Marker,
    /// The number of the first item.
    pub start: u32,
    /// The content of each item.
    pub items: Vec<Vec<Block>>,
}

impl List {
    /// What stands before each item, such as `iv.`.
    pub(crate) fn labels(&self, bullet: &'static str) -> impl Iterator<Item = String> + use<> {
        let marker = self.marker;
        (u64::from(self.start)..).map(move |number| match marker {
            Marker::Bullet => bullet.to_owned(),
            _ => marker.numeral(number) + ".",
        })
    }
}

/// A table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// Whether its cells are ruled.
    pub border: bool,
    /// Its width.
    pub width: Option<Length>,
    /// The side that a narrow table keeps to.
    pub align: Option<Align>,
    /// The space between the content of a cell and its edges.
    pub padding: Option<Length>,
    /// The cells of each row.
    pub rows: Vec<Vec<Cell>>,
}

/// One cell of a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Whether it heads its row or column.
    pub header: bool,
    /// The columns that it covers.
    pub columns: u16,
    /// The rows that it covers.
    pub rows: u16,
    /// Its width.
    pub width: Option<Length>,
    /// Where its content sits.
    pub vertical_align: Option<VerticalAlign>,
    /// Its background.
    pub background: Option<Color>,
    /// Its content.
    pub blocks: Vec<Block>,
}

impl Cell {
    /// Its columns and rows, within what HTML allows.
    pub(crate) fn spans_that_fit(&self) -> (u16, u16) {
        (self.columns.clamp(1, 1000), self.rows.clamp(1, 65534))
    }
}

impl Default for Cell {
    fn default() -> Self {
        Self {
            header: false,
            columns: 1,
            rows: 1,
            width: None,
            vertical_align: None,
            background: None,
            blocks: Vec::new(),
        }
    }
}
