//! What GitHub's tables can hold.

use crate::model::{Align, Block, Cell, Paragraph, Role, Table};

/// Whether the table has rows of one length, no spans, and at most a paragraph in each cell.
pub(super) fn is_grid(table: &Table) -> bool {
    let simple = |cell: &Cell| {
        (cell.columns, cell.rows) == (1, 1)
            && matches!(
                *cell.blocks,
                [] | [Block::Paragraph(Paragraph {
                    role: Role::Body,
                    ..
                })]
            )
    };
    let columns = table.rows.first().map_or(0, Vec::len);
    columns > 0
        && table
            .rows
            .iter()
            .all(|row| row.len() == columns && row.iter().all(simple))
}

/// The alignment that all the cells of a column have, headers and empty ones aside.
pub(super) fn column_align(table: &Table, column: usize) -> Option<Align> {
    let cells = table.rows.iter().map(|row| &row[column]);
    let mut aligns = cells.filter_map(|cell| match &*cell.blocks {
        [Block::Paragraph(paragraph)] if !cell.header => Some(paragraph.layout.align),
        _ => None,
    });
    let first = aligns.next()?;
    first.filter(|&align| align != Align::Justify && aligns.all(|other| other == first))
}
