//! Groups lines into paragraphs, stanzas, items and listings, and lays each out.

use std::iter;

use super::{
    habits::Habits,
    headings::Heading,
    line::{Kind, Line, Tie, is_parted, piece_at},
    shape::{self, ItemSign},
};
use crate::model::{Align, Layout, Length};

/// A longer line is a paragraph, not a line of verse or of a list.
const LONGEST_LINE: usize = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A paragraph, or lines that keep their ends.
    Words,
    /// An item of a list, after its bullet.
    Item,
    Fixed,
    Rule,
    Heading(u8),
}

pub(super) struct Block<'l, 'a> {
    pub(super) lines: &'l [Line<'a>],
    pub(super) form: Form,
    pub(super) layout: Layout,
}

pub(super) fn group<'l, 'a>(
    lines: &'l [Line<'a>],
    headings: &[Heading],
    habits: &Habits,
) -> impl Iterator<Item = Block<'l, 'a>> {
    let mut headings = headings.iter().peekable();
    let (mut start, mut previous) = (0, Form::Rule);
    // Short lines that have been judged to be paragraphs reach this far.
    let mut judged = 0_usize;
    iter::from_fn(move || {
        let first = lines.get(start)?;
        let (form, len) = match headings.next_if(|heading| heading.lines.start == start) {
            Some(heading) => (Form::Heading(heading.level), heading.lines.len()),
            None => {
                let end = headings.peek().map_or(lines.len(), |next| next.lines.start);
                let rest = &lines[start..end];
                match first.kind {
                    Kind::Rule => (Form::Rule, leading(rest, |line| line.kind == Kind::Rule)),
                    Kind::Fixed => (Form::Fixed, leading(rest, |line| line.kind == Kind::Fixed)),
                    _ if is_item(rest, previous) => (Form::Item, piece_at(rest, 0).end),
                    _ if start < judged => (Form::Words, paragraph_len(rest)),
                    _ => {
                        let len = stanza_len(rest, habits);
                        judged = start + len;
                        let is_whole = !first.is_close() && is_parted(rest, len);
                        match form_of(&rest[..len], is_whole, habits) {
                            Some(form) => (form, len),
                            None => (Form::Words, paragraph_len(rest)),
                        }
                    }
                }
            }
        };
        let (before, lines) = (lines[..start].last(), &lines[start..start + len]);
        let mut layout = match form {
            Form::Words => layout_of(lines, habits),
            _ => Layout::default(),
        };
        // What a colon announces is set off, and what goes on directly is not.
        let is_announced =
            || habits.is_spaced && before.is_some_and(|line| line.text.ends_with(':'));
        if first.is_close() && (previous, form) == (Form::Words, Form::Words) && !is_announced() {
            layout.space_above = Layout::TIGHT;
        } else if form == Form::Words && previous == form && usize::from(first.gap) > habits.gap + 1
        {
            layout.space_above = Some(Length::Em(2));
        }
        (start, previous) = (start + len, form);
        Some(Block {
            lines,
            form,
            layout,
        })
    })
}

/// The number of lines that are the first or go on from it, on one page.
fn leading(lines: &[Line<'_>], goes_on: impl Fn(&Line<'_>) -> bool) -> usize {
    let goes_on = |line: &&Line<'_>| !matches!(line.tie, Tie::Page | Tie::Article) && goes_on(line);
    1 + lines[1..].iter().take_while(goes_on).count()
}

fn paragraph_len(lines: &[Line<'_>]) -> usize {
    leading(lines, |line| {
        line.kind == Kind::Words && matches!(line.tie, Tie::Wrapped | Tie::Broken)
    })
}

fn has_bullet(line: &Line<'_>) -> bool {
    line.kind == Kind::Words && matches!(shape::item(line.text), Some((ItemSign::Bullet, _)))
}

/// One asterisk alone is more likely that of a footnote.
fn is_item(lines: &[Line<'_>], previous: Form) -> bool {
    let has_next = || lines.get(piece_at(lines, 0).end).is_some_and(has_bullet);
    has_bullet(&lines[0]) && (previous == Form::Item || has_next())
}

/// The number of lines that belong with the first, unless each proves to be a paragraph.
fn stanza_len(lines: &[Line<'_>], habits: &Habits) -> usize {
    let is_short = |piece: &[Line<'_>]| matches!(piece, [line] if line.length() <= LONGEST_LINE);
    let mut piece = &lines[piece_at(lines, 0)];
    let mut len = piece.len();
    while lines.get(len).is_some_and(Line::is_close) {
        let next = &lines[piece_at(lines, len)];
        // Where blank lines part the paragraphs, a mere line end starts no new one.
        let is_level = habits.is_spaced
            && next[0].indent() == piece[0].indent()
            && next[next.len() - 1].indent() >= next[0].indent()
            && shape::item(next[0].text).is_none();
        // A listing is no part of the words that lead up to it or go on after it.
        let (last, is_code) = (piece[piece.len() - 1].text, shape::is_code);
        let is_edge = || match (piece.len(), next.len()) {
            (1, 1) => is_code(next[0].text) && last.ends_with(':') && !is_code(last),
            (1, _) => is_code(last),
            (_, 1) => is_code(next[0].text) || last.ends_with(':'),
            _ => is_code(next[0].text),
        };
        let are_paragraphs = !habits.is_spaced
            && [piece, next]
                .iter()
                .all(|piece| habits.paragraph_indent == Some(piece[0].indent()));
        let belongs = next[0].tie == Tie::Broken
            || (is_level || is_short(piece) && is_short(next)) && !are_paragraphs && !is_edge();
        if !belongs
            || matches!(next[0].kind, Kind::Rule | Kind::Fixed)
            || is_item(&lines[len..], Form::Words)
        {
            break;
        }
        (piece, len) = (next, len + next.len());
    }
    len
}

/// Gives `None` if each of the lines is a paragraph, as in a quick exchange of words.
fn form_of(lines: &[Line<'_>], is_whole: bool, habits: &Habits) -> Option<Form> {
    let count = |holds: fn(&str) -> bool| lines.iter().filter(|line| holds(line.text)).count();
    if lines
        .iter()
        .any(|line| line.tie == Tie::Wrapped || line.length() > 2 * LONGEST_LINE)
    {
        return Some(Form::Words);
    }
    let sentences = lines.iter().filter(|line| line.is_closed).count();
    let is_set_off =
        lines.len() > 1 || lines[0].indent() > habits.margin || lines[0].text.starts_with("$ ");
    let is_listing = || {
        let code = count(shape::is_code);
        3 * code >= lines.len() && (code >= lines.len().min(2) || shape::is_command(lines[0].text))
    };
    if is_set_off && 2 * sentences < lines.len() && is_listing() {
        return Some(Form::Fixed);
    }
    let is_speech = !habits.is_spaced && 4 * sentences >= 3 * lines.len();
    (!is_speech || is_whole && lines.len() <= 16).then_some(Form::Words)
}

fn layout_of(lines: &[Line<'_>], habits: &Habits) -> Layout {
    let (first, last) = (&lines[0], &lines[lines.len() - 1]);
    let is_paragraph = lines[1..].iter().all(|line| line.tie == Tie::Wrapped);
    let least = lines.iter().map(Line::indent).min().unwrap_or(0);
    let mut layout = Layout::default();
    // Lines that all start in one column are indented, even if that puts them in the middle.
    let is_ragged = lines.len() == 1 || first.indent() != last.indent() && lines.len() <= 4;
    if is_ragged && lines.iter().all(|line| habits.centres(line)) {
        layout.align = Some(Align::Center);
    } else if least >= habits.margin + 30 && least > first.length() {
        layout.align = Some(Align::Right);
    } else if is_paragraph && last.indent() > first.indent() {
        layout.left = Some(Length::Em(ems(least, habits) + 1));
        layout.indent = Some(Length::Em(-1));
    } else if lines.len() > 1
        || first.length() <= LONGEST_LINE && habits.paragraph_indent != Some(least)
    {
        layout.left = Some(ems(least, habits))
            .filter(|&ems| ems > 0)
            .map(Length::Em);
    }
    layout
}

/// The margin for an indent. A small screen has no room for the whole of it.
fn ems(indent: usize, habits: &Habits) -> i16 {
    match indent.saturating_sub(habits.margin) {
        0..2 => 0,
        2..7 => 1,
        _ => 2,
    }
}
