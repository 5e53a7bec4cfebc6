//! Margins for a device that has only one step of indent.

use crate::model::{Document, Length, Paragraph};

/// Tells the paragraphs that are set apart from those that only share the book's own margin.
#[derive(Clone, Copy)]
pub(crate) struct Margins {
    usual: i32,
}

impl Margins {
    pub(crate) fn of(document: &Document) -> Self {
        let mut margins = Vec::new();
        document.for_each_paragraph(|paragraph| margins.push(pixels(paragraph.layout.left)));
        margins.sort_unstable();
        // A low quantile, so that a book that is mostly verse still has its prose at the edge.
        let usual = margins.get(margins.len() / 4).copied().unwrap_or(0);
        Self {
            usual: usual.max(0),
        }
    }

    pub(crate) fn is_indented(self, paragraph: &Paragraph) -> bool {
        let layout = paragraph.layout;
        // A margin that only makes room for a hanging first line sets nothing apart.
        pixels(layout.left) + pixels(layout.indent).min(0) - self.usual >= EM
    }
}

const EM: i32 = 16;

/// Roughly, on a small screen.
pub(crate) fn pixels(length: Option<Length>) -> i32 {
    match length {
        Some(Length::Em(count)) => EM * i32::from(count),
        Some(Length::Percent(share)) => 4 * i32::from(share),
        Some(Length::Pixels(count)) => count.into(),
        None => 0,
    }
}
