//! Text with the few looks that AMB has, and how it is broken into lines.

use std::ops::Range;

use crate::model::AnchorId;

/// A space at which no line is broken. It is drawn as any other.
pub(super) const GLUE: char = '\u{A0}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    Plain,
    Heading,
    Notice,
    Dim,
    Link(AnchorId),
}

/// A line of the screen, or of a paragraph before it is wrapped. Each character takes one column.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    text: String,
    width: usize,
    /// Each look, after the offset at which it ends.
    looks: Vec<(usize, Look)>,
    /// Each anchor, after its offset.
    anchors: Vec<(usize, AnchorId)>,
    /// Whether it goes on with the line before, so that no article should start with it.
    pub(super) runs_on: bool,
}

impl Line {
    pub(super) fn of(text: &str, look: Look) -> Self {
        let mut line = Self::default();
        line.push(text, look);
        line
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub(super) fn is_heading(&self) -> bool {
        self.spans().any(|(_, look)| look == Look::Heading)
    }

    /// About what it takes in memory.
    pub(super) fn weight(&self) -> usize {
        size_of::<Self>()
            + self.text.capacity()
            + self.looks.capacity() * size_of::<(usize, Look)>()
    }

    pub(super) fn anchors(&self) -> impl Iterator<Item = AnchorId> {
        self.anchors.iter().map(|&(_, id)| id)
    }

    pub(super) fn spans(&self) -> impl Iterator<Item = (&str, Look)> {
        let starts = [0]
            .into_iter()
            .chain(self.looks.iter().map(|&(end, _)| end));
        starts
            .zip(&self.looks)
            .map(|(start, &(end, look))| (&self.text[start..end], look))
    }

    pub(super) fn push(&mut self, text: &str, look: Look) {
        self.text.push_str(text);
        self.width += text.chars().count();
        match self.looks.last_mut() {
            _ if text.is_empty() => {}
            Some((end, last)) if *last == look => *end = self.text.len(),
            _ => self.looks.push((self.text.len(), look)),
        }
    }

    pub(super) fn mark(&mut self, anchor: AnchorId) {
        self.anchors.push((self.text.len(), anchor));
    }

    pub(super) fn pad_to(&mut self, column: usize) {
        (self.width..column).for_each(|_| self.push(" ", Look::Plain));
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.text.reserve(other.text.len());
        other.anchors().for_each(|anchor| self.mark(anchor));
        other.spans().for_each(|(text, look)| self.push(text, look));
    }

    /// Breaks the line at spaces into rows of `first` and then `rest` columns, without the spaces
    /// at their ends. A longer word has a row to itself, and is broken only if it passes `most`.
    pub(super) fn wrap(
        &self,
        first: usize,
        rest: usize,
        most: usize,
    ) -> impl Iterator<Item = Self> {
        let text = self.text.trim_end();
        let (mut next, mut anchors) = (Some(0), self.anchors.iter().peekable());
        std::iter::from_fn(move || {
            let start = next?;
            let room = if start == 0 { first } else { rest };
            let (row, after) = text[start..].split_at(row_len(&text[start..], room, most));
            let after = after.trim_start_matches(' ');
            next = (!after.is_empty()).then_some(text.len() - after.len());
            let mut line = self.slice(start..start + row.trim_end().len());
            line.runs_on = start > 0;
            while let Some(&(_, id)) = anchors.next_if(|(at, _)| next.is_none_or(|end| *at < end)) {
                line.mark(id);
            }
            Some(line)
        })
    }

    fn slice(&self, range: Range<usize>) -> Self {
        let (mut line, mut start) = (Self::default(), range.start);
        let first = self.looks.partition_point(|&(end, _)| end <= start);
        for &(end, look) in &self.looks[first..] {
            line.push(&self.text[start..end.min(range.end)], look);
            if end >= range.end {
                break;
            }
            start = end;
        }
        line
    }
}

/// How many bytes of `text` go on its first row.
fn row_len(text: &str, room: usize, most: usize) -> usize {
    let (mut space, mut joint, mut has_word) = (None, None, false);
    for (column, (at, character)) in text.char_indices().enumerate() {
        if character == ' ' && has_word {
            space = Some(at);
        }
        match space {
            Some(space) if column >= room => return space,
            None if column >= most.max(1) => return joint.unwrap_or(at),
            _ => {}
        }
        has_word |= character != ' ';
        if matches!(character, '/' | '-') && 2 * column > most {
            joint = Some(at + 1);
        }
    }
    text.len()
}
