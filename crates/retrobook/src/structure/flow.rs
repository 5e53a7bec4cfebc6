//! Finds the line ends that are there only because the line was full.

use super::{
    habits::{Habits, NARROWEST, WIDE},
    line::{Kind, Line, Tie, WIDEST},
    shape::{self, ItemSign},
};

/// No paragraph starts further from its other lines.
const DEEPEST_INDENT: usize = 16;

/// Ties each wrapped line to the one before it.
pub(super) fn join(lines: &mut [Line<'_>], habits: &Habits) {
    let (mut start, mut widest) = (0, 0);
    for end in 1..=lines.len() {
        widest = lines[end - 1].width().max(widest);
        if end == lines.len()
            || opens_paragraph(&lines[end - 1..], habits)
            || !may_go_on(&lines[start..end], &lines[end], widest, habits)
        {
            judge(&mut lines[start..end], widest, habits);
            (start, widest) = (end, 0);
        }
    }
}

/// People who wrapped by hand, or in a proportional font, did not fill their lines exactly.
fn loosely(width: usize) -> usize {
    width - width / 7
}

/// Within prose, a line that an editor took a word from may be as short as this.
fn at_least(width: usize) -> usize {
    width - width / 5
}

/// Whether the second of `lines` is an indented first line, though the first has the same indent.
fn opens_paragraph(lines: &[Line<'_>], habits: &Habits) -> bool {
    let [line, next, after @ ..] = lines else {
        return false;
    };
    let falls_back = |after: &Line<'_>| {
        after.is_close() && after.indent() + 1 < next.indent() && next.runs_into(after)
    };
    line.indent() == next.indent()
        && (habits.paragraph_indent == Some(next.indent()) || after.first().is_some_and(falls_back))
        && !next.opens_small
        && (line.is_closed || !line.is_full(next, loosely(habits.width.unwrap_or(WIDE))))
}

/// Whether `next` has the place and the start that a further line of `run` would have.
fn may_go_on(run: &[Line<'_>], next: &Line<'_>, widest: usize, habits: &Habits) -> bool {
    let (first, line) = (&run[0], &run[run.len() - 1]);
    if next.gap > 0
        || next.tie != Tie::Open
        || (line.kind, next.kind) != (Kind::Words, Kind::Words)
        || line.width() > WIDEST
        || shape::is_command(line.text)
        || shape::is_command(next.text)
        || line.is_link && next.is_link && !shape::opens_lowercase(next.text)
    {
        return false;
    }
    if let Some((sign, _)) = shape::item(next.text) {
        // Wrapping can bring a dash, a number or the word "o" to the start of a line.
        let is_chance = match sign {
            ItemSign::LetterO => next.indent() <= line.indent(),
            ItemSign::Dash | ItemSign::Number => {
                !line.is_closed
                    && next.indent() <= line.indent()
                    && shape::item(first.text).is_none()
            }
            ItemSign::Bullet | ItemSign::Quote => false,
        };
        if !is_chance {
            return false;
        }
    }
    if line.is_closed {
        let own = widest.max(next.width()).min(WIDEST);
        let width = habits.width.map_or(own, |width| width.min(own));
        // Where nothing else parts paragraphs, a line that is a little short does.
        let is_marked = habits.is_spaced || habits.paragraph_indent.is_some();
        if habits.paragraph_indent == Some(next.indent())
            || !line.is_full(next, if is_marked { at_least(width) } else { width })
            || shape::is_code(next.text) && !shape::opens_capital(next.text)
        {
            return false;
        }
    }
    let shift = next.indent().abs_diff(line.indent());
    let hangs = || !line.is_closed || shape::item(first.text).is_some() || habits.is_spaced;
    shift == 0
        || run.len() == 1 && shift <= DEEPEST_INDENT && (next.indent() < line.indent() || hangs())
        || shift == 1 && line.runs_into(next)
}

/// Joins the lines of `run` if, taken together, they are wrapped prose.
fn judge(run: &mut [Line<'_>], widest: usize, habits: &Habits) {
    if run.len() < 2 {
        return;
    }
    let width = prose_width(run, widest, habits);
    for index in 1..run.len() {
        let (line, next) = (&run[index - 1], &run[index]);
        let is_wrapped = match (width, habits.width) {
            // A listing is not wrapped with the prose around it.
            (Some(width), _) if line.width() > width + 4 && shape::is_code(line.text) => false,
            (Some(width), _) => {
                line.is_full(next, at_least(width))
                    || 2 * line.width() > width && line.runs_into(next)
            }
            // One long line among short ones.
            (None, Some(width @ WIDE..)) => line.is_full(next, width) && line.runs_into(next),
            (None, _) => false,
        };
        if is_wrapped {
            run[index].tie = Tie::Wrapped;
        }
    }
}

/// The width at which `run` was wrapped: that of the book, or its own.
fn prose_width(run: &[Line<'_>], widest: usize, habits: &Habits) -> Option<usize> {
    let ends = run.len() - 1;
    let count = |holds: &dyn Fn(&Line<'_>, &Line<'_>) -> bool| {
        let pairs = run.windows(2);
        pairs.filter(|pair| holds(&pair[0], &pair[1])).count()
    };
    let full = |width| count(&|line, next| line.is_full(next, width));
    let open = count(&|line, next| line.runs_into(next));
    let is_listing = || 2 * run.iter().filter(|line| shape::is_code(line.text)).count() > run.len();
    if !run[ends].is_closed && is_listing() {
        return None;
    }
    if let Some(width) = habits.width {
        let nearly_full = full(loosely(width));
        // Verse and lists start every line afresh. Prose does so by chance, and then they are full.
        let could_be_verse = habits.is_verse || ends > 3 || run[1].indent() > habits.margin + 1;
        let starts_afresh = open == 0
            && (nearly_full < ends
                || could_be_verse && full(width) < ends
                || habits.is_verse && ends > 1);
        if 2 * nearly_full >= ends && !starts_afresh {
            return Some(width);
        }
    }
    let is_prose = match widest - run[1].indent().min(widest) {
        ..NARROWEST => false,
        // Verse too has lines this short, but it neither fills them nor ends them on any word.
        NARROWEST..WIDE => {
            let cut = count(&|line, next| line.last.is_alphabetic() && line.runs_into(next));
            let is_strict = ends >= 4 && full(widest) == ends && 3 * cut >= 2 * ends;
            // Amid prose, such lines are more likely a quoted letter than a poem without capitals.
            let is_quoted =
                habits.width > Some(widest) && !habits.is_verse && widest > 45 && ends >= 2;
            is_strict || is_quoted && 2 * cut >= ends && 4 * full(loosely(widest)) >= 3 * ends
        }
        _ => 2 * open >= ends && 4 * full(loosely(widest)) >= 3 * ends,
    };
    is_prose.then_some(widest)
}
