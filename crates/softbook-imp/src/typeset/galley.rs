//! Sets the text into lines, as one endless page.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    Font, Metrics,
    band::{Area, Band, Mark, Piece, stacked_height},
    draft::{Block, Draft},
};
use crate::{
    Device, Zoom,
    content::Stored,
    records::{Alignment, Style},
    text::code,
};

/// The space above a paragraph in real books.
const PARAGRAPH_GAP: i32 = 12;
const RULE_MARGINS: i32 = 6;

pub(super) struct Setter<'s> {
    pub(super) draft: &'s Draft,
    pub(super) metrics: &'s dyn Metrics,
    pub(super) device: Device,
    pub(super) zoom: Zoom,
    /// The heights of the running header and footer in force.
    pub(super) running: [i32; 2],
}

/// As much of a paragraph as fits on one line.
#[derive(Clone, Copy)]
struct Fit {
    end: usize,
    next: usize,
    width: i32,
    height: i32,
}

impl Setter<'_> {
    pub(super) fn set(&mut self, blocks: &[Block], area: Area) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for block in blocks {
            match block {
                Block::Paragraph(text) => self.paragraph(text.clone(), area, &mut pieces),
                Block::Rule(index) => {
                    let rule = &self.draft.rules[*index];
                    let area = area.narrowed(rule.width, rule.alignment);
                    let height = (i32::from(rule.thickness) + RULE_MARGINS).min(self.room());
                    let text = rule.offset as usize..rule.offset as usize + 1;
                    pieces.push(Piece::Band(Band::line(area, height, text, true)));
                }
                Block::PageBreak => pieces.push(Piece::PageBreak),
                Block::Grid(grid) => self.grid(grid, area, &mut pieces),
                Block::Running {
                    is_footer,
                    start,
                    blocks,
                } => {
                    let screen = Area::screen(self.device);
                    let set = self.set(blocks, screen).into_iter();
                    let mut bands: Vec<_> = set.filter_map(Piece::into_band).collect();
                    if bands.is_empty() {
                        bands.push(Band::line(screen, 0, *start..*start, true));
                    }
                    self.running[usize::from(*is_footer)] = stacked_height(&bands);
                    pieces.push(Piece::Running {
                        is_footer: *is_footer,
                        bands,
                    });
                }
            }
        }
        pieces
    }

    /// The height of a page between its running header and footer.
    pub(super) fn room(&self) -> i32 {
        let screen = Area::screen(self.device).height;
        self.running
            .into_iter()
            .fold(screen, i32::saturating_sub)
            .max(1)
    }

    pub(super) fn font(&self, style: &Style) -> Font {
        Font {
            device: self.device,
            zoom: self.zoom,
            family: Stored::from_stored(style.typeface),
            size: style.size as u8,
            bold: style.emphasis & Style::BOLD != 0,
            italic: style.emphasis & Style::ITALIC != 0,
        }
    }

    fn paragraph(&self, text: Range<usize>, area: Area, pieces: &mut Vec<Piece>) {
        let style = self.draft.style_of(self.draft.run_at(text.start));
        let mut gap = match style.margin_top {
            _ if self.draft.text[text.start] != code::BLOCK => 0,
            ..0 => PARAGRAPH_GAP,
            margin => margin.into(),
        };
        let (mut start, mut left) = (text.start, style.indent);
        while start < text.end {
            let area = area.inset(left.into(), style.margin_right.into());
            let fit = self.fit(start..text.end, area.width);
            let is_last = fit.next >= text.end || self.draft.text[fit.end] == code::LINE_BREAK;
            let mut band = Band::line(area, fit.height, start..fit.end, is_last);
            self.place_images(
                start..fit.end,
                area,
                area.aligned(fit.width, style.alignment),
                &mut band,
            );
            pieces.push(Piece::Band(Band { gap, ..band }));
            (start, left, gap) = (fit.next, style.margin_left, 0);
        }
    }

    /// The width and height of each byte in `text`, on a line that is `line_width` wide.
    fn sizes(
        &self,
        text: Range<usize>,
        line_width: i32,
    ) -> impl Iterator<Item = (usize, i32, i32)> {
        let draft = self.draft;
        let measure = move |run| {
            let font = self.font(draft.style_of(run));
            (run, font, i32::from(self.metrics.line_height(font)))
        };
        let (mut run, mut font, mut height) = measure(draft.run_at(text.start));
        text.map(move |at| {
            let next = draft.runs.get(run + 1);
            if next.is_some_and(|next| next.offset as usize == at) {
                (run, font, height) = measure(run + 1);
            }
            let advance = |character| i32::from(self.metrics.advance(font, character));
            match draft.text[at] {
                code::NO_BREAK_SPACE => (at, advance(b' '), height),
                byte if code::is_character(byte) => (at, advance(byte), height),
                byte if code::is_image(byte) => {
                    let image = &draft.images[self.image_at(at)];
                    let [width, height] = [image.width, image.height].map(i32::from);
                    let [width, height] = shrink([width, height], line_width);
                    let [height, width] = shrink([height, width], self.room());
                    (at, width, height)
                }
                _ => (at, 0, height),
            }
        })
    }

    /// The widths that a cell needs to keep its words whole, and its lines. Neither passes `most`.
    pub(super) fn longest_word_and_line(&self, text: Range<usize>, most: i32) -> [i32; 2] {
        let (mut open, mut longest) = ([0; 2], [0; 2]);
        for (at, width, _) in self.sizes(text, most) {
            let [word, line] = open.map(|so_far| most.min(so_far + width));
            open = match self.draft.text[at] {
                byte if byte == code::LINE_BREAK || code::ends_paragraph(byte) => [0; 2],
                b' ' => [0, line],
                _ => [word, line],
            };
            longest = [longest[0].max(open[0]), longest[1].max(open[1])];
        }
        longest
    }

    fn image_at(&self, offset: usize) -> usize {
        self.draft
            .images
            .partition_point(|image| (image.offset as usize) < offset)
    }

    fn fit(&self, text: Range<usize>, line_width: i32) -> Fit {
        let start = text.start;
        let mut fit = Fit {
            end: start,
            next: start,
            width: 0,
            height: 0,
        };
        let mut last_break = None;
        for (at, width, height) in self.sizes(text, line_width) {
            let byte = self.draft.text[at];
            let breaking = Fit {
                next: at + 1,
                height: fit.height.max(height),
                ..fit
            };
            match byte {
                code::LINE_BREAK => return breaking,
                b' ' if at > start => last_break = Some(breaking),
                _ if is_after_dash(&self.draft.text[start..=at]) => last_break = Some(fit),
                _ => {}
            }
            let is_full = fit.width > 0 && fit.width + width > line_width;
            if is_full || at - start == usize::from(u8::MAX) {
                return last_break.unwrap_or(fit);
            }
            fit = Fit {
                end: at + 1,
                width: fit.width + width,
                ..breaking
            };
            // Text does not flow around a floating image here, but starts below it.
            if byte == code::FLOATING_IMAGE {
                break;
            }
        }
        fit
    }

    fn place_images(&self, text: Range<usize>, line: Area, mut left: i32, band: &mut Band) {
        let bytes = &self.draft.text[text.clone()];
        if !bytes.iter().any(|&byte| code::is_image(byte)) {
            return;
        }
        for (at, width, height) in self.sizes(text, line.width) {
            if code::is_image(self.draft.text[at]) {
                let index = self.image_at(at);
                let (left, top) = match self.draft.images[index].alignment {
                    Alignment::RIGHT => (line.aligned(width, Alignment::RIGHT), 0),
                    Alignment::BOTTOM => (left, band.height - height),
                    Alignment::MIDDLE => (left, (band.height - height) / 2),
                    _ => (left, 0),
                };
                band.marks.push((
                    Area {
                        left,
                        top,
                        width,
                        height,
                    },
                    Mark::Image(index),
                ));
            }
            left += width;
        }
    }
}

/// Whether the last of these bytes is a letter that a hyphen or a dash joins to the word before.
fn is_after_dash(line: &[u8]) -> bool {
    const EM_DASH: u8 = 0xD1;
    matches!(line, [.., before, b'-' | EM_DASH, letter] if *before > b' ' && letter.is_ascii_alphabetic())
}

/// Scales a size down until its first side is at most `most`.
fn shrink([side, other]: [i32; 2], most: i32) -> [i32; 2] {
    if side <= most {
        return [side, other];
    }
    [most, (other * most / side).max(1)]
}
