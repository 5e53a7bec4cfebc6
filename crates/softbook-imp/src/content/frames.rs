//! Tables, lists, headers and footers: the ranges of the text that hold paragraphs.
//!
//! Each becomes a frame, which is a list of marks. Its parts leave no gap between them, so every
//! byte of the text falls where a paragraph may stand, whatever the records say.

use alloc::{
    collections::{BTreeSet, VecDeque},
    string::String,
    vec::Vec,
};
use core::{cmp::Reverse, iter::Peekable};

use super::{
    Align, Cell, Color, Length, ListKind, MAX_MARKER_LEN, Stored, Table, Tag, TagEnd,
    VerticalAlign,
    loader::{self, Loader},
    runs::Runs,
};
use crate::{
    Fault, Kind, Place, ResourceId, Result,
    records::{self, Alignment, Field},
    text::code,
};

/// The most that HTML allows.
const MAX_COLUMN_SPAN: u16 = 1000;

#[derive(Clone, Debug)]
pub(super) enum Action {
    Open(Tag),
    Close(TagEnd),
    /// Passes over the marker of a list's item.
    SkipTo(usize),
}

/// What happens before the byte at an offset.
pub(super) type Mark = (usize, Action);

/// Never empty, and in ascending order.
type Frame = Vec<Mark>;

/// A cell that lies within the text and after the cell before it.
struct PlacedCell {
    record: records::Cell,
    /// Past the control code that closes it.
    end: usize,
}

/// The marks of all frames, in an order that nests.
pub(super) fn load(loader: &mut Loader<'_>, runs: &Runs) -> Result<VecDeque<Mark>> {
    let mut frames = running_frames(loader)?;
    let mut tables = Tables {
        loader,
        runs,
        used: BTreeSet::new(),
    };
    for table in tables.loader.all(Kind::TABLES)? {
        if let Some(frame) = tables.frame(&table)? {
            tables.loader.keep(&mut frames, frame)?;
        }
    }
    nest(loader, frames)
}

/// The pairs of control codes around running headers and footers.
fn running_frames(loader: &mut Loader<'_>) -> Result<Vec<Frame>> {
    let mut frames = Vec::new();
    let mut open: Option<(usize, u8)> = None;
    let bytes = loader.text.iter().copied().enumerate();
    let codes =
        bytes.filter(|(_, byte)| matches!(*byte, code::HEADER | code::FOOTER | code::PAGE_BREAK));
    // A pair never spans a page break, so a lost code cannot hide the rest of the book.
    for (offset, byte) in codes.chain([(loader.text.len(), code::PAGE_BREAK)]) {
        match open.take() {
            Some((start, opener)) if opener == byte => {
                let tag = if byte == code::HEADER {
                    Tag::Header
                } else {
                    Tag::Footer
                };
                let mut frame = Vec::with_capacity(2);
                let close = Action::Close(tag.to_end());
                loader.keep(&mut frame, (start, Action::Open(tag)))?;
                loader.keep(&mut frame, (offset + 1, close))?;
                loader.keep(&mut frames, frame)?;
                continue;
            }
            Some(_) => {
                let fault = Fault::Malformed("a running header or footer is not closed");
                loader.report.warning(Place::Text, fault);
            }
            None => {}
        }
        open = (byte != code::PAGE_BREAK).then_some((offset, byte));
    }
    Ok(frames)
}

/// Merges frames, and leaves out any that does not lie within one part of another.
fn nest(loader: &mut Loader<'_>, mut frames: Vec<Frame>) -> Result<VecDeque<Mark>> {
    let bounds = |frame: &Frame| (frame[0].0, Reverse(frame[frame.len() - 1].0));
    frames.sort_by_key(bounds);
    let mut marks = VecDeque::new();
    let mut open: Vec<Peekable<alloc::vec::IntoIter<Mark>>> = Vec::new();
    for frame in frames {
        let (start, Reverse(end)) = bounds(&frame);
        let mut room = usize::MAX;
        while let Some(outer) = open.last_mut() {
            marks.extend(core::iter::from_fn(|| {
                outer.next_if(|mark| mark.0 <= start)
            }));
            if let Some(next) = outer.peek() {
                room = next.0;
                break;
            }
            open.pop();
        }
        if end > room {
            loader.report.error(Kind::TABLES, Fault::Overlap(start));
            continue;
        }
        open.push(frame.into_iter().peekable());
        loader.book.limits.check_depth(open.len())?;
    }
    marks.extend(open.into_iter().rev().flatten());
    Ok(marks)
}

struct Tables<'t, 'l> {
    loader: &'t mut Loader<'l>,
    runs: &'t Runs,
    used: BTreeSet<ResourceId>,
}

impl Tables<'_, '_> {
    fn frame(&mut self, table: &records::Table) -> Result<Option<Frame>> {
        let rows = self.rows(table)?;
        let Some(first) = rows.first() else {
            return Ok(None);
        };
        let start = first[0].record.offset as usize;
        let mut frame = Vec::new();
        match self.markers(table, &rows) {
            Some(markers) => self.list(&mut frame, start, &rows, markers)?,
            None => self.table(&mut frame, start, &rows, table)?,
        }
        Ok(Some(frame))
    }

    /// Rows and cells hold offsets, so two tables cannot rightly share them.
    fn unshared<T: Field>(&mut self, kind: Kind, reference: i32) -> Result<Vec<T>> {
        let id = kind.id(reference as u16);
        if self.used.insert(id) {
            return self.loader.one(id);
        }
        let fault = Fault::Malformed("it is used more than once");
        self.loader.report.error(id, fault);
        Ok(Vec::new())
    }

    /// The rows that have a usable cell.
    fn rows(&mut self, table: &records::Table) -> Result<Vec<Vec<PlacedCell>>> {
        let mut rows = Vec::new();
        let mut previous_end = 0;
        for row in self.unshared::<records::Row>(Kind::ROWS, table.rows_id)? {
            self.loader.within_text(Kind::ROWS, row.offset);
            let mut cells = Vec::new();
            for mut record in self.unshared::<records::Cell>(Kind::CELLS, row.cells_id)? {
                let end = record.offset.saturating_add(record.len);
                let Some(end) = self.loader.within_text(Kind::CELLS, end) else {
                    continue;
                };
                if (record.offset as usize) < previous_end {
                    let fault = Fault::Overlap(record.offset as usize);
                    self.loader.report.error(Kind::CELLS, fault);
                    continue;
                }
                let is_closed = self.loader.text.get(end) == Some(&code::CELL_END);
                previous_end = end + usize::from(is_closed);
                if record.vertical_alignment == Alignment::MIDDLE {
                    record.vertical_alignment = row.vertical_alignment;
                }
                let end = previous_end;
                self.loader.keep(&mut cells, PlacedCell { record, end })?;
            }
            if !cells.is_empty() {
                rows.push(cells);
            }
        }
        Ok(rows)
    }

    /// The marker of each row, if the table is a list and nothing else is in its first column.
    fn markers(&self, table: &records::Table, rows: &[Vec<PlacedCell>]) -> Option<Vec<String>> {
        if table.alignment != Alignment::TOP {
            return None;
        }
        let mut start = rows[0][0].record.offset as usize;
        let marker = |row: &Vec<PlacedCell>| {
            let [marker, item] = &row[..] else {
                return None;
            };
            let bytes = &self.loader.text[core::mem::replace(&mut start, item.end)..marker.end];
            let bytes = bytes.strip_suffix(&[code::CELL_END]).unwrap_or(bytes);
            let is_plain = || bytes.iter().all(|&byte| code::is_character(byte));
            (bytes.len() <= MAX_MARKER_LEN && is_plain()).then(|| {
                loader::decode(bytes, self.loader.book.encoding())
                    .trim()
                    .into()
            })
        };
        rows.iter().map(marker).collect()
    }

    fn list(
        &mut self,
        frame: &mut Frame,
        mut offset: usize,
        rows: &[Vec<PlacedCell>],
        markers: Vec<String>,
    ) -> Result<()> {
        let mut mark = |offset, action| self.loader.keep(frame, (offset, action));
        let (kind, start) = ListKind::of(&markers[0], markers.get(1).map(String::as_str));
        mark(offset, Action::Open(Tag::List { kind, start }))?;
        for (row, marker) in rows.iter().zip(markers) {
            mark(offset, Action::Open(Tag::Item { marker }))?;
            mark(offset, Action::SkipTo(row[0].end))?;
            offset = row[1].end;
            mark(offset, Action::Close(TagEnd::Item))?;
        }
        mark(offset, Action::Close(TagEnd::List))
    }

    fn table(
        &mut self,
        frame: &mut Frame,
        mut offset: usize,
        rows: &[Vec<PlacedCell>],
        table: &records::Table,
    ) -> Result<()> {
        let (text, runs) = (self.loader.text, self.runs);
        let caption = caption_start(text, table, offset);
        let start = caption.unwrap_or(offset);
        let align = |stored: Alignment, styled_at: usize| {
            Option::<Align>::from_stored(stored)
                .or_else(|| Stored::from_stored(runs.at(styled_at).alignment))
        };

        let mut mark = |offset, action| self.loader.keep(frame, (offset, action));
        let tag = Tag::Table(Table {
            align: align(table.alignment, start.saturating_sub(1)),
            width: Length::from_extent(table.width),
            border: table.border.try_into().unwrap_or(0),
            cell_spacing: table.cell_spacing.try_into().ok(),
            cell_padding: table.cell_padding.try_into().ok(),
        });
        mark(start, Action::Open(tag))?;
        if caption.is_some() {
            mark(start, Action::Open(Tag::Caption))?;
            mark(offset, Action::Close(TagEnd::Caption))?;
        }
        for (index, row) in rows.iter().enumerate() {
            let rows_left = u16::try_from(rows.len() - index).unwrap_or(u16::MAX);
            mark(offset, Action::Open(Tag::Row))?;
            for PlacedCell { record, end } in row {
                let [unset, background @ ..] = record.background.to_be_bytes();
                let cell = Cell {
                    header: record.header != 0,
                    row_span: record.row_span.clamp(1, rows_left),
                    column_span: record.column_span.clamp(1, MAX_COLUMN_SPAN),
                    align: match table.alignment {
                        // The cells of a list all say "right", and only its markers mean it.
                        Alignment::TOP => None,
                        _ => align(record.alignment, record.offset as usize),
                    },
                    vertical_align: VerticalAlign::from_stored(record.vertical_alignment),
                    width: Length::from_extent(record.width),
                    height: Length::from_extent(record.height),
                    background: (unset == 0).then_some(Color(background)),
                };
                mark(offset, Action::Open(Tag::Cell(cell)))?;
                offset = *end;
                mark(offset, Action::Close(TagEnd::Cell))?;
            }
            mark(offset, Action::Close(TagEnd::Row))?;
        }
        mark(offset, Action::Close(TagEnd::Table))
    }
}

/// A caption anywhere but between the table's code and its first cell stays a paragraph.
fn caption_start(text: &[u8], table: &records::Table, first_cell: usize) -> Option<usize> {
    // The description has a flag of 1 where others have the offset. The length then tells the start,
    // with or without a code that ends the caption.
    let by_length = [0, 1]
        .into_iter()
        .filter(|_| table.caption_offset == 1)
        .filter_map(|code| {
            first_cell
                .checked_sub(table.caption_len as usize)?
                .checked_sub(code)
        });
    let follows_code = |&at: &usize| (1..first_cell).contains(&at) && text[at - 1] == code::TABLE;
    by_length
        .chain([table.caption_offset as usize])
        .find(follows_code)
        .filter(|_| table.caption_len > 0)
}
