//! Groups, lists and tables. Items, rows and cells need no closing: each ends the one before.

use super::Composer;
use crate::{
    Limits, Result,
    model::{Block, Cell, Group, List, Marker, Rule, Table},
};

impl Composer {
    pub(crate) fn rule(&mut self, rule: Rule) -> Result<()> {
        self.end_paragraph()?;
        self.append(Block::Rule(rule))
    }

    pub(crate) fn page_break(&mut self) -> Result<()> {
        self.end_paragraph()?;
        match self.blocks().last() {
            None | Some(Block::PageBreak) => Ok(()),
            Some(_) => self.append(Block::PageBreak),
        }
    }

    pub(crate) fn open_group(&mut self, group: Group) -> Result<()> {
        self.open(Block::Group(group, Vec::new()))
    }

    pub(crate) fn open_list(&mut self, marker: Marker, start: u32) -> Result<()> {
        self.open(Block::List(List {
            marker,
            start,
            items: Vec::new(),
        }))
    }

    pub(crate) fn open_table(&mut self, table: Table) -> Result<()> {
        self.open(Block::Table(table))
    }

    fn open(&mut self, block: Block) -> Result<()> {
        self.end_paragraph()?;
        self.open.push(block);
        self.check_depth(self.open.len())
    }

    /// The writers recurse, so the default holds even where the caller allows more.
    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        Limits::default().check_depth(depth)?;
        Ok(self.document.limits.check_depth(depth)?)
    }

    /// Closes the innermost group, list or table, and drops it if it is empty.
    pub(crate) fn close(&mut self) -> Result<()> {
        self.end_paragraph()?;
        match self.open.pop() {
            Some(block) if !block.is_hollow() => self.append(block),
            _ => Ok(()),
        }
    }

    pub(crate) fn next_item(&mut self) -> Result<()> {
        if let Some(Block::List(list)) = self.innermost_for_new_part()? {
            list.items.push(Vec::new());
        }
        Ok(())
    }

    pub(crate) fn next_row(&mut self) -> Result<()> {
        if let Some(Block::Table(table)) = self.innermost_for_new_part()? {
            table.rows.push(Vec::new());
        }
        Ok(())
    }

    pub(crate) fn next_cell(&mut self, cell: Cell) -> Result<()> {
        if let Some(Block::Table(table)) = self.innermost_for_new_part()? {
            let (columns, rows) = cell.spans_that_fit();
            last_or_new(&mut table.rows).push(Cell {
                columns,
                rows,
                ..cell
            });
        }
        Ok(())
    }

    fn innermost_for_new_part(&mut self) -> Result<Option<&mut Block>> {
        self.end_paragraph()?;
        self.spend(4 * size_of::<Cell>() + self.open.len())?;
        Ok(self.open.last_mut())
    }

    pub(super) fn append(&mut self, block: Block) -> Result<()> {
        self.spend(2 * size_of::<Block>() + self.open.len())?;
        self.blocks().push(block);
        Ok(())
    }

    /// Where the next block goes. Content before the first item or cell makes one, but content
    /// before the first row, such as a caption, goes above its table.
    pub(super) fn blocks(&mut self) -> &mut Vec<Block> {
        let has_room = |open: &&mut Block| !matches!(open, Block::Table(t) if t.rows.is_empty());
        match self.open.iter_mut().rfind(has_room) {
            Some(Block::Group(_, blocks)) => blocks,
            Some(Block::List(list)) => last_or_new(&mut list.items),
            Some(Block::Table(table)) => &mut last_or_new(last_or_new(&mut table.rows)).blocks,
            _ => &mut self.body,
        }
    }
}

fn last_or_new<T: Default>(items: &mut Vec<T>) -> &mut T {
    let last = items.len().saturating_sub(1);
    items.resize_with(last + 1, T::default);
    &mut items[last]
}
