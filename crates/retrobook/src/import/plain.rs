//! Plain text. Kept verbatim, a line is a paragraph, unless the whole text was wrapped for a screen.

use crate::{
    Result,
    compose::Composer,
    model::{Role, Rule},
    structure::{self, Mark, Text},
};

/// Text was wrapped for terminals and printers at a width in this range.
const WRAP_WIDTHS: std::ops::RangeInclusive<usize> = 55..=90;

/// Adds `text` to the current section.
pub(super) fn import(text: &Text<'_>, out: &mut Composer) -> Result<()> {
    match out.verbatim {
        true => verbatim(text, out),
        false => structure::compose(text, out),
    }
}

fn verbatim(text: &Text<'_>, out: &mut Composer) -> Result<()> {
    let (source, mut marks) = (text.as_str(), text.marks().iter().peekable());
    let width = wrap_width(source);
    let mut lines = lines(source).peekable();
    let mut start = 0;
    while let Some((line, end)) = lines.next() {
        let mut done = 0;
        while let Some((at, mark)) = marks.next_if(|(at, _)| *at < end) {
            if let Mark::Pen(..) = mark {
                let place = line.len().min(at - start);
                words(&line[done..place], out)?;
                done = place;
            }
            follow(*at, mark, out)?;
        }
        words(&line[done..], out)?;
        let next = lines.peek().map_or("", |&(next, _)| next);
        if out.pen.role != Role::Body || !width.is_some_and(|width| runs_on(line, next, width)) {
            out.end_line()?;
            out.pen.role = Role::Body;
        } else if !out.after_space() {
            out.text(" ")?;
        }
        start = end;
    }
    marks.try_for_each(|(at, mark)| follow(*at, mark, out))
}

fn words(text: &str, out: &mut Composer) -> Result<()> {
    let mut done = 0;
    for at in memchr::memchr2_iter(0x0B, 0x0C, text.as_bytes()) {
        out.text(&text[done..at])?;
        match text.as_bytes()[at] {
            0x0B => out.line_break()?,
            _ => out.page_break()?,
        }
        done = at + 1;
    }
    out.text(&text[done..])
}

fn follow(at: usize, mark: &Mark, out: &mut Composer) -> Result<()> {
    match mark {
        Mark::Pen(style, link) => (out.pen.style, out.pen.link) = (*style, link.clone()),
        Mark::Anchor(name) | Mark::Article { name, .. } => out.anchor(name)?,
        Mark::Heading(prominence) => {
            out.end_paragraph()?;
            out.pen.role = Role::Heading(1 + *prominence as u8);
        }
        Mark::Rule => out.rule(Rule::default())?,
        Mark::Bookmark(name) => {
            let anchor = format!("offset {at}");
            out.contents_entry(name, 0, &anchor)?;
            out.anchor(&anchor)?;
        }
    }
    Ok(())
}

/// Each line without its LF, CRLF or CR, and the offset of the next.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let len = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
        let (line, after) = rest.split_at(len.unwrap_or(rest.len()));
        start += line.len() + if after.starts_with("\r\n") { 2 } else { 1 };
        Some((line, start))
    })
}

/// The width at which the text was wrapped: hardly a line is longer, and most come close to it.
fn wrap_width(text: &str) -> Option<usize> {
    let filled = lines(text).map(|(line, _)| line.trim_end().chars().count());
    let mut widths: Vec<usize> = filled.filter(|&width| width > 0).take(5000).collect();
    widths.sort_unstable();
    let (median, widest) = (
        *widths.get(widths.len() / 2)?,
        widths[widths.len() * 97 / 100],
    );
    (widths.len() >= 8 && WRAP_WIDTHS.contains(&widest) && median + 15 >= widest).then_some(widest)
}

/// Whether `line` ends only because the first word of `next` did not fit.
fn runs_on(line: &str, next: &str, width: usize) -> bool {
    /// People who wrapped by hand did not fill their lines exactly.
    const SLACK: usize = 8;
    let word = next.chars().take_while(|c| !c.is_whitespace()).count();
    word > 0 && !line.trim().is_empty() && line.chars().count() + word + SLACK >= width
}
