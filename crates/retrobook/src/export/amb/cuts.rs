//! Where one article ends and the next begins.
//!
//! A link opens an article at its top. So each chapter starts one, and so does each lesser heading,
//! note or linked paragraph that would otherwise not be on the first screen.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use super::line::{Line, Look};
use crate::model::{AnchorId, ContentsEntry};

/// Leaves room for the links at the end, and for compression to make a text larger.
const MOST_BYTES: usize = 60_000;
/// What starts above this line shows its first lines when the article opens.
const FIRST_SCREEN: usize = 16;
/// The DOS reader finds only the first 3277 entries.
const MOST_STOPS: usize = 3000;

/// What the lines of a book hold.
pub(super) struct Outline<'a> {
    pub(super) contents: &'a [ContentsEntry],
    /// The first line of each section.
    pub(super) sections: Vec<usize>,
    /// The notes, which are the last section.
    pub(super) notes: &'a HashSet<AnchorId>,
    /// The anchors that a paragraph starts with.
    pub(super) starts: HashSet<AnchorId>,
}

impl Outline<'_> {
    /// The contents without their entry for the notes, or nothing if that leaves a mere title.
    pub(super) fn chapters(&self) -> &[ContentsEntry] {
        let own = usize::from(!self.notes.is_empty());
        match self.contents.len().saturating_sub(own) {
            0 | 1 => &[],
            len => &self.contents[..len],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stop {
    Place,
    Chapter,
}

/// The lines of each article. There is at least one.
pub(super) fn articles(lines: &[Line], outline: &Outline<'_>) -> Vec<Range<usize>> {
    let stops = stops(lines, outline);
    let shortest = match stops.len() {
        ..=MOST_STOPS => 1,
        _ => lines.len().div_ceil(MOST_STOPS),
    };
    let (mut articles, mut start) = (Vec::new(), 0);
    for (at, stop) in stops {
        let least = match stop {
            Stop::Chapter => shortest,
            Stop::Place => shortest.max(FIRST_SCREEN),
        };
        if at - start >= least {
            articles.extend(within_size(lines, start..at));
            start = at;
        }
    }
    articles.extend(within_size(lines, start..lines.len()));
    articles
}

/// Cuts `range` as often as the size of an article asks, between paragraphs if it can.
pub(super) fn within_size(lines: &[Line], range: Range<usize>) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), range.start);
    loop {
        let mut bytes = 0;
        let overflow = (start..range.end).find(|&at| {
            bytes += most_bytes(&lines[at]);
            bytes > MOST_BYTES
        });
        let Some(overflow) = overflow else {
            parts.push(start..range.end);
            return parts;
        };
        let mut later = (start.midpoint(overflow) + 1..=overflow).rev();
        let starts_block = |&at: &usize| lines[at - 1].is_blank() && !lines[at].is_blank();
        let end = later.find(starts_block).unwrap_or(overflow);
        parts.push(start..end);
        start = end;
    }
}

/// The most that the markup of a line can take.
fn most_bytes(line: &Line) -> usize {
    let code = |(_, look)| match look {
        Look::Link(_) => "%l65535.ama:".len(),
        _ => "%t".len(),
    };
    let doubled = line.text().matches('%').count();
    line.width() + doubled + line.spans().map(code).sum::<usize>() + 1
}

/// The lines that a reader may be sent to, in order.
fn stops(lines: &[Line], outline: &Outline<'_>) -> Vec<(usize, Stop)> {
    let listed = listed(outline.chapters());
    let links = lines.iter().flat_map(Line::spans);
    let linked: HashSet<AnchorId> = links
        .filter_map(|(_, look)| match look {
            Look::Link(target) => Some(target),
            _ => None,
        })
        .collect();
    let notes = outline
        .sections
        .last()
        .filter(|_| !outline.notes.is_empty());
    let (mut stops, mut start) = (Vec::<(usize, Stop)>::new(), 0);
    for (at, line) in lines.iter().enumerate() {
        if !line.runs_on {
            start = at;
        }
        let opens_section = || outline.sections.binary_search(&at).is_ok();
        let stop_at = |anchor| match (listed.get(&anchor), linked.contains(&anchor)) {
            (Some(_), _) | (_, true) if opens_section() => Some(Stop::Chapter),
            (Some(&stop), _) => Some(stop),
            (None, true) if line.is_heading() || outline.starts.contains(&anchor) => {
                Some(Stop::Place)
            }
            _ => None,
        };
        let opens_notes = (notes == Some(&at)).then_some(Stop::Chapter);
        let stop = line.anchors().filter_map(stop_at).chain(opens_notes).max();
        stops.extend(stop.map(|stop| (start, stop)));
    }
    stops
}

/// The chapters are the entries down to the first level that has several.
fn listed(contents: &[ContentsEntry]) -> HashMap<AnchorId, Stop> {
    let mut depths: Vec<usize> = contents.iter().map(|entry| entry.depth).collect();
    depths.sort_unstable();
    let repeated = depths.windows(2).find(|pair| pair[0] == pair[1]);
    let chapter_depth = repeated.map(|pair| pair[0]);
    let mut listed = HashMap::new();
    for entry in contents {
        let stop = listed.entry(entry.target).or_insert(Stop::Place);
        if Some(entry.depth) <= chapter_depth {
            *stop = Stop::Chapter;
        }
    }
    listed
}
