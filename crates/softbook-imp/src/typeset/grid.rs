//! Composes tables, and lists as the tables that they are stored as.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{
    compose::Composer,
    draft::{Block, Grid, GridCell},
    members::reference,
};
use crate::{
    Cell, Color, Event, ListKind, Result, Table, Tag, TagEnd,
    content::{MAX_MARKER_LEN, Stored},
    error::at_most,
    records::{self, Alignment, Extent, Style},
    text::code,
};

/// No more than this could be told apart on the wider screen.
const MAX_COLUMNS: usize = 255;
pub(super) const MARKER_WIDTH: i16 = 40;

impl Composer<'_> {
    pub(super) fn table(&mut self, table: Table) -> Result<Block> {
        let record = records::Table {
            alignment: table
                .align
                .map_or(Alignment::MIDDLE, |_| table.align.to_stored()),
            width: self.extent(table.width, Extent::UNSET)?,
            border: self.pixels(Some(table.border), 0)?,
            cell_spacing: self.pixels(table.cell_spacing, -1)?,
            cell_padding: self.pixels(table.cell_padding, -1)?,
            ..records::Table::default()
        };
        let mut grid = self.open_grid(record);
        let mut rows = Vec::new();
        // For each column, the first row that no cell above reaches into.
        let mut free_from = [0; MAX_COLUMNS];
        while let Some(event) = self.next_within(Some(TagEnd::Table))? {
            match event {
                Event::Start(Tag::Caption) if self.draft.text.len() == grid.offset + 1 => {
                    grid.record.caption_offset = self.draft.offset();
                    grid.caption = self.blocks(Some(TagEnd::Caption), None)?;
                    grid.record.caption_len = self.draft.offset() - grid.record.caption_offset;
                }
                Event::Start(Tag::Row) => {
                    let cells = self.row(rows.len(), &mut free_from)?;
                    rows.push(self.close_row(&mut grid, cells, [Alignment::MIDDLE; 2])?);
                }
                _ => return Err(self.refuse("a table holds one caption or none, and then rows")),
            }
        }
        self.close_grid(grid, rows)
    }

    fn row(
        &mut self,
        row: usize,
        free_from: &mut [usize; MAX_COLUMNS],
    ) -> Result<Vec<(records::Cell, GridCell)>> {
        let mut cells = Vec::new();
        let mut column = 0;
        while let Some(event) = self.next_within(Some(TagEnd::Row))? {
            let Event::Start(Tag::Cell(cell)) = event else {
                return Err(self.refuse("a row holds only cells"));
            };
            if cell.row_span == 0 || cell.column_span == 0 {
                return Err(self.refuse("a cell covers at least one row and one column"));
            }
            column += free_from[column..]
                .iter()
                .take_while(|&&free| free > row)
                .count();
            let columns = column..column + usize::from(cell.column_span);
            at_most("the number of a table's columns", columns.end, MAX_COLUMNS)?;
            free_from[columns.clone()].fill(row + usize::from(cell.row_span));
            column = columns.end;
            cells.push(self.cell(cell, columns)?);
        }
        Ok(cells)
    }

    fn cell(&mut self, cell: Cell, columns: Range<usize>) -> Result<(records::Cell, GridCell)> {
        let background = |Color([red, green, blue])| u32::from_be_bytes([0, red, green, blue]);
        let record = records::Cell {
            header: cell.header.into(),
            row_span: cell.row_span,
            column_span: cell.column_span,
            alignment: cell
                .align
                .map_or(Alignment::MIDDLE, |_| cell.align.to_stored()),
            vertical_alignment: cell.vertical_align.to_stored(),
            width: self.extent(cell.width, Extent(0))?,
            height: self.extent(cell.height, Extent(0))?,
            offset: self.draft.offset(),
            background: cell.background.map_or(u32::MAX, background),
            ..records::Cell::default()
        };
        let blocks = self.blocks(Some(TagEnd::Cell), cell.align)?;
        Ok(self.close_cell(record, columns, cell.background, blocks))
    }

    pub(super) fn list(&mut self, kind: ListKind, start: u32) -> Result<Block> {
        let mut grid = self.open_grid(records::Table {
            alignment: Alignment::TOP,
            width: Extent::UNSET,
            border: -1,
            cell_spacing: -1,
            cell_padding: -1,
            ..records::Table::default()
        });
        let cell = |offset, width| records::Cell {
            row_span: 1,
            column_span: 1,
            alignment: Alignment::RIGHT,
            vertical_alignment: Alignment::TOP,
            width: Extent(width),
            offset,
            background: u32::MAX,
            ..records::Cell::default()
        };
        let marker_style = Style {
            alignment: Alignment::RIGHT,
            ..self.body.clone()
        };
        let mut rows = Vec::new();
        while let Some(event) = self.next_within(Some(TagEnd::List))? {
            let Event::Start(Tag::Item { mut marker }) = event else {
                return Err(self.refuse("a list holds only items"));
            };
            if marker.is_empty() {
                marker = kind.marker(start.saturating_add(rows.len() as u32));
            }
            let (record, from) = (
                cell(self.draft.offset(), MARKER_WIDTH),
                self.draft.text.len(),
            );
            self.characters(&marker, &marker_style)?;
            let written = from..self.draft.text.len();
            at_most(
                "the length of an item's marker",
                written.len(),
                MAX_MARKER_LEN - 1,
            )?;
            if !written.is_empty() {
                self.draft.write(&[code::NO_BREAK_SPACE], &marker_style);
            }
            let marker = self.close_cell(record, 0..1, None, vec![Block::Paragraph(written)]);

            let record = cell(self.draft.offset(), 0);
            let blocks = self.blocks(Some(TagEnd::Item), None)?;
            let cells = vec![marker, self.close_cell(record, 1..2, None, blocks)];
            rows.push(self.close_row(&mut grid, cells, [Alignment::RIGHT, Alignment::TOP])?);
        }
        self.close_grid(grid, rows)
    }

    fn open_grid(&mut self, record: records::Table) -> Grid {
        let offset = self.draft.text.len();
        self.code(code::TABLE);
        Grid {
            offset,
            record: records::Table {
                caption_offset: u32::MAX,
                ..record
            },
            caption: Vec::new(),
            rows: Vec::new(),
        }
    }

    fn close_cell(
        &mut self,
        mut record: records::Cell,
        columns: Range<usize>,
        background: Option<Color>,
        blocks: Vec<Block>,
    ) -> (records::Cell, GridCell) {
        record.len = self.draft.offset().wrapping_sub(record.offset);
        let text = record.offset as usize..self.draft.text.len();
        self.code(code::CELL_END);
        (
            record,
            GridCell {
                columns,
                text,
                background,
                blocks,
            },
        )
    }

    fn close_row(
        &mut self,
        grid: &mut Grid,
        cells: Vec<(records::Cell, GridCell)>,
        [alignment, vertical_alignment]: [Alignment; 2],
    ) -> Result<records::Row> {
        let (records, cells): (Vec<_>, _) = cells.into_iter().unzip();
        let first = records
            .first()
            .ok_or_else(|| self.refuse("a row needs a cell"))?;
        let row = records::Row {
            alignment,
            vertical_alignment,
            cells_id: reference("the number of rows and list items", self.draft.cells.len())?,
            offset: first.offset,
            len: self.draft.offset().wrapping_sub(first.offset),
        };
        self.draft.cells.push(records);
        grid.rows.push(cells);
        Ok(row)
    }

    fn close_grid(&mut self, mut grid: Grid, rows: Vec<records::Row>) -> Result<Block> {
        if rows.is_empty() {
            return Err(self.refuse("a table needs a row, and a list an item"));
        }
        grid.record.rows_id = reference("the number of tables and lists", self.draft.rows.len())?;
        self.draft.rows.push(rows);
        self.draft.tables.push((grid.offset, grid.record.clone()));
        Ok(Block::Grid(grid))
    }
}
