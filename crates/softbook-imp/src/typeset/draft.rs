//! A book between its events and its pages.

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use crate::{
    Color,
    records::{ByteOrder, Cell, Field, Hyphen, ImageRun, Link, Row, Rule, Style, StyleRun, Table},
};

/// The text and the records that point into it.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) text: Vec<u8>,
    pub(super) styles: Vec<Style>,
    style_numbers: BTreeMap<Vec<u8>, u32>,
    pub(super) runs: Vec<StyleRun>,
    pub(super) hyphens: Vec<Hyphen>,
    pub(super) links: Vec<Link>,
    pub(super) images: Vec<ImageRun>,
    pub(super) rules: Vec<Rule>,
    /// Each with the offset of its control code. A nested table is finished before its parent.
    pub(super) tables: Vec<(usize, Table)>,
    // Each of these becomes a resource, numbered from 0x80.
    pub(super) addresses: Vec<Vec<u8>>,
    pub(super) rows: Vec<Vec<Row>>,
    pub(super) cells: Vec<Vec<Cell>>,
    pub(super) blocks: Vec<Block>,
}

impl Draft {
    /// Where the next byte goes. A text too long for this is refused when it is finished.
    pub(super) fn offset(&self) -> u32 {
        self.text.len() as u32
    }

    /// Appends bytes in a style.
    pub(super) fn write(&mut self, bytes: &[u8], style: &Style) {
        let current = self.runs.last().map(|run| &self.styles[run.style as usize]);
        if !bytes.is_empty() && current != Some(style) {
            let (offset, style) = (self.offset(), self.style_number(style));
            self.runs.push(StyleRun { offset, style });
        }
        self.text.extend_from_slice(bytes);
    }

    pub(super) fn style_number(&mut self, style: &Style) -> u32 {
        let key = style.to_bytes(ByteOrder::Big);
        *self.style_numbers.entry(key).or_insert_with(|| {
            self.styles.push(style.clone());
            self.styles.len() as u32 - 1
        })
    }

    /// The index of the run that holds the byte at `offset`.
    pub(super) fn run_at(&self, offset: usize) -> usize {
        self.runs
            .partition_point(|run| run.offset as usize <= offset)
            - 1
    }

    pub(super) fn style_of(&self, run: usize) -> &Style {
        &self.styles[self.runs[run].style as usize]
    }
}

/// The shape of the content, as far as setting it into lines needs to know.
pub(super) enum Block {
    Paragraph(Range<usize>),
    /// The index of its record.
    Rule(usize),
    PageBreak,
    Grid(Grid),
    Running {
        is_footer: bool,
        start: usize,
        blocks: Vec<Block>,
    },
}

/// A table or a list.
pub(super) struct Grid {
    /// Of its control code.
    pub(super) offset: usize,
    pub(super) record: Table,
    pub(super) caption: Vec<Block>,
    pub(super) rows: Vec<Vec<GridCell>>,
}

pub(super) struct GridCell {
    pub(super) columns: Range<usize>,
    /// Up to the control code that closes it.
    pub(super) text: Range<usize>,
    pub(super) background: Option<Color>,
    pub(super) blocks: Vec<Block>,
}
