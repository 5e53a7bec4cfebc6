//! Tables for a device that has none.

use bytes_util::Budget;

use crate::{
    Result,
    model::{Block, Cell, Inline, Layout, Paragraph, Role, Run, Style, Table, one_line},
};

const BETWEEN_CELLS: &str = " | ";

/// A line for each row if that fits in `columns`. Otherwise a line for each cell, behind the head of
/// its column. A table that only lays out a page gives its cells one after the other.
pub(crate) fn as_rows(table: Table, columns: usize, budget: &mut Budget) -> Result<Vec<Block>> {
    let mut rows = table.rows;
    rows.retain(|row| !row.is_empty());
    let is_phrase = |cell: &Cell| {
        matches!(
            *cell.blocks,
            [] | [Block::Paragraph(Paragraph {
                role: Role::Body,
                ..
            })]
        )
    };
    if rows.iter().all(|row| row.len() == 1) || !rows.iter().flatten().all(is_phrase) {
        return Ok(rows
            .into_iter()
            .flatten()
            .flat_map(|cell| cell.blocks)
            .collect());
    }

    let width = |row: &Vec<Cell>| -> usize {
        row.iter()
            .map(|cell| text(cell).chars().count() + BETWEEN_CELLS.len())
            .sum()
    };
    let is_wide = rows.iter().map(width).max() > Some(columns + BETWEEN_CELLS.len());
    let heads = heads(&rows).filter(|_| is_wide);
    let mut blocks = Vec::new();
    for (index, row) in rows.into_iter().enumerate() {
        let paragraph = match &heads {
            Some(heads) if index > 0 => labelled(row, heads, budget)?,
            _ => on_one_line(row, index > 0 && !is_wide),
        };
        blocks.extend(Some(Block::Paragraph(paragraph)).filter(|block| !block.is_hollow()));
    }
    Ok(blocks)
}

/// What the first row calls each column, if every cell below stands under exactly one of them.
fn heads(rows: &[Vec<Cell>]) -> Option<Vec<String>> {
    let first = rows.first()?;
    let is_regular = |row: &Vec<Cell>| {
        row.len() <= first.len() && row.iter().all(|cell| (cell.columns, cell.rows) == (1, 1))
    };
    let is_head = |cell: &Cell| cell.header || cell.blocks.is_empty();
    (first.iter().all(is_head) && rows.iter().all(is_regular))
        .then(|| first.iter().map(text).collect())
}

fn on_one_line(row: Vec<Cell>, is_tight: bool) -> Paragraph {
    let mut line = Paragraph::default();
    line.layout.space_above = Layout::TIGHT.filter(|_| is_tight);
    let filled = row
        .iter()
        .rposition(|cell| !cell.blocks.is_empty())
        .map_or(0, |last| last + 1);
    for (index, cell) in row.into_iter().take(filled).enumerate() {
        line.inlines
            .extend((index > 0).then(|| Inline::plain(BETWEEN_CELLS)));
        line.inlines.extend(inlines(cell));
    }
    line
}

fn labelled(row: Vec<Cell>, heads: &[String], budget: &mut Budget) -> Result<Paragraph> {
    let mut lines = Paragraph::default();
    for (cell, head) in row
        .into_iter()
        .zip(heads)
        .filter(|(cell, _)| !cell.blocks.is_empty())
    {
        lines
            .inlines
            .extend((!lines.inlines.is_empty()).then_some(Inline::LineBreak));
        if !head.is_empty() {
            budget.spend(head.len())?;
            lines.inlines.push(Inline::Text(Run {
                text: format!("{}: ", head.trim_end_matches(':')),
                style: Style {
                    bold: true,
                    ..Style::default()
                },
                link: None,
            }));
        }
        lines.inlines.extend(inlines(cell));
    }
    Ok(lines)
}

fn text(cell: &Cell) -> String {
    match cell.blocks.first() {
        Some(Block::Paragraph(paragraph)) => one_line(&paragraph.text()),
        _ => String::new(),
    }
}

fn inlines(mut cell: Cell) -> Vec<Inline> {
    let Some(Block::Paragraph(mut paragraph)) = cell.blocks.pop() else {
        return Vec::new();
    };
    for inline in &mut paragraph.inlines {
        if let Inline::Text(run) = inline {
            run.style.bold |= cell.header;
        }
    }
    paragraph.inlines
}
