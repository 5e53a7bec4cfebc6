//! The headings that the format marks as such, by a bookmark, or by a link that has their words.

use std::ops::Range;

use super::{
    heading::{Heading, MOST_LINES, Outline, Sort},
    label::{Label, Number},
    vocabulary,
};
use crate::{
    Result,
    structure::{
        line::{Kind, Prominence, Tie, WIDEST, is_parted, piece_at},
        shape,
        text::{Mark, Text},
    },
};

pub(super) fn find(text: &Text<'_>, outline: &mut Outline<'_, '_>) -> Result<()> {
    let lines = outline.lines;
    let mut start = 0;
    for group in lines.chunk_by(|line, next| line.kind == next.kind && next.is_close()) {
        let range = start..start + group.len();
        start = range.end;
        // More lines are a passage that is meant to stand out.
        if let Kind::Heading(prominence) = group[0].kind
            && outline.has_room(range.clone())
            && group
                .iter()
                .any(|line| line.text.contains(char::is_alphanumeric))
        {
            add(range, prominence, outline)?;
        }
    }
    let mut tried = None;
    for (at, mark) in text.marks() {
        let start = lines.partition_point(|line| line.end() <= *at);
        let says = |label| {
            lines.get(start).is_some_and(|line| {
                line.length() <= WIDEST && shape::letters(line.text).eq(shape::letters(label))
            })
        };
        let name = match mark {
            Mark::Bookmark(name) => name,
            Mark::Article {
                label: Some(label), ..
            } if says(label) && !lines[start].is_link => label,
            _ => continue,
        };
        let is_at_start = lines
            .get(start)
            .is_some_and(|line| *at <= line.at && line.tie != Tie::Wrapped);
        if is_at_start
            && tried.replace(start) != Some(start)
            && let Some(range) = named_lines(start, name, outline)
        {
            add(range, Prominence::High, outline)?;
        }
    }
    Ok(())
}

/// The heading at `start` whose words are `name`, but for what was cut off to make that fit.
fn named_lines(start: usize, name: &str, outline: &Outline<'_, '_>) -> Option<Range<usize>> {
    /// A longer line with text right after it is a paragraph whose first words gave the name.
    const SHORT: usize = 80;
    let lines = outline.lines;
    let words = |range: Range<usize>| -> String {
        lines[range]
            .iter()
            .flat_map(|line| shape::letters(line.text))
            .collect()
    };
    let name: String = shape::letters(name).collect();
    let piece = piece_at(lines, start);
    let block_end = (piece.end..=start + MOST_LINES).find(|&end| is_parted(lines, end));
    let ranges = [Some(piece.clone()), block_end.map(|end| start..end)]
        .into_iter()
        .flatten();
    let mut ranges = ranges.filter(|range| !name.is_empty() && outline.has_room(range.clone()));
    let Some(range) = ranges.find(|range| words(range.clone()).contains(&name)) else {
        // The name may go on with a title that stands apart from its number.
        let is_number = outline.has_room(piece.clone())
            && Label::of(lines[start].text).is_some_and(|label| label.title.is_empty());
        return (is_number && name.starts_with(&words(piece.clone()))).then_some(piece);
    };

    let first = &lines[start];
    let is_short = range.len() == 1 && first.length() <= SHORT;
    let is_alone = is_parted(lines, start) && is_parted(lines, range.end);
    let is_whole = words(range.clone()) == name;
    let is_sentence = lines[range.end - 1].is_closed
        && !shape::is_capitals(first.text)
        && Label::of(first.text).is_none();
    (is_whole || is_short && (is_alone || !is_sentence) || is_alone && !is_sentence)
        .then_some(range)
}

fn add(lines: Range<usize>, prominence: Prominence, outline: &mut Outline<'_, '_>) -> Result<()> {
    outline.spend()?;
    let text = outline.lines[lines.start].text;
    let label = Label::of(text).filter(|label| matches!(label.number, Number::Read(_)));
    let sort = match label {
        Some(label) => Sort::Numbered(label.series),
        None if vocabulary::is_name(text) && prominence == Prominence::High => Sort::Named,
        None => Sort::Stated(prominence),
    };
    outline.add(Heading {
        is_stated: true,
        lacks_title: lines.len() == 1 && label.is_some_and(|label| label.title.is_empty()),
        ..Heading::new(lines, sort)
    });
    Ok(())
}
