//! Headings that have only their words and their look to show for it.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use super::{
    heading::{Heading, Outline, Sort},
    label::Label,
    vocabulary::{self, Rank},
};
use crate::{
    Result,
    structure::{
        line::{Kind, Line, Tie, is_parted, piece_at, pieces},
        shape::{self, ItemSign},
    },
};

const LONGEST: usize = 80;
/// A look that fewer lines share may be chance, or a title page.
const FEWEST: usize = 3;
/// The printed contents stand within this many lines of the start.
const FRONT: usize = 300;

pub(super) fn find(outline: &mut Outline<'_, '_>) -> Result<()> {
    let lines = outline.lines;
    let has_chapters = has_chapters(outline);
    let mut listed = printed_contents(lines);
    let mut candidates = Vec::new();
    for piece in pieces(lines).filter(|piece| piece.len() == 1) {
        let (index, line) = (piece.start, &lines[piece.start]);
        let could_be = line.length() <= LONGEST
            && !line.is_link
            && (outline.is_set_off(index) || line.indent() < outline.habits.margin)
            && outline.has_room(piece.clone())
            && line.text.contains(char::is_alphabetic);
        if could_be && let Some(sort) = sort_of(index, &mut listed, has_chapters, outline) {
            outline.spend()?;
            candidates.push(Heading::new(piece, sort));
        }
    }
    keep_those_with_text(&mut candidates, outline);

    let mut sorts = HashMap::<Sort, (usize, HashMap<&str, usize>)>::new();
    for candidate in &candidates {
        let (count, texts) = sorts.entry(candidate.sort).or_default();
        *count += 1;
        *texts.entry(lines[candidate.lines.start].text).or_default() += 1;
    }
    let known: HashSet<Sort> = outline
        .headings
        .iter()
        .map(|heading| heading.sort)
        .collect();
    for mut candidate in candidates {
        let (count, texts) = &sorts[&candidate.sort];
        let text = lines[candidate.lines.start].text;
        // The names of those who speak in a play come back again and again.
        let is_varied = 2 * texts.len() > *count;
        let is_convincing = match candidate.sort {
            Sort::Named | Sort::Underlined(_) => true,
            Sort::Plain => is_varied && texts.len() >= 2 * FEWEST && texts[text] < FEWEST,
            _ => is_varied && texts.len() >= FEWEST,
        };
        if is_convincing {
            let numbered = Label::of(text).map(|label| Sort::Numbered(label.series));
            candidate.sort = numbered
                .filter(|sort| known.contains(sort))
                .unwrap_or(candidate.sort);
            outline.add(candidate);
        }
    }
    Ok(())
}

/// Whether the headings so far divide the book, so that a line in capitals is more likely a sign
/// on a door or the name under a letter.
fn has_chapters(outline: &Outline<'_, '_>) -> bool {
    let headings = outline.headings.iter();
    let chapters = headings.filter(|heading| heading.is_stated || heading.rank() <= Rank::Chapter);
    let offsets = chapters.map(|heading| outline.offset(heading.lines.start));
    let span = offsets.clone().max().zip(offsets.min());
    span.is_some_and(|(last, first)| 3 * (last - first) > outline.offset(usize::MAX))
}

/// For what may be an entry of the printed contents, its letters and its first line.
fn printed_contents(lines: &[Line<'_>]) -> HashMap<String, usize> {
    let front = &lines[..lines.len().min(FRONT)];
    let is_entry =
        |piece: &Range<usize>| piece.len() <= 2 && front[piece.start].length() <= LONGEST;
    let pieces: Vec<_> = pieces(front).collect();
    let mut entries = HashMap::new();
    for list in pieces
        .split(|piece| !is_entry(piece))
        .filter(|list| list.len() >= FEWEST)
    {
        for piece in list {
            let line = front[piece.start].text;
            let text = shape::item(line).map_or(line, |(_, text)| text);
            // A page number or an author may follow the title.
            let unpaged = text.trim_end_matches(|c: char| !c.is_alphabetic());
            let starts = text.match_indices(", ").map(|(at, _)| &text[..at]);
            for title in starts.chain([text, unpaged]) {
                entries
                    .entry(shape::letters(title).collect())
                    .or_insert(piece.start);
            }
        }
    }
    entries
}

fn sort_of(
    index: usize,
    listed: &mut HashMap<String, usize>,
    has_chapters: bool,
    outline: &Outline<'_, '_>,
) -> Option<Sort> {
    let (lines, habits) = (outline.lines, outline.habits);
    let (line, next) = (&lines[index], lines.get(index + 1)?);
    let text = shape::unadorned(line.text);
    if next.kind == Kind::Rule
        && outline.is_set_off(index)
        && next.is_close()
        && next.length().abs_diff(line.length()) <= 3
    {
        return next.text.chars().next().map(Sort::Underlined);
    }
    let last_sign = shape::last_sign(text)?;
    let is_item = shape::item(text).is_some_and(|(sign, _)| sign != ItemSign::Number);
    if matches!(last_sign, ',' | ';')
        || is_item
        || text.starts_with('[')
        || next.tie == Tie::Article
    {
        return None;
    }
    let is_alone = outline.is_set_off(index) && (!next.is_close() || !habits.is_spaced);
    let is_capitals = shape::is_capitals(text);
    let is_outdented = line.indent() + 2 <= habits.margin && next.indent() >= line.indent() + 2;
    let is_phrase = last_sign.is_alphanumeric()
        && !shape::opens_lowercase(text)
        && !shape::opens_quote(text)
        && !shape::is_code(text);
    let is_below_one = || is_parted(lines, index) || lines[index - 1].indent() < line.indent();
    if is_outdented
        && is_below_one()
        && is_phrase
        && !has_chapters
        && line.length() <= LONGEST * 3 / 4
    {
        return Some(Sort::Outdented(line.indent()));
    }
    if is_alone && !listed.is_empty() && !shape::opens_quote(text) {
        let letters: String = shape::letters(text).collect();
        if listed.get(&letters).is_some_and(|&entry| entry < index) {
            listed.remove(&letters);
            return Some(if vocabulary::is_name(text) {
                Sort::Named
            } else {
                Sort::Listed
            });
        }
    }
    if is_alone && !shape::opens_lowercase(text) && vocabulary::is_name(text) {
        return Some(Sort::Named);
    }
    if has_chapters || !is_alone || !is_parted(lines, index) && !is_capitals {
        return None;
    }
    let is_spaced = usize::from(line.gap) > habits.gap && line.gap >= next.gap;
    if let Some(ornament) = line
        .text
        .chars()
        .next()
        .filter(|_| text.len() + 1 < line.text.len())
    {
        let hashes = line.text.bytes().take_while(|&byte| byte == b'#').count();
        // A longer line between asterisks is a notice.
        let is_title = ornament == '#' || text.len() <= LONGEST / 2;
        (is_title && !next.is_close()).then_some(Sort::Adorned(ornament, hashes))
    } else if habits.centres(line) && (is_phrase || is_capitals) {
        Some(Sort::Centred)
    } else if is_capitals && (is_phrase || is_spaced && !shape::opens_quote(text)) {
        Some(Sort::Capitals)
    } else if is_spaced && is_phrase && line.tie != Tie::Page {
        Some(Sort::Spaced)
    } else {
        (is_phrase && is_above_paragraph(index, outline)).then_some(Sort::Plain)
    }
}

/// Whether the line stands between a finished paragraph and a new one, with no indent.
fn is_above_paragraph(index: usize, outline: &Outline<'_, '_>) -> bool {
    const MOST_WORDS: usize = 8;
    let [.., before, line, next] = &outline.lines[..index + 2] else {
        return false;
    };
    let is_paragraph = next.length() > LONGEST || piece_at(outline.lines, index + 1).len() > 1;
    let is_finished = shape::ends_sentence(before.text) && !before.text.ends_with(':');
    is_paragraph
        && (is_finished || before.kind != Kind::Words || shape::is_code(before.text))
        && !next.is_close()
        && shape::opens_capital(next.text)
        && line.indent() <= outline.habits.margin
        && line.text.ends_with(char::is_alphanumeric)
        && !line.text.contains([':', '@', '/'])
        && line.text.split(' ').count() <= MOST_WORDS
}

/// Drops the lines of title pages and of lists, which no text follows.
fn keep_those_with_text(candidates: &mut Vec<Heading>, outline: &Outline<'_, '_>) {
    /// A few lines of verse.
    const TEXT: usize = 120;
    let lines = outline.lines;
    let mut starts = candidates
        .iter()
        .map(|c| (c.lines.start, c.sort))
        .collect::<Vec<_>>()
        .into_iter()
        .skip(1);
    candidates.retain(|candidate| {
        let (end, next_sort) = starts
            .next()
            .map_or((lines.len(), None), |(at, sort)| (at, Some(sort)));
        let start = candidate.lines.end;
        let end = (start..end)
            .find(|&line| outline.is_taken(line))
            .unwrap_or(end);
        let has_text = outline.offset(end) - outline.offset(start) >= TEXT;
        match candidate.sort {
            Sort::Underlined(_) | Sort::Outdented(_) => true,
            Sort::Listed | Sort::Adorned(..) => end > start || next_sort != Some(candidate.sort),
            Sort::Named => end > start && (has_text || lines[start].length() > LONGEST / 2),
            // The name under a letter or a poem has the look of a heading, but a heading follows it.
            _ => {
                has_text
                    && (piece_at(lines, start).len() > 1
                        || lines[start].length() > LONGEST / 2
                        || !is_parted(lines, start + 1))
            }
        }
    });
}
