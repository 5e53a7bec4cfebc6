//! Blocks laid out as lines of a fixed width.

use std::mem;

use bytes_util::Budget;

use super::{
    line::{Line, Look},
    paragraph,
    table::{self, Strokes},
};
use crate::{
    Result,
    export::bare,
    fit::tables::as_rows,
    model::{
        Align, Block, Cell, Group, Layout, Length, List, LossKind, Losses, Paragraph, Role, Table,
    },
};

const QUOTE_INDENT: &str = "    ";
/// How far the rest of a line of verse hangs in.
const TURNOVER: usize = 4;

/// What the lines are for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Screen,
    /// A cell has no room for margins.
    Cell,
    /// The width that a cell needs, to which alignment must not add.
    Measure,
}

pub(super) struct Page<'a> {
    lines: Vec<Line>,
    purpose: Purpose,
    width: usize,
    margin: usize,
    look: Look,
    /// The labels and anchors that the next line starts with.
    pending: Line,
    /// The blank lines that are due before it.
    gap: usize,
    /// Whether it starts an item, and so takes no blank lines of its own.
    starts_item: bool,
    strokes: Strokes,
    budget: &'a mut Budget,
    losses: &'a mut Losses,
}

impl<'a> Page<'a> {
    pub(super) fn new(strokes: Strokes, budget: &'a mut Budget, losses: &'a mut Losses) -> Self {
        Self {
            lines: Vec::new(),
            purpose: Purpose::Screen,
            width: amb::LINE_WIDTH,
            margin: 0,
            look: Look::Plain,
            pending: Line::default(),
            gap: 0,
            starts_item: false,
            strokes,
            budget,
            losses,
        }
    }

    /// Lays out a section, and gives the number of its first line.
    pub(super) fn section(&mut self, blocks: &[Block]) -> Result<usize> {
        let start = self.lines.len();
        self.leave(2);
        self.blocks(blocks)?;
        let blank = self.lines[start..].iter().take_while(|l| l.is_blank());
        Ok(start + blank.count())
    }

    pub(super) fn finish(mut self) -> Vec<Line> {
        if self.lines.is_empty() {
            self.lines.push(Line::default());
        }
        if let Some(last) = self.lines.last_mut() {
            self.pending.anchors().for_each(|anchor| last.mark(anchor));
        }
        self.lines
    }

    fn room(&self) -> usize {
        self.width - self.margin
    }

    fn leave(&mut self, blank_lines: usize) {
        if !self.starts_item {
            self.gap = self.gap.max(blank_lines);
        }
    }

    /// Adds a line that starts at `column`, or as far left of that as it needs.
    fn put(&mut self, line: &Line, column: usize) -> Result<()> {
        let column = column.min(self.width.saturating_sub(line.width()));
        if self.pending.width() > column && !line.is_blank() {
            self.put(&Line::default(), 0)?;
        }
        let gap = mem::take(&mut self.gap);
        if !self.lines.is_empty() {
            self.lines.extend((0..gap).map(|_| Line::default()));
        }
        let mut row = mem::take(&mut self.pending);
        if !line.is_blank() {
            row.pad_to(column);
        }
        row.append(line);
        (row.runs_on, self.starts_item) = (line.runs_on, false);
        self.budget.spend(row.weight() + gap * size_of::<Line>())?;
        self.lines.push(row);
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<()> {
        blocks.iter().try_for_each(|block| {
            self.leave(bare::blank_lines_above(block));
            self.block(block)
        })
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph),
            Block::Rule(rule) => {
                let room = self.room();
                let len = match (self.purpose, rule.width) {
                    (Purpose::Measure, _) => 1,
                    (_, Some(width)) => columns(width, room).clamp(1, room as isize) as usize,
                    (_, None) => room,
                };
                let line = Line::of(&self.strokes.rule(len), Look::Dim);
                let shift = self.shift(rule.align.or(Some(Align::Center)), room - len);
                self.put(&line, self.margin + shift)
            }
            Block::PageBreak => Ok(()),
            Block::Group(Group::Running, blocks) => {
                let look = mem::replace(&mut self.look, Look::Dim);
                self.blocks(blocks)?;
                self.look = look;
                Ok(())
            }
            Block::Group(_, blocks) => self.indented(QUOTE_INDENT, |page| page.blocks(blocks)),
            Block::List(list) => self.list(list),
            Block::Table(table) => self.table(table),
        }
    }

    /// Lays out `body` behind `label`. Once half the width is margin, nothing is indented further.
    fn indented(&mut self, label: &str, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (margin, mark) = (self.margin, label.trim());
        let has_room = 2 * (margin + label.len()) <= self.width;
        if has_room {
            self.margin += label.len();
        }
        if !mark.is_empty() {
            if has_room {
                self.pending.pad_to(margin);
                self.pending.push(label.trim_end(), Look::Plain);
            } else {
                self.put(&Line::of(mark, Look::Plain), margin)?;
            }
            self.starts_item = true;
        }
        body(self)?;
        if !mark.is_empty() && self.pending.width() > 0 {
            self.put(&Line::default(), 0)?;
        }
        self.starts_item &= mark.is_empty();
        self.margin = margin;
        Ok(())
    }

    fn list(&mut self, list: &List) -> Result<()> {
        let is_close = bare::is_close(list, 2 * self.width);
        let labels = list.labels("*").take(list.items.len());
        let inset = 2 * usize::from(self.margin == 0 && self.purpose == Purpose::Screen);
        let width = inset + labels.map(|label| label.len()).max().unwrap_or(0);
        for (item, label) in list.items.iter().zip(list.labels("*")) {
            self.leave(usize::from(!is_close));
            self.indented(&format!("{label:>width$} "), |page| {
                if is_close {
                    item.iter().try_for_each(|block| page.block(block))
                } else {
                    page.blocks(item)
                }
            })?;
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Paragraph) -> Result<()> {
        let tab_room = match self.purpose {
            Purpose::Screen => self.room(),
            _ => 0,
        };
        self.budget.spend(paragraph::most_padding(paragraph))?;
        let lines = paragraph::lines(paragraph, self.look, tab_room, self.losses);
        if lines.iter().all(Line::is_blank) {
            for anchor in lines.iter().flat_map(Line::anchors) {
                self.pending.mark(anchor);
            }
            return Ok(());
        }
        match paragraph.role {
            Role::Preformatted => self.preformatted(&lines, paragraph.layout.left),
            Role::Heading(level) => self.heading(&lines, level, paragraph.layout.align),
            _ => self.filled(&lines, paragraph.layout).map(drop),
        }
    }

    /// Gives up as much of the margin as the widest line needs, so that columns stay in line.
    fn preformatted(&mut self, lines: &[Line], left: Option<Length>) -> Result<()> {
        let width = |line: &Line| line.text().trim_end().chars().count();
        let widest = lines.iter().map(width).max().unwrap_or(0);
        let margin = self.margin + self.inset(left).max(0) as usize;
        let column = margin.min(self.width.saturating_sub(widest));
        if widest > self.width {
            let example = "a preformatted line is wider than the screen, and was wrapped";
            self.losses.add(LossKind::Formatting, example);
        }
        for line in lines {
            let spaces = line.text().bytes().take_while(|&b| b == b' ').count();
            let hang = spaces.min(self.width / 2);
            for row in line.wrap(self.width, self.width - hang, self.width) {
                self.put(&row, if row.runs_on { hang } else { column })?;
            }
        }
        Ok(())
    }

    /// All headings have one colour, so a line beneath tells the upper two levels apart.
    fn heading(&mut self, lines: &[Line], level: u8, align: Option<Align>) -> Result<()> {
        let layout = Layout {
            align,
            ..Layout::default()
        };
        let widest = self.filled(lines, layout)?;
        let is_flush = !matches!(align, Some(Align::Center | Align::Right));
        let stroke = match level {
            1 if is_flush => self.strokes.double_rule(widest),
            2 if is_flush => self.strokes.rule(widest),
            _ => return Ok(()),
        };
        let mut underline = Line::of(&stroke, Look::Dim);
        underline.runs_on = true;
        self.put(&underline, self.margin)
    }

    /// Wraps each line between the margins, and gives the width of the widest row.
    fn filled(&mut self, lines: &[Line], layout: Layout) -> Result<usize> {
        let room = self.room();
        let within = |columns: isize, most: usize| columns.clamp(0, most as isize) as usize;
        let left = within(self.inset(layout.left), room / 3);
        let first = within(left as isize + self.inset(layout.indent), room / 2);
        let end = room - within(self.inset(layout.right), room / 6);
        let is_verse = lines.len() > 1 && lines.iter().all(|line| 2 * line.width() < 3 * end);
        let rest = match layout.align {
            Some(Align::Center | Align::Right) => left,
            _ if is_verse => (left + TURNOVER).min(end / 2),
            _ => left,
        };
        let mut widest = 0;
        for (index, line) in lines.iter().enumerate() {
            // In verse, a hanging indent is meant for each line.
            let start = if index == 0 { first } else { first.min(left) };
            for row in line.wrap(end - start, end - rest, self.width) {
                let indent = if row.runs_on { rest } else { start };
                let shift = self.shift(layout.align, (end - indent).saturating_sub(row.width()));
                self.put(&row, self.margin + indent + shift)?;
                widest = widest.max(row.width());
            }
        }
        Ok(widest)
    }

    /// A margin or an indent in columns.
    fn inset(&self, length: Option<Length>) -> isize {
        let length = length.filter(|_| self.purpose == Purpose::Screen);
        length.map_or(0, |length| columns(length, self.room()))
    }

    /// How much of the `spare` columns goes before a line.
    fn shift(&self, align: Option<Align>, spare: usize) -> usize {
        match align.filter(|_| self.purpose != Purpose::Measure) {
            Some(Align::Center) => spare / 2,
            Some(Align::Right) => spare,
            _ => 0,
        }
    }

    fn table(&mut self, table: &Table) -> Result<()> {
        let mut cells = table.rows.iter().flatten();
        let has_columns = table.rows.iter().any(|row| row.len() > 1);
        if !has_columns || cells.clone().any(|cell| holds_table(&cell.blocks)) {
            if has_columns {
                self.losses.add(LossKind::Table, "it holds another table");
            }
            return cells.try_for_each(|cell| self.blocks(&cell.blocks));
        }
        let (room, strokes) = (self.room(), self.strokes);
        let Some(lines) = table::draw(table, room, strokes, |cell, width| self.cell(cell, width))?
        else {
            self.losses
                .add(LossKind::Table, "it cannot be drawn in 78 columns");
            let rows = as_rows(table.clone(), room, self.budget)?;
            return self.blocks(&rows);
        };
        let widest = lines.iter().map(Line::width).max().unwrap_or(0);
        let column = self.margin + self.shift(table.align, room.saturating_sub(widest));
        lines.iter().try_for_each(|line| self.put(line, column))
    }

    /// The lines of a cell of `width` columns, or else of as many as it likes.
    fn cell(&mut self, cell: &Cell, width: Option<usize>) -> Result<Vec<Line>> {
        let mut unreported = Losses::default();
        let (purpose, losses) = match width {
            Some(_) => (Purpose::Cell, &mut *self.losses),
            None => (Purpose::Measure, &mut unreported),
        };
        let mut page = Page {
            purpose,
            width: width.unwrap_or(self.width),
            look: if cell.header { Look::Notice } else { self.look },
            ..Page::new(self.strokes, self.budget, losses)
        };
        page.blocks(&cell.blocks)?;
        Ok(page.finish())
    }
}

fn columns(length: Length, room: usize) -> isize {
    match length {
        Length::Em(ems) => 2 * isize::from(ems),
        Length::Percent(share) => isize::from(share) * room as isize / 100,
        Length::Pixels(pixels) => isize::from(pixels) / 8,
    }
}

fn holds_table(blocks: &[Block]) -> bool {
    let holds = |block: &Block| matches!(block, Block::Table(_)) || block.bodies().any(holds_table);
    blocks.iter().any(holds)
}
