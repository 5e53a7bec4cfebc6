//! Tables drawn in text.

use std::{ops::Range, vec};

use amb::CodePage;

use super::line::{Line, Look};
use crate::{
    Result,
    model::{Cell, Table},
};

/// The columns that a stroke and the spaces beside it take.
const GUTTER: usize = 3;
/// Text in a narrower column is hard to read.
const NARROWEST: usize = 10;
/// A cell with more full lines than this is a part of a page's layout, and no datum.
const TALLEST: usize = 20;
/// A drawn line takes many times the memory of its words, so the cells may not have more.
const MOST_LINES: usize = 50_000;

/// What lines are drawn with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strokes {
    Box,
    Ascii,
}

impl Strokes {
    pub(super) fn of(page: &CodePage) -> Self {
        if "─│┌┐└┘├┤┬┴┼═".chars().all(|stroke| page.contains(stroke)) {
            Self::Box
        } else {
            Self::Ascii
        }
    }

    fn pick(self, drawn: &'static str, ascii: &'static str) -> &'static str {
        if self == Self::Box { drawn } else { ascii }
    }

    pub(super) fn rule(self, len: usize) -> String {
        self.pick("─", "-").repeat(len)
    }

    pub(super) fn double_rule(self, len: usize) -> String {
        self.pick("═", "=").repeat(len)
    }

    /// Where strokes meet that go up, down, left and right.
    fn joint(self, arms: [bool; 4]) -> &'static str {
        let corner = |drawn| self.pick(drawn, "+");
        match arms {
            [false, false, false, false] => " ",
            [_, _, false, false] => self.pick("│", "|"),
            [false, false, _, _] => self.pick("─", "-"),
            [false, true, false, true] => corner("┌"),
            [false, true, true, false] => corner("┐"),
            [true, false, false, true] => corner("└"),
            [true, false, true, false] => corner("┘"),
            [true, true, false, true] => corner("├"),
            [true, true, true, false] => corner("┤"),
            [false, true, true, true] => corner("┬"),
            [true, false, true, true] => corner("┴"),
            [true, true, true, true] => corner("┼"),
        }
    }
}

/// The lines of `table` within `room` columns, or `None` if that is too few.
///
/// `lay_out` gives the lines of a cell in a width, or else in as much as it likes.
pub(super) fn draw(
    table: &Table,
    room: usize,
    strokes: Strokes,
    mut lay_out: impl FnMut(&Cell, Option<usize>) -> Result<Vec<Line>>,
) -> Result<Option<Vec<Line>>> {
    let Some(mut grid) = Grid::of(table, room / (GUTTER + 1)) else {
        return Ok(None);
    };
    let (mut needs, mut total) = (Vec::new(), 0);
    for slot in &grid.slots {
        let lines = lay_out(slot.cell, None)?;
        total += lines.len();
        if total > MOST_LINES || lines.iter().filter(|line| line.runs_on).count() > TALLEST {
            return Ok(None);
        }
        needs.push((slot.columns.clone(), Need::of(&lines)));
    }
    let Some(widths) = share_out(needs, grid.columns, room) else {
        return Ok(None);
    };
    for slot in &mut grid.slots {
        let width = spanned(&widths[slot.columns.clone()]);
        slot.lines = lay_out(slot.cell, Some(width))?.into_iter();
    }
    let is_ruled = table.border || grid.slots.iter().any(|slot| slot.cell.header);
    Ok(Some(grid.draw(&widths, is_ruled.then_some(strokes))))
}

/// The width of a cell over columns of these widths.
fn spanned(widths: &[usize]) -> usize {
    widths.iter().sum::<usize>() + GUTTER * (widths.len() - 1)
}

/// The widths in which a cell breaks no word, and no line.
struct Need {
    least: usize,
    most: usize,
}

impl Need {
    fn of(lines: &[Line]) -> Self {
        let most = lines.iter().map(Line::width).max().unwrap_or(0);
        let words = lines.iter().flat_map(|line| line.text().split(' '));
        let longest = words.map(|word| word.chars().count()).max().unwrap_or(0);
        let least = longest.max(most.min(NARROWEST));
        Self { least, most }
    }
}

fn share_out(
    mut needs: Vec<(Range<usize>, Need)>,
    columns: usize,
    room: usize,
) -> Option<Vec<usize>> {
    let (mut widths, mut wanted) = (vec![1; columns], vec![1; columns]);
    // A cell that spans columns adds only what their own cells leave lacking.
    needs.sort_by_key(|(span, _)| span.len());
    for (span, need) in needs {
        for (widths, need) in [(&mut widths, need.least), (&mut wanted, need.most)] {
            let widths = &mut widths[span.clone()];
            for step in 0..need.saturating_sub(spanned(widths)) {
                widths[step % span.len()] += 1;
            }
        }
    }
    let frame = GUTTER + 1;
    for _ in 0..room.checked_sub(spanned(&widths) + frame)? {
        // One more column saves the most lines where much text is in little width.
        let cramped = (0..columns).filter(|&column| widths[column] < wanted[column]);
        match cramped.max_by_key(|&column| 10_000 * wanted[column] / widths[column].pow(2)) {
            Some(column) => widths[column] += 1,
            None => break,
        }
    }
    Some(widths)
}

struct Slot<'a> {
    cell: &'a Cell,
    columns: Range<usize>,
    last_row: usize,
    /// Those not yet drawn.
    lines: vec::IntoIter<Line>,
}

struct Grid<'a> {
    slots: Vec<Slot<'a>>,
    /// For each row, the slot that covers each column.
    rows: Vec<Vec<Option<usize>>>,
    columns: usize,
}

impl<'a> Grid<'a> {
    /// Gives `None` if the table has more than `most` columns, or too many rows.
    fn of(table: &'a Table, most: usize) -> Option<Self> {
        let rows: Vec<&Vec<Cell>> = table.rows.iter().filter(|row| !row.is_empty()).collect();
        if rows.len() > MOST_LINES {
            return None;
        }
        // Authors span more columns than there are to mean all of them.
        let widest = rows.iter().map(|row| row.len()).max()?;
        let (mut slots, mut covered) = (Vec::<Slot<'_>>::new(), Vec::new());
        let mut owners: Vec<Option<usize>> = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            for owner in &mut owners {
                owner.take_if(|&mut slot| slots[slot].last_row < index);
            }
            let mut start = 0;
            for cell in *row {
                let is_free = |column: &usize| owners.get(*column).is_none_or(Option::is_none);
                start = (start..most).find(is_free)?;
                let span = (start..most).take(widest.min(cell.columns.into()));
                let end = start + span.take_while(is_free).count();
                owners.resize(owners.len().max(end), None);
                owners[start..end].fill(Some(slots.len()));
                slots.push(Slot {
                    cell,
                    columns: start..end,
                    last_row: rows.len().min(index + usize::from(cell.rows)) - 1,
                    lines: vec::IntoIter::default(),
                });
            }
            covered.push(owners.clone());
        }
        let columns = slots.iter().map(|slot| slot.columns.start + 1).max()?;
        for slot in &mut slots {
            slot.columns.end = slot.columns.end.min(columns);
        }
        covered.iter_mut().for_each(|row| row.resize(columns, None));
        Some(Self {
            slots,
            rows: covered,
            columns,
        })
    }

    fn draw(mut self, widths: &[usize], strokes: Option<Strokes>) -> Vec<Line> {
        // Where each row is one line, lines between them would only stretch the table.
        let is_tall = |slot: &Slot<'_>| slot.lines.len() > 1 || slot.cell.rows > 1;
        let has_tall_rows = self.slots.iter().any(is_tall);
        let mut lines = Vec::new();
        for row in 0..=self.rows.len() {
            let is_edge = row == 0 || row == self.rows.len();
            if let Some(strokes) = strokes
                && (is_edge || has_tall_rows || self.is_head(row - 1))
            {
                lines.push(self.rule_above(row, widths, strokes));
            }
            let Some(owners) = self.rows.get(row) else {
                break;
            };
            let slots = owners.iter().flatten().map(|&slot| &self.slots[slot]);
            let ending = slots.filter(|slot| slot.last_row == row);
            let height = ending.map(|slot| slot.lines.len()).max().unwrap_or(1);
            for _ in 0..height {
                lines.push(self.next_line(row, widths, strokes));
            }
        }
        lines.iter_mut().skip(1).for_each(|l| l.runs_on = true);
        lines
    }

    fn is_head(&self, row: usize) -> bool {
        let cells = self.rows[row].iter().flatten();
        let mut cells = cells.map(|&slot| self.slots[slot].cell);
        cells.all(|cell| cell.header || cell.blocks.is_empty())
    }

    fn next_line(&mut self, row: usize, widths: &[usize], strokes: Option<Strokes>) -> Line {
        let bar = strokes.map_or(" ", |strokes| strokes.joint([true, true, false, false]));
        let (mut line, mut column) = (Line::of(bar, Look::Dim), 0);
        while column < self.columns {
            let slot = self.rows[row][column].map(|slot| &mut self.slots[slot]);
            let end = slot.as_ref().map_or(column + 1, |slot| slot.columns.end);
            let stop = line.width() + spanned(&widths[column..end]) + 2;
            line.push(" ", Look::Plain);
            if let Some(text) = slot.and_then(|slot| slot.lines.next()) {
                line.append(&text);
            }
            line.pad_to(stop);
            line.push(bar, Look::Dim);
            column = end;
        }
        line
    }

    fn rule_above(&self, row: usize, widths: &[usize], strokes: Strokes) -> Line {
        let above = row.checked_sub(1).map(|above| &self.rows[above]);
        let below = self.rows.get(row);
        let owner = |row: Option<&Vec<Option<usize>>>, column: usize| *row?.get(column)?;
        let is_ruled = |column: usize| {
            let upper = owner(above, column);
            column < self.columns && (upper.is_none() || upper != owner(below, column))
        };
        let is_parted = |row: Option<&Vec<Option<usize>>>, column: usize| {
            let right = owner(row, column);
            row.is_some() && (column == 0 || right.is_none() || right != owner(row, column - 1))
        };
        let mut rule = String::new();
        for column in 0..=self.columns {
            let (up, down) = (is_parted(above, column), is_parted(below, column));
            let (left, right) = (column > 0 && is_ruled(column - 1), is_ruled(column));
            rule += strokes.joint([up, down, left, right]);
            let len = widths.get(column).map_or(0, |width| width + 2);
            rule += &strokes.joint([false, false, right, right]).repeat(len);
        }
        Line::of(&rule, Look::Dim)
    }
}
