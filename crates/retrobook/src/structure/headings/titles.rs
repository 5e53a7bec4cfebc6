//! The title that follows the number of a chapter on lines of its own.

use std::{collections::HashMap, ops::Range};

use super::heading::{MOST_LINES, Outline, Sort};
use crate::structure::{
    line::{Tie, is_parted, piece_at},
    shape,
};

/// A short first paragraph looks like a title, so most chapters of a series must have one.
pub(super) fn attach(outline: &mut Outline<'_, '_>) {
    let mut votes = HashMap::<Sort, (usize, usize)>::new();
    let mut titles = Vec::new();
    for (index, heading) in outline.headings.iter().enumerate() {
        if heading.lacks_title {
            let title = title_at(heading.lines.end, outline);
            let (titled, all) = votes.entry(heading.sort).or_default();
            (*titled, *all) = (*titled + usize::from(title.is_some()), *all + 1);
            titles.extend(title.map(|title| (index, title)));
        }
    }
    for (index, title) in titles {
        let (titled, all) = votes[&outline.headings[index].sort];
        if 3 * titled >= 2 * all {
            outline.headings[index].lines.end = title.end;
            outline.take(title);
        }
    }
}

fn title_at(start: usize, outline: &Outline<'_, '_>) -> Option<Range<usize>> {
    /// Without capitals or space to set it off, a title is no longer than this.
    const SHORT: usize = 60;
    let lines = outline.lines;
    let first = lines
        .get(start)
        .filter(|line| !matches!(line.tie, Tie::Page | Tie::Article))?;
    let piece = piece_at(lines, start);
    let block_end = (piece.end..=start + MOST_LINES).find(|&end| is_parted(lines, end));
    let is_capitals = shape::is_capitals(first.text);
    // Short lines one below the other are verse.
    let is_wrapped = |end| {
        lines[start..end - 1]
            .iter()
            .all(|line| 3 * line.length() > 2 * SHORT || is_capitals)
    };
    let end = match block_end {
        Some(end) if is_wrapped(end) && outline.has_room(start..end) => end,
        _ if !outline.habits.is_spaced && !shape::ends_sentence(first.text) => {
            let next = &lines[piece.end.min(lines.len() - 1)];
            let is_prose =
                piece_at(lines, piece.end.min(lines.len() - 1)).len() > 1 || next.length() > SHORT;
            (piece.len() == 1 && is_prose).then_some(piece.end)?
        }
        _ => return None,
    };
    let (last, next) = (
        &lines[end - 1],
        lines.get(end).filter(|next| next.tie != Tie::Article)?,
    );
    if !outline.has_room(start..end)
        || first.is_link
        || shape::opens_lowercase(first.text)
        || first.text.starts_with(['[', '('])
    {
        return None;
    }
    let is_title = match shape::last_sign(last.text)? {
        ',' | ';' | ':' => false,
        _ if is_capitals => true,
        // A sentence in italics is a stage direction, or the address of a letter.
        '.' if first.text.starts_with('_') => false,
        '.' | '!' | '?' | '…' | '。' => {
            let is_set_off = next.gap > first.gap || outline.habits.centres(first);
            is_set_off || end == start + 1 && is_title_case(first.text)
        }
        _ => true,
    };
    is_title.then_some(start..end)
}

/// Whether every word but the little ones has a capital.
fn is_title_case(text: &str) -> bool {
    let mut words = text.split(' ').filter(|word| word.len() > 4);
    !shape::opens_quote(text) && words.clone().next().is_some() && words.all(shape::opens_capital)
}
