//! A heading, and the headings that have been found so far.

use std::ops::Range;

use super::{label::Series, vocabulary::Rank};
use crate::{
    Result,
    compose::Composer,
    structure::{
        habits::Habits,
        line::{Kind, Line, Prominence, Tie, is_parted},
        shape,
    },
};

pub(super) const MOST_LINES: usize = 4;
/// Old novels tell half a chapter in its title, but not in more columns than this.
const LONGEST: usize = 260;

/// What the headings of one sort have in common, and others lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Numbered(Series),
    Stated(Prominence),
    /// A word such as "Preface".
    Named,
    /// The printed contents have it.
    Listed,
    Underlined(char),
    /// It has ornaments on both sides, or this many `#`s before it.
    Adorned(char, usize),
    /// It starts in this column, left of the text.
    Outdented(usize),
    Centred,
    Capitals,
    /// It has more space above it than paragraphs have.
    Spaced,
    /// It is a few words with no full stop, alone above a paragraph.
    Plain,
}

#[derive(Clone, Debug)]
pub(in crate::structure) struct Heading {
    /// Its lines, among which may be rules above and below it.
    pub(in crate::structure) lines: Range<usize>,
    pub(in crate::structure) level: u8,
    pub(super) sort: Sort,
    pub(super) is_stated: bool,
    /// Whether it is only a number, so that its title may be still to come.
    pub(super) lacks_title: bool,
}

impl Heading {
    pub(super) fn new(lines: Range<usize>, sort: Sort) -> Self {
        Self {
            lines,
            level: 1,
            sort,
            is_stated: false,
            lacks_title: false,
        }
    }

    pub(in crate::structure) fn is_numbered(&self) -> bool {
        matches!(self.sort, Sort::Numbered(_))
    }

    pub(super) fn rank(&self) -> Rank {
        match self.sort {
            Sort::Numbered(series) => series.rank(),
            Sort::Stated(Prominence::Middle) | Sort::Plain => Rank::Section(1),
            Sort::Stated(Prominence::Low) => Rank::Section(2),
            _ => Rank::Chapter,
        }
    }

    /// Its words, on one line.
    pub(in crate::structure) fn title(&self, lines: &[Line<'_>]) -> String {
        let lines = lines[self.lines.clone()].iter();
        let words = lines.filter(|line| line.kind != Kind::Rule).map(|line| {
            let words = shape::unadorned(line.text);
            let emphasised = words.strip_prefix('_').and_then(|w| w.strip_suffix('_'));
            emphasised.unwrap_or(words)
        });
        words.collect::<Vec<_>>().join(" ")
    }
}

pub(super) struct Outline<'o, 'a> {
    pub(super) lines: &'o [Line<'a>],
    pub(super) habits: &'o Habits,
    /// In the order in which they were found.
    pub(super) headings: Vec<Heading>,
    /// For each line, whether a heading has it.
    taken: Vec<bool>,
    out: &'o mut Composer,
}

impl<'o, 'a> Outline<'o, 'a> {
    pub(super) fn new(lines: &'o [Line<'a>], habits: &'o Habits, out: &'o mut Composer) -> Self {
        Self {
            lines,
            habits,
            headings: Vec::new(),
            taken: vec![false; lines.len()],
            out,
        }
    }

    /// Charges a line that is kept as a possible heading, with the lists and maps that it will be in.
    pub(super) fn spend(&mut self) -> Result<()> {
        self.out.spend(1024)
    }

    pub(super) fn is_taken(&self, line: usize) -> bool {
        self.taken[line]
    }

    /// Whether these lines are few and short enough for a heading, and are nothing else yet.
    pub(super) fn has_room(&self, range: Range<usize>) -> bool {
        let lines = &self.lines[range.clone()];
        let is_words = |line: &Line<'_>| matches!(line.kind, Kind::Words | Kind::Heading(_));
        lines.len() <= MOST_LINES
            && lines.iter().map(Line::length).sum::<usize>() <= LONGEST
            && lines.iter().all(is_words)
            && !self.taken[range].contains(&true)
    }

    /// Whether the line starts something, as far as this book ever shows that.
    pub(super) fn is_set_off(&self, line: usize) -> bool {
        is_parted(self.lines, line)
            || self.lines[line - 1].kind == Kind::Rule
            || !self.habits.is_spaced && !self.lines[line - 1].text.ends_with([',', ';'])
    }

    /// The offset of a line, or of the end of the text.
    pub(super) fn offset(&self, line: usize) -> usize {
        let end = || self.lines.last().map_or(0, Line::end);
        self.lines.get(line).map_or_else(end, |line| line.at)
    }

    pub(super) fn take(&mut self, lines: Range<usize>) {
        self.taken[lines].fill(true);
    }

    pub(super) fn add(&mut self, heading: Heading) {
        self.take(heading.lines.clone());
        self.headings.push(heading);
    }

    /// Puts the headings in order, and gives each the rules that only set it off.
    pub(super) fn finish(mut self) -> Vec<Heading> {
        self.headings.sort_by_key(|heading| heading.lines.start);
        for heading in &mut self.headings {
            let Range { start, end } = &mut heading.lines;
            let is_rule = |index: usize| self.lines[index].kind == Kind::Rule && !self.taken[index];
            if !is_parted(self.lines, *end) && is_rule(*end) {
                if !is_parted(self.lines, *start) && is_rule(*start - 1) {
                    *start -= 1;
                }
                self.taken[*end] = true;
                *end += 1;
            }
        }
        debug_assert!(self.headings.iter().all(|heading| {
            let rest = &self.lines[heading.lines.start + 1..heading.lines.end];
            rest.iter().all(|line| line.tie != Tie::Article)
        }));
        self.headings
    }
}
