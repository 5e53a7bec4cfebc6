//! Plain text: a line is a paragraph, unless the whole text was wrapped for a screen.

use crate::{Result, compose::Composer};

/// Text was wrapped for terminals and printers at a width in this range.
const WRAP_WIDTHS: std::ops::RangeInclusive<usize> = 55..=90;

/// Reads `text`, and calls `reach` with the end of each line before that line is added.
pub(super) fn import(
    text: &str,
    reach: &mut dyn FnMut(usize, &mut Composer) -> Result<()>,
    out: &mut Composer,
) -> Result<()> {
    let width = wrap_width(text);
    let mut lines = lines(text).peekable();
    while let Some((line, end)) = lines.next() {
        reach(end, out)?;
        for (index, page) in line.split('\x0C').enumerate() {
            if index > 0 {
                out.page_break()?;
            }
            out.text(page)?;
        }
        let next = lines.peek().map_or("", |&(next, _)| next);
        if !width.is_some_and(|width| runs_on(line, next, width)) {
            out.end_line()?;
        } else if !out.after_space() {
            out.text(" ")?;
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
