//! Headings whose numbers run in sequence, with text between them.

use std::{collections::HashMap, ops::Range};

use super::{
    heading::{Heading, Outline, Sort},
    label::{Label, Number, Series},
    numerals::Numeral,
    vocabulary::Rank,
};
use crate::{
    Result,
    structure::{
        line::{Kind, Tie, is_parted, pieces},
        shape,
    },
};

/// How many sequences of one series can be under way at once, such as sections and lists in them.
const MOST_OPEN: usize = 4;

struct Candidate<'a> {
    lines: Range<usize>,
    label: Label<'a>,
    number: u32,
    /// Whether it looks like a heading. If not, it needs its place among others that do.
    has_the_shape: bool,
    /// The bytes before it that are in no candidate.
    text_before: usize,
    /// The same for the next of its series.
    text_before_next: usize,
}

/// Candidates of one series whose numbers follow each other.
struct Sequence {
    series: Series,
    members: Vec<usize>,
    /// The median of the bytes of other text that follow each.
    body: usize,
}

pub(super) fn find(outline: &mut Outline<'_, '_>) -> Result<()> {
    let candidates = candidates(outline)?;
    let mut sequences = sequences(&candidates);
    sequences.retain(|Sequence { members, .. }| {
        let shapely = members
            .iter()
            .filter(|&&member| candidates[member].has_the_shape);
        3 * shapely.count() >= 2 * members.len()
    });
    drop_printed_contents(&mut sequences);
    let (mut sure, doubtful): (Vec<_>, Vec<_>) = sequences
        .into_iter()
        .partition(|sequence| is_convincing(sequence, &candidates, outline));
    adopt(&mut sure, doubtful, &candidates);

    for Sequence {
        series, members, ..
    } in sure
    {
        for Candidate { lines, label, .. } in members.iter().map(|&member| &candidates[member]) {
            if !outline.is_taken(lines.start) {
                outline.add(Heading {
                    lacks_title: label.title.is_empty(),
                    ..Heading::new(lines.clone(), Sort::Numbered(series))
                });
            }
        }
    }
    Ok(())
}

fn candidates<'a>(outline: &mut Outline<'_, 'a>) -> Result<Vec<Candidate<'a>>> {
    let lines = outline.lines;
    let mut candidates: Vec<Candidate<'_>> = Vec::new();
    let mut words = HashMap::<Series, HashMap<String, u32>>::new();
    let mut last = HashMap::<Series, usize>::new();
    let mut text = 0;
    for piece in pieces(lines) {
        let first = &lines[piece.start];
        let follows_one = candidates
            .last()
            .is_some_and(|last| last.lines.end == piece.start);
        let could_be = (follows_one || outline.is_set_off(piece.start))
            && !first.is_link
            && outline.has_room(piece.clone());
        let label = could_be.then(|| Label::of(first.text)).flatten();
        // A scene may follow its act directly, but bare numbers that do so are a list.
        let label = label.filter(|label| {
            matches!(label.series, Series::Known(..)) || outline.is_set_off(piece.start)
        });
        let has_the_shape = label.is_some_and(|label| has_the_shape(&label, &piece, outline));
        let Some(label) = label.filter(|_| {
            has_the_shape || is_parted(lines, piece.start) && is_parted(lines, piece.end)
        }) else {
            text += lines[piece.end - 1].end() - first.at;
            continue;
        };
        outline.spend()?;
        if let Some(before) = last.insert(label.series, candidates.len()) {
            candidates[before].text_before_next = text;
        }
        let number = match label.number {
            Number::Read(number) => number,
            Number::Word(word) => {
                let known = words.entry(label.series).or_default();
                let next = known.len() as u32 + 1;
                *known.entry(word.to_lowercase()).or_insert(next)
            }
        };
        candidates.push(Candidate {
            lines: piece,
            label,
            number,
            has_the_shape,
            text_before: text,
            text_before_next: text,
        });
    }
    for index in last.into_values() {
        candidates[index].text_before_next = text;
    }
    Ok(candidates)
}

/// Without a word such as "chapter", only its shape tells a heading from an item of a list.
fn has_the_shape(label: &Label<'_>, piece: &Range<usize>, outline: &Outline<'_, '_>) -> bool {
    let lines = &outline.lines[piece.clone()];
    let length: usize = lines.iter().map(|line| line.length()).sum();
    let last = lines[lines.len() - 1].text;
    let is_capitals = shape::is_capitals(label.title);
    let stands_alone = is_parted(outline.lines, piece.end)
        || outline.lines[piece.end].kind == Kind::Rule
        || outline.lines[piece.end].indent() > lines[0].indent()
        || !outline.habits.is_spaced;
    match (label.series, shape::last_sign(last)) {
        (_, Some(',' | ';')) => false,
        (Series::Known(..), _) => true,
        _ if label.title.is_empty() => lines.len() == 1,
        _ if !label.title.contains(char::is_alphabetic) => false,
        (_, Some('?')) => stands_alone,
        (_, Some('.' | '!' | ':' | '。')) if !is_capitals => stands_alone && length <= 60,
        _ => is_capitals || stands_alone && lines.len() <= 2 && length <= 120,
    }
}

fn sequences(candidates: &[Candidate<'_>]) -> Vec<Sequence> {
    let mut sequences: Vec<Sequence> = Vec::new();
    let mut open = HashMap::<Series, Vec<usize>>::new();
    for (index, candidate) in candidates.iter().enumerate() {
        let series = candidate.label.series;
        let open = open.entry(series).or_default();
        let is_after = |step: u32, &sequence: &usize| {
            let last = sequences[sequence].members.last();
            last.is_some_and(|&last| candidates[last].number + step == candidate.number)
        };
        // A heading may have been missed or mistyped, but only in the sequence that is under way.
        let place = match open.last() {
            Some(last) if is_after(1, last) || is_after(2, last) && candidate.number > 3 => {
                Some(open.len() - 1)
            }
            _ => open.iter().rposition(|sequence| is_after(1, sequence)),
        };
        let sequence = place.map_or(sequences.len(), |place| open.remove(place));
        if place.is_none() {
            sequences.push(Sequence {
                series,
                members: Vec::new(),
                body: 0,
            });
        }
        sequences[sequence].members.push(index);
        open.push(sequence);
        if open.len() > MOST_OPEN {
            open.remove(0);
        }
    }
    for sequence in &mut sequences {
        let members = sequence.members.iter().map(|&member| &candidates[member]);
        let last = members
            .clone()
            .next_back()
            .map(|last| last.text_before_next);
        let ends = members
            .clone()
            .skip(1)
            .map(|next| next.text_before)
            .chain(last);
        let mut bodies: Vec<_> = members
            .zip(ends)
            .map(|(member, end)| end - member.text_before)
            .collect();
        let middle = (bodies.len() - 1) / 2;
        sequence.body = *bodies.select_nth_unstable(middle).1;
    }
    sequences
}

/// A list of contents has nothing between its numbers, or far less than the chapters have.
fn drop_printed_contents(sequences: &mut Vec<Sequence>) {
    const TITLE: usize = 100;
    const SUMMARY: usize = 1500;
    let mut fullest = HashMap::<Series, usize>::new();
    let mut fullest_twin = HashMap::<(Series, usize), usize>::new();
    for sequence in sequences
        .iter()
        .filter(|sequence| sequence.members.len() > 1)
    {
        let body = fullest.entry(sequence.series).or_default();
        *body = sequence.body.max(*body);
        let body = fullest_twin
            .entry((sequence.series, sequence.members.len()))
            .or_default();
        *body = sequence.body.max(*body);
    }
    let fullest_of_all = fullest.into_values().max().unwrap_or(0);
    sequences.retain(|sequence| {
        let twin = fullest_twin.get(&(sequence.series, sequence.members.len()));
        match sequence.body {
            0 => false,
            1..TITLE if fullest_of_all > SUMMARY => false,
            body @ ..SUMMARY => twin.is_none_or(|&twin| twin < 10 * body),
            _ => true,
        }
    });
}

fn is_convincing(
    sequence: &Sequence,
    candidates: &[Candidate<'_>],
    outline: &Outline<'_, '_>,
) -> bool {
    /// The items of a list have less text between them than this.
    const SECTION: usize = 200;
    let (first, count) = (&candidates[sequence.members[0]], sequence.members.len());
    let line = &outline.lines[first.lines.start];
    // The numbers of pages fall in the midst of sentences.
    let interrupts = |&&member: &&usize| {
        let next = outline.lines.get(candidates[member].lines.end);
        next.is_some_and(|next| shape::opens_lowercase(next.text))
    };
    let is_sound =
        sequence.body >= SECTION && 3 * sequence.members.iter().filter(interrupts).count() < count;
    match sequence.series {
        Series::Known(..) if count > 1 => true,
        Series::Known(..) => {
            let stands_out = first.label.title.is_empty()
                || shape::is_capitals(line.text)
                || line.tie == Tie::Article && !shape::ends_sentence(line.text);
            stands_out && matches!(first.label.number, Number::Read(_))
        }
        Series::Bare(Numeral::Roman, false) if count == 2 => is_sound && first.number == 1,
        Series::Bare(Numeral::Arabic(1..), true) => is_sound && count >= 2 && first.number <= 1,
        Series::Bare(..) | Series::Other(_) => {
            is_sound && count >= 3 && (first.number <= 2 || count >= 6)
        }
    }
}

/// Lets a series go on in another style, and takes in the strays of one that is beyond doubt.
fn adopt(sure: &mut Vec<Sequence>, doubtful: Vec<Sequence>, candidates: &[Candidate<'_>]) {
    let mut ends = HashMap::new();
    let mut sizes = HashMap::<Series, usize>::new();
    for sequence in sure.iter() {
        *sizes.entry(sequence.series).or_default() += sequence.members.len();
    }
    let mut all: Vec<_> = sure.drain(..).map(|sequence| (sequence, true)).collect();
    all.extend(doubtful.into_iter().map(|sequence| (sequence, false)));
    all.sort_by_key(|(sequence, _)| sequence.members[0]);
    for (mut sequence, is_sure) in all {
        let (first, last) = (
            sequence.members[0],
            sequence.members[sequence.members.len() - 1],
        );
        let is_stray = sizes.get(&sequence.series) >= Some(&2)
            && matches!(
                sequence.series,
                Series::Known(..) | Series::Bare(Numeral::Arabic(1..), true)
            );
        let rank = sequence.series.rank();
        let earlier = ends.get(&(rank, candidates[first].number)).copied();
        let earlier = earlier.filter(|&(_, end, body)| end < first && sequence.body * 10 > body);
        if let Some((series, ..)) = earlier {
            sequence.series = series;
        }
        if is_sure || is_stray || earlier.is_some() {
            ends.insert(
                (rank, candidates[last].number + 1),
                (sequence.series, last, sequence.body),
            );
            sure.push(sequence);
        }
    }
}

/// Sections that only start after the last chapter, late in the book, are those of a licence.
pub(super) fn drop_back_matter(outline: &mut Outline<'_, '_>) {
    let is_section = |heading: &Heading| {
        matches!(
            heading.sort,
            Sort::Numbered(Series::Known(_, Rank::Section(_)))
        ) && !heading.is_stated
    };
    let (sections, others): (Vec<_>, Vec<_>) = outline
        .headings
        .iter()
        .partition(|heading| is_section(heading));
    let Some(first) = sections.iter().map(|section| section.lines.start).min() else {
        return;
    };
    let mut chapters = others
        .iter()
        .filter(|other| other.rank() <= Rank::Chapter && other.sort != Sort::Named);
    let is_late = 2 * outline.offset(first) > outline.offset(usize::MAX);
    if is_late
        && chapters.clone().count() >= 3
        && chapters.all(|chapter| chapter.lines.start < first)
    {
        outline.headings.retain(|heading| !is_section(heading));
    }
}
