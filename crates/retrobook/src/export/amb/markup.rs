//! Articles as AMA, each linked to its neighbours.

use std::{borrow::Cow, collections::HashMap};

use amb::{Span, Style};

use super::line::{GLUE, Line, Look};
use crate::{
    Error, Result,
    model::{AnchorId, LossKind, Losses},
};

/// A book's articles, numbered in the order in which they are read.
pub(super) struct Articles<'a> {
    texts: Vec<&'a [Line]>,
    /// How many of the first are the contents.
    contents: usize,
    places: HashMap<AnchorId, usize>,
}

impl<'a> Articles<'a> {
    pub(super) fn new(contents: Vec<&'a [Line]>, chapters: Vec<&'a [Line]>) -> Self {
        let (contents, texts) = (contents.len(), [contents, chapters].concat());
        let mut places = HashMap::new();
        for (number, text) in texts.iter().enumerate() {
            let anchors = text.iter().flat_map(Line::anchors);
            places.extend(anchors.map(|anchor| (anchor, number)));
        }
        Self {
            texts,
            contents,
            places,
        }
    }

    pub(super) fn add_to(
        &self,
        mut builder: amb::Builder,
        losses: &mut Losses,
    ) -> Result<amb::Builder> {
        for (number, text) in self.texts.iter().enumerate() {
            let end = text.iter().rposition(|line| !line.is_blank());
            let lines = text[..end.map_or(0, |last| last + 1)].iter();
            let ama: amb::Result<String> = lines
                .map(|line| self.spans(line, number, losses))
                .chain(self.footer(number))
                .map(|spans| amb::Line { spans }.to_ama())
                .collect();
            builder = builder.article(name(number), ama.map_err(Error::refused)?);
        }
        Ok(builder)
    }

    fn spans<'l>(&self, line: &'l Line, article: usize, losses: &mut Losses) -> Vec<Span<'l>> {
        let (mut spans, mut left) = (Vec::<Span<'_>>::new(), line.text().trim_end().len());
        for (text, look) in line.spans() {
            let text = &text[..text.len().min(left)];
            left -= text.len();
            let style = match look {
                _ if text.is_empty() => break,
                Look::Heading => Style::Heading,
                _ if text.trim().is_empty() => Style::Normal,
                Look::Plain => Style::Normal,
                Look::Notice => Style::Notice,
                Look::Dim => Style::Boring,
                Look::Link(target) => match self.places.get(&target) {
                    Some(&other) if other != article => Style::Link(name(other).into()),
                    _ => {
                        let example = format_args!("{text:?} leads within its own article");
                        losses.add(LossKind::Link, example);
                        Style::Normal
                    }
                },
            };
            let text = if text.contains(GLUE) {
                Cow::Owned(text.replace(GLUE, " "))
            } else {
                Cow::Borrowed(text)
            };
            match spans.last_mut() {
                Some(last) if last.style == style => last.text.to_mut().push_str(&text),
                _ => spans.push(Span::new(style, text)),
            }
        }
        spans
    }

    /// A blank line and the links, the one that is wanted most first.
    fn footer(&self, number: usize) -> Vec<Vec<Span<'static>>> {
        let is_chapter = number >= self.contents;
        let has_next = number + 1 < self.texts.len() && number + 1 != self.contents;
        let has_previous = number > 0 && number != self.contents;
        let links = [
            has_next.then(|| ("Next", number + 1)),
            has_previous.then(|| ("Previous", number - 1)),
            (is_chapter && self.contents > 0).then_some(("Contents", 0)),
        ];
        let mut spans = Vec::new();
        for (label, target) in links.into_iter().flatten() {
            spans.extend((!spans.is_empty()).then(|| Span::new(Style::Normal, " | ")));
            spans.push(Span::new(Style::Link(name(target).into()), label));
        }
        if spans.is_empty() {
            return Vec::new();
        }
        vec![Vec::new(), spans]
    }
}

fn name(number: usize) -> String {
    match number {
        0 => "index.ama".to_owned(),
        _ => format!("{number:03}.ama"),
    }
}
