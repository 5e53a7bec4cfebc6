//! How a book was typed, measured over all of it.

use std::cmp::Reverse;

use super::line::{Line, WIDEST};

/// No text was wrapped more narrowly.
pub(super) const NARROWEST: usize = 30;
/// Few lines of verse are longer, so from here on lines of much the same length mean wrapping.
pub(super) const WIDE: usize = 55;

#[derive(Debug)]
pub(super) struct Habits {
    /// The column at which prose was wrapped.
    pub(super) width: Option<usize>,
    /// Whether spaces were added to make the lines end at `width`.
    pub(super) is_justified: bool,
    /// Whether lines start with a capital even within a sentence.
    pub(super) is_verse: bool,
    /// The column at which the text starts, apart from what stands out to its left.
    pub(super) margin: usize,
    /// The column at which paragraphs start, if that is not the margin.
    pub(super) paragraph_indent: Option<usize>,
    /// Whether blank lines part the paragraphs.
    pub(super) is_spaced: bool,
    /// The commonest number of blank lines, where there are any.
    pub(super) gap: usize,
}

impl Habits {
    pub(super) fn of(lines: &[Line<'_>]) -> Self {
        let width = wrap_width(lines, 0);
        let margin = margin(lines);
        let first_lines = pairs(lines).filter(|(line, next)| {
            line.indent() > margin
                && next.indent() == margin
                && next.gap == 0
                && line.runs_into(next)
        });
        let (indent, indented) = commonest(first_lines.map(|(line, _)| line.indent()));
        let gaps = lines.iter().map(|line| usize::from(line.gap));
        let gaps = gaps.filter(|&gap| gap > 0);
        // A wrapped paragraph seldom has more lines than this, and any other has one.
        let lines_in_paragraph = if width.is_some() { 40 } else { 2 };
        let spaces = gaps.clone().count();
        let within = pairs(lines).filter(|(line, next)| !line.is_closed && next.gap == 0);
        let (mut open, mut small, mut flush) = (0, 0, 0);
        for (line, next) in within {
            open += 1;
            small += usize::from(next.opens_small);
            flush += usize::from(Some(line.width()) == width);
        }
        Self {
            width,
            is_justified: 2 * flush > open,
            is_verse: 3 * small < open,
            margin,
            paragraph_indent: (indented >= 2 && indented * 60 >= lines.len()).then_some(indent),
            is_spaced: spaces * lines_in_paragraph > lines.len() && spaces >= indented,
            gap: commonest(gaps).0,
        }
    }

    /// Whether `line` has as much space to its right as to its left, and a good deal of it.
    pub(super) fn centres(&self, line: &Line<'_>) -> bool {
        let is_centred_in = |width: usize| (line.indent() + line.width()).abs_diff(width) <= 5;
        line.indent() >= self.margin + 6
            && (is_centred_in(self.width.unwrap_or(72)) || is_centred_in(78))
    }
}

/// Takes out the blank lines that stand between all lines, even within a sentence.
pub(super) fn undo_double_spacing(lines: &mut [Line<'_>]) {
    let (spacing, _) = commonest(cuts(lines).map(|(_, next)| next.gap.into()));
    let Ok(spacing @ 1..=2) = u8::try_from(spacing) else {
        return;
    };
    let closer = lines.iter().filter(|line| line.gap < spacing).count();
    if closer * 4 < lines.len() && wrap_width(lines, spacing).is_some() {
        for line in &mut lines[1..] {
            line.gap = line.gap.saturating_sub(spacing).div_ceil(spacing + 1);
        }
    }
}

fn pairs<'l, 'a>(
    lines: &'l [Line<'a>],
) -> impl Iterator<Item = (&'l Line<'a>, &'l Line<'a>)> + Clone {
    lines.iter().zip(lines.iter().skip(1))
}

/// The line ends that fall between two words of a clause, where no writer would put one by choice.
fn cuts<'l, 'a>(lines: &'l [Line<'a>]) -> impl Iterator<Item = (&'l Line<'a>, &'l Line<'a>)> {
    pairs(lines).filter(|(line, next)| {
        (NARROWEST / 2..=WIDEST).contains(&line.width())
            && line.last.is_alphabetic()
            && (next.opens_small || line.runs_into(next))
    })
}

/// The width that explains the most cuts: the line fits in it, and the next word would not have.
fn wrap_width(lines: &[Line<'_>], gap: u8) -> Option<usize> {
    let (mut votes, mut voters) = ([0_usize; WIDEST + 1], 0);
    for (line, next) in cuts(lines).filter(|(_, next)| next.gap == gap) {
        let widths = votes[line.width()..].iter_mut().take(next.room());
        widths.for_each(|votes| *votes += 1);
        voters += 1;
    }
    let (width, explained) = peak(&votes);
    // Only a machine wraps narrowly, and it leaves no line short. Verse does, by the dozen.
    let is_explained = match width {
        ..NARROWEST => false,
        NARROWEST..WIDE => {
            explained >= 3 && explained * 10 >= voters * 8 && !ends_at_pauses(lines, gap)
        }
        _ => explained * 10 >= voters * 3,
    };
    let bytes = |wider_than| {
        let wider = lines.iter().filter(|line| line.width() > wider_than);
        wider.map(|line| line.text.len()).sum::<usize>()
    };
    (is_explained && bytes(width + width / 3) * 3 < bytes(0)).then_some(width)
}

/// The first column at which a good share of the text starts.
fn margin(lines: &[Line<'_>]) -> usize {
    let mut bytes = [0; WIDEST + 1];
    lines
        .iter()
        .for_each(|line| bytes[line.indent()] += line.text.len());
    let share = bytes.iter().sum::<usize>() / 6;
    let first = bytes.iter().position(|&bytes| bytes > share);
    first.unwrap_or(peak(&bytes).0)
}

/// Whether lines end at commas far more often than chance would have it, as in verse.
fn ends_at_pauses(lines: &[Line<'_>], gap: u8) -> bool {
    let inner =
        pairs(lines).filter(|(line, next)| next.gap == gap && next.indent() <= line.indent());
    let pauses = inner
        .clone()
        .filter(|(line, _)| line.text.ends_with([',', ';', ':']));
    3 * pauses.count() > inner.count()
}

/// The commonest of some small numbers, and how often it occurs.
fn commonest(numbers: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts = [0; WIDEST + 1];
    numbers.for_each(|number| counts[number.min(WIDEST)] += 1);
    peak(&counts)
}

fn peak(counts: &[usize]) -> (usize, usize) {
    let counts = counts.iter().copied().enumerate();
    let highest = counts.min_by_key(|&(_, count)| Reverse(count));
    highest.unwrap_or_default()
}
