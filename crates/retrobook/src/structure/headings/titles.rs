//! The title that follows the number of a chapter on lines of its own.

use std::{collections::HashMap, ops::Range};

use super::{
    heading::{MOST_LINES, Outline, Sort},
    vocabulary::Rank,
};
use crate::structure::{
    line::{Tie, is_parted, piece_at},
    shape,
};

/// How far lines look like a title.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Title,
    Sentence,
}

#[derive(Default)]
struct Votes {
    titles: usize,
    sentences: usize,
    all: usize,
}

/// A short first paragraph looks like a title, so most chapters of a series must have one. Where
/// they are plain sentences, nearly all must.
pub(super) fn attach(outline: &mut Outline<'_, '_>) {
    let mut votes = HashMap::<Sort, Votes>::new();
    let mut found = Vec::new();
    for (index, heading) in outline.headings.iter().enumerate() {
        if !heading.lacks_title {
            continue;
        }
        let votes = votes.entry(heading.sort).or_default();
        votes.all += 1;
        if let Some((title, look)) = title_at(heading.lines.end, outline) {
            match look {
                Look::Title => votes.titles += 1,
                Look::Sentence => votes.sentences += 1,
            }
            found.push((index, title));
        }
    }
    for (index, title) in found {
        let heading = &mut outline.headings[index];
        let Votes {
            titles,
            sentences,
            all,
        } = votes[&heading.sort];
        // What opens every scene is a stage direction.
        let may_be_sentences = all >= 4 && heading.rank() <= Rank::Chapter;
        if 3 * titles >= 2 * all || may_be_sentences && 10 * (titles + sentences) >= 9 * all {
            heading.lines.end = title.end;
            outline.take(title);
        }
    }
}

fn title_at(start: usize, outline: &Outline<'_, '_>) -> Option<(Range<usize>, Look)> {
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
    let look = match shape::last_sign(last.text)? {
        ',' | ';' | ':' => return None,
        _ if is_capitals => Look::Title,
        // A sentence in italics is a stage direction, or the address of a letter.
        '.' if first.text.starts_with('_') => return None,
        _ if !last.is_closed || outline.habits.centres(first) => Look::Title,
        // It is all that the chapter has.
        _ if outline.is_taken(end) => return None,
        _ if next.gap > first.gap => Look::Title,
        _ if shape::opens_quote(first.text) => return None,
        _ if end == start + 1 && is_title_case(first.text) => Look::Title,
        _ if last.end() - first.at <= 2 * SHORT && next.length() > SHORT / 2 => Look::Sentence,
        _ => return None,
    };
    Some((start..end, look))
}

/// Whether every word but the little ones has a capital.
fn is_title_case(text: &str) -> bool {
    let mut words = text.split(' ').filter(|word| word.len() > 4);
    words.clone().next().is_some() && words.all(shape::opens_capital)
}
