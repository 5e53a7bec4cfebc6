//! A table as events, or as rows of text where the screen is too narrow for it.

use softbook_imp::{self as imp, Tag};

use super::{
    flow::Flow,
    frame::{Frame, LETTER_WIDTH, align},
};
use crate::{
    Result,
    fit::tables,
    model::{Align, Block, Cell, LossKind, Table, VerticalAlign},
};

/// A column needs room for its longest cell, but can wrap what is longer than a short word.
const SHORT_WORD: usize = 4;
/// What the vendor's program gives a ruled table, and the most that leaves room for the words.
const PADDING: i32 = 2;
const MOST_PADDING: i32 = 10;
/// What a table takes from the width of one within it, at the least. It bounds their depth.
const NESTING: i32 = 16;

impl Flow<'_> {
    pub(super) fn table(&mut self, mut table: Table, frame: Frame) -> Result<()> {
        drop_empty_rows(&mut table.rows);
        let letters = (frame.width / LETTER_WIDTH) as usize;
        let needs = square(&mut table.rows, letters).unwrap_or_default();
        let (columns, least) = (needs.len() as i32, needs.iter().sum());
        if columns == 0 || least > frame.width {
            let example = "it has too many columns for the screen";
            self.losses.add(LossKind::Table, example);
            let rows = tables::as_rows(table, letters, &mut self.budget)?;
            return self.blocks(rows, frame);
        }

        let width = table.width.filter(|&width| frame.pixels(width) >= least);
        let column = width.map_or(frame.width, |it| frame.pixels(it).min(frame.width)) / columns;
        let padding = table.padding.map_or(PADDING, |it| frame.pixels(it));
        let padding = padding.clamp(0, MOST_PADDING.min(column / 8));
        let look = imp::Table {
            align: table.align.filter(|&it| it != Align::Justify).map(align),
            width: width.and_then(|width| frame.extent(width)),
            border: table.border.into(),
            cell_spacing: table.border.then_some(0),
            cell_padding: Some(padding as u16),
        };
        let inside = |cell: &Cell| {
            let width = column * i32::from(cell.columns) - 2 * padding;
            Frame {
                is_head: cell.header,
                ..frame.cell(width.min(frame.width - NESTING).max(1))
            }
        };
        self.within(Tag::Table(look), |flow| {
            table.rows.into_iter().try_for_each(|row| {
                flow.within(Tag::Row, |flow| {
                    row.into_iter().try_for_each(|cell| {
                        let (tag, inside) = (Tag::Cell(cell_look(&cell, frame)), inside(&cell));
                        flow.within(tag, |flow| flow.blocks(cell.blocks, inside))
                    })
                })
            })
        })
    }
}

fn cell_look(cell: &Cell, frame: Frame) -> imp::Cell {
    imp::Cell {
        header: cell.header,
        row_span: cell.rows,
        column_span: cell.columns,
        vertical_align: match cell.vertical_align {
            Some(VerticalAlign::Top) => imp::VerticalAlign::Top,
            Some(VerticalAlign::Bottom) => imp::VerticalAlign::Bottom,
            Some(VerticalAlign::Middle) | None => imp::VerticalAlign::Middle,
        },
        width: cell.width.and_then(|width| frame.extent(width)),
        background: cell.background.map(|color| imp::Color(color.0)),
        ..imp::Cell::default()
    }
}

/// A row needs a cell of its own. Each cell then spans only rows that are left.
fn drop_empty_rows(rows: &mut Vec<Vec<Cell>>) {
    let mut kept_before = vec![0];
    for (index, row) in rows.iter().enumerate() {
        kept_before.push(kept_before[index] + usize::from(!row.is_empty()));
    }
    let count = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        for cell in row {
            let end = count.min(index + usize::from(cell.rows));
            cell.rows = (kept_before[end] - kept_before[index]) as u16;
        }
    }
    rows.retain(|row| !row.is_empty());
}

/// Ends each span at the last column in which a cell starts, and gives the width that each
/// column needs, unless there are more than `most`.
fn square(rows: &mut [Vec<Cell>], most: usize) -> Option<Vec<i32>> {
    // For each column, the first row that no cell above reaches into.
    let mut free_from = vec![0; most];
    let mut starts = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut next = 0;
        for cell in row {
            let start = (next..most).find(|&column| free_from[column] <= index)?;
            next = most.min(start + usize::from(cell.columns));
            free_from[start..next].fill(index + usize::from(cell.rows));
            starts.push(start as u16);
        }
    }
    let columns = starts.iter().max()? + 1;
    let mut needs = vec![0; columns.into()];
    for (cell, start) in rows.iter_mut().flatten().zip(starts) {
        cell.columns = cell.columns.min(columns - start);
        let letters = match &*cell.blocks {
            _ if cell.columns > 1 => 1,
            [] => 1,
            [Block::Paragraph(only)] => only.text().chars().take(SHORT_WORD).count().max(1),
            _ => SHORT_WORD,
        };
        let need = &mut needs[usize::from(start)];
        *need = (letters as i32 * LETTER_WIDTH + 2 * PADDING).max(*need);
    }
    Some(needs)
}
