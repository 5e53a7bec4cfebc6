//! Sets the cells of tables and lists side by side.

use alloc::{vec, vec::Vec};

use super::{
    band::{Area, Band, Mark, Piece, stacked_height, text_span},
    draft::{Grid, GridCell},
    galley::Setter,
    grid::MARKER_WIDTH,
};
use crate::records::{Alignment, Line};

impl Setter<'_> {
    pub(super) fn grid(&mut self, grid: &Grid, area: Area, pieces: &mut Vec<Piece>) {
        let code = grid.offset..grid.offset + 1;
        pieces.push(Piece::Band(Band::line(area, 0, code, true)));
        let record = &grid.record;
        let area = area.narrowed(record.width, record.alignment);
        pieces.extend(self.set(&grid.caption, area));

        let is_list = record.alignment == Alignment::TOP;
        let padding = i32::from(record.cell_padding.max(1)) + i32::from(record.border.max(0));
        let edges = match is_list {
            true => vec![0, i32::from(MARKER_WIDTH).min(area.width / 2), area.width],
            false => self.edges(grid, area.width, padding),
        };
        for row in &grid.rows {
            let mut cells = Vec::new();
            for cell in row {
                let area = area.inset(
                    edges[cell.columns.start],
                    area.width - edges[cell.columns.end],
                );
                let inner = area.inset(padding, padding);
                let mut content = self.set(&cell.blocks, inner);
                if content.is_empty() {
                    let font = self.font(&self.draft.styles[0]);
                    let height = self.metrics.line_height(font).into();
                    content.push(Piece::Band(Band::line(
                        inner,
                        height,
                        cell.text.end..cell.text.end,
                        true,
                    )));
                }
                cells.push((cell, area, content));
            }
            // Only an item's first line has to stay beside its marker.
            let rest = match cells.last_mut() {
                Some((_, _, content)) if is_list => content.split_off(1),
                _ => Vec::new(),
            };
            self.row(cells, padding, record.border > 0, pieces);
            pieces.extend(rest);
        }
    }

    /// Where each column starts, and the last one ends. Each gets room for its longest word, or if
    /// that is too much, an equal share at most. The rest goes to those whose lines would be wrapped.
    fn edges(&self, grid: &Grid, width: i32, padding: i32) -> Vec<i32> {
        let cells = || grid.rows.iter().flatten();
        let count = cells().map(|cell| cell.columns.end).max().unwrap_or(1);
        let mut longest = vec![[1; 2]; count];
        for cell in cells().filter(|cell| cell.columns.len() == 1) {
            let [word, line] = self.longest_word_and_line(cell.text.clone(), width);
            let so_far = &mut longest[cell.columns.start];
            *so_far = [so_far[0].max(word), so_far[1].max(line)];
        }
        let padded = |len: i32, most: i32| (len + 2 * padding).min(most);
        let words: i32 = longest.iter().map(|&[word, _]| padded(word, width)).sum();
        let share = width / if words > width { count as i32 } else { 1 };
        let needs: Vec<_> = longest
            .into_iter()
            .map(|[word, line]| [padded(word, share), padded(line, width)])
            .collect();
        let [least, most] = [0, 1].map(|at| needs.iter().map(|need| need[at]).sum::<i32>());

        let mut sums = [0; 2];
        let edges = needs.iter().map(|[word, line]| {
            sums = [sums[0] + word, sums[1] + line];
            match most <= width {
                true => sums[1] * width / most,
                false => sums[0] + (sums[1] - sums[0]) * (width - least) / (most - least),
            }
        });
        [0].into_iter().chain(edges).collect()
    }

    /// Sets cells side by side, or one below the other if no page could hold them so.
    fn row(
        &self,
        cells: Vec<(&GridCell, Area, Vec<Piece>)>,
        padding: i32,
        has_border: bool,
        pieces: &mut Vec<Piece>,
    ) {
        let bands = || {
            cells
                .iter()
                .flat_map(|(.., content)| content)
                .map(Piece::as_band)
        };
        let span = text_span(bands().flatten());
        let heights = cells
            .iter()
            .map(|(.., content)| stacked_height(content.iter().filter_map(Piece::as_band)));
        let height = heights.max().unwrap_or(0).saturating_add(2 * padding);
        if height > self.room()
            || span > Line::MAX_OFFSET.into()
            || bands().any(|band| band.is_none())
        {
            pieces.extend(cells.into_iter().flat_map(|(.., content)| content));
            return;
        }

        let mut row = Band {
            height,
            ..Band::default()
        };
        for (cell, area, content) in cells {
            let area = Area { height, ..area };
            row.marks
                .extend(has_border.then_some((area, Mark::Border(None))));
            row.marks.extend(
                cell.background
                    .map(|color| (area, Mark::Border(Some(color)))),
            );
            let mut top = padding;
            for (at, band) in (0..).zip(content.into_iter().filter_map(Piece::into_band)) {
                let band_top = top + band.gap * at.min(1);
                top = band_top + band.height;
                row.absorb(band, band_top);
            }
        }
        pieces.push(Piece::Band(row));
    }
}
