//! The article that a book opens with.

use std::{collections::HashMap, ops::Range};

use amb::LINE_WIDTH;

use super::{
    cuts::Outline,
    line::{GLUE, Line, Look},
};
use crate::model::{AnchorId, Document, one_line};

/// The lines of the contents. `tops` has an anchor at the top of each of the `articles`.
///
/// Every article is listed, and in order: a program has nothing else to tell the order by.
pub(super) fn lines(
    document: &Document,
    text: &[Line],
    articles: &[Range<usize>],
    tops: &[AnchorId],
    outline: &Outline<'_>,
) -> Vec<Line> {
    let mut lines = Vec::new();
    put(&Line::of(document.title(), Look::Heading), 0, &mut lines);
    if let Some(author) = &document.metadata.author {
        put(&Line::of(author, Look::Plain), 0, &mut lines);
    }
    lines.push(Line::default());

    let mut entries: HashMap<AnchorId, Vec<_>> = HashMap::new();
    for entry in outline.contents {
        entries.entry(entry.target).or_default().push(entry);
    }
    let (mut indent, mut sequels, mut part) = (2, Line::default(), 1);
    for (index, (article, &top)) in articles.iter().zip(tops).enumerate() {
        let (text, link) = (&text[article.clone()], Look::Link(top));
        let anchors = text.iter().flat_map(Line::anchors);
        let own = anchors.filter_map(|anchor| entries.get(&anchor)).flatten();
        let mut titles: Vec<_> = own.map(|e| (e.title.clone(), 2 + 2 * e.depth)).collect();
        if titles.is_empty() && (index == 0 || text[0].is_heading()) {
            titles.push((first_words(text), indent));
        }
        if titles.is_empty() {
            part += 1;
            let is_note = text[0].anchors().any(|id| outline.notes.contains(&id));
            let label = match text[0].text().split_whitespace().next() {
                Some(number) if is_note => number.to_owned(),
                _ => format!("part{GLUE}{part}"),
            };
            sequels.push(&label, link);
            sequels.push("  ", Look::Plain);
            continue;
        }
        put(&std::mem::take(&mut sequels), indent + 4, &mut lines);
        for (title, depth) in titles {
            (indent, part) = (depth, 1);
            put(&Line::of(&title, link), indent, &mut lines);
        }
    }
    put(&sequels, indent + 4, &mut lines);
    lines
}

/// What an article that the contents do not name is called.
fn first_words(text: &[Line]) -> String {
    let mut words = text.iter().map(|line| one_line(line.text()));
    let first = words.find(|line| line.contains(char::is_alphanumeric));
    first.unwrap_or_else(|| "Start".to_owned())
}

fn put(line: &Line, indent: usize, lines: &mut Vec<Line>) {
    const HANG: usize = 4;
    let room = LINE_WIDTH - indent;
    for words in line.wrap(room, room - HANG, room - HANG) {
        let mut row = Line::default();
        row.pad_to(indent + if words.runs_on { HANG } else { 0 });
        row.append(&words);
        lines.extend(Some(row).filter(|row| !row.is_blank()));
    }
}
