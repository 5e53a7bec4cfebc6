//! Text on its way into paragraphs: white space, lines, and the gaps between blocks.

use std::mem;

use super::css::{Spaces, value::Distance};
use crate::{
    Result,
    compose::Composer,
    model::{Layout, Length, Role},
    scan::any_window,
};

#[derive(Default)]
pub(super) struct Flow {
    /// Whether margins decide the space above a paragraph.
    keeps_gaps: bool,
    /// The widest margin since the last text, in ems.
    gap: f32,
    /// The next text starts a line.
    at_boundary: bool,
    /// The current line has content.
    in_line: bool,
    /// The spaces that stand for the margin of a piece at the start of a line.
    lead: usize,
    /// That of the current paragraph.
    layout: Layout,
    /// How many pieces of content there have been.
    pub(super) pieces: usize,
}

/// A gap of less than this many ems only keeps lines from touching.
const LEAST_GAP: f32 = 0.25;

impl Flow {
    pub(super) fn new(keeps_gaps: bool) -> Self {
        Self {
            keeps_gaps,
            ..Self::default()
        }
    }

    /// An empty flow of the same kind.
    pub(super) fn fresh(&self) -> Self {
        Self::new(self.keeps_gaps)
    }

    pub(super) fn margin(&mut self, margin: Option<Distance>) {
        self.gap = self.gap.max(margin.unwrap_or_default().ems());
    }

    pub(super) fn boundary(&mut self) {
        self.at_boundary = true;
    }

    /// Indents the line, unless it has begun.
    pub(super) fn lead(&mut self, margin: Distance, out: &Composer) {
        const SPACES_PER_EM: f32 = 2.0;
        if margin.ems() >= 0.9 && !(self.in_line && out.in_paragraph()) {
            self.lead = f32::min(margin.ems() * SPACES_PER_EM, 24.0) as usize;
        }
    }

    /// To be called before anything is added to a line.
    pub(super) fn begin(&mut self, out: &mut Composer) -> Result<()> {
        out.pen.layout.space_above = None;
        if mem::take(&mut self.at_boundary) && out.in_paragraph() {
            let continues = out.pen.layout == self.layout && self.gap < LEAST_GAP;
            if !continues && out.pen.role == Role::Body {
                out.end_paragraph()?;
            } else if self.in_line {
                out.line_break()?;
            }
        }
        let gap = mem::take(&mut self.gap);
        if !out.in_paragraph() {
            self.layout = out.pen.layout;
            out.pen.layout.space_above = match gap {
                _ if !self.keeps_gaps => None,
                ..LEAST_GAP => Layout::TIGHT,
                ..1.5 => Some(Length::Em(1)),
                _ => Some(Length::Em(2)),
            };
        }
        self.in_line = true;
        self.pieces += 1;
        out.text(&"\u{A0}".repeat(mem::take(&mut self.lead)))
    }

    pub(super) fn line_break(&mut self, out: &mut Composer) -> Result<()> {
        (self.in_line, self.lead) = (false, 0);
        out.line_break()?;
        if !out.in_paragraph() {
            self.gap = self.gap.max(1.0);
        }
        Ok(())
    }

    pub(super) fn text(&mut self, text: &str, spaces: Spaces, out: &mut Composer) -> Result<()> {
        let is_fixed = out.pen.role == Role::Preformatted;
        if spaces == Spaces::Collapsed && !is_fixed {
            return self.collapsed(text, out);
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 && out.in_paragraph() {
                self.line_break(out)?;
            }
            if spaces == Spaces::Lines && !is_fixed {
                self.collapsed(line, out)?;
            } else if !line.is_empty() {
                self.begin(out)?;
                out.text(line)?;
            }
        }
        Ok(())
    }

    fn collapsed(&mut self, text: &str, out: &mut Composer) -> Result<()> {
        let text = match self.at_boundary || out.after_space() {
            true => text.trim_ascii_start(),
            false => text,
        };
        if text.is_empty() {
            return Ok(());
        }
        self.begin(out)?;
        let is_spread = |&[a, b]: &[u8; 2]| (a < b' ') | (b < b' ') | (a == b' ') & (b == b' ');
        if text.len() > 1 && !any_window(text, is_spread) {
            return out.text(text);
        }
        let (bytes, mut start, mut at) = (text.as_bytes(), 0, 0);
        while let Some(&byte) = bytes.get(at) {
            at += 1;
            if byte > b' ' || !byte.is_ascii_whitespace() {
                continue;
            }
            let more = bytes.len() - at - bytes[at..].trim_ascii_start().len();
            if more > 0 || byte != b' ' {
                out.text(&text[start..at - 1])?;
                out.text(" ")?;
                at += more;
                start = at;
            }
        }
        out.text(&text[start..])
    }
}
