//! Finds the headings: those that the format states, then numbered ones, then any others.

mod heading;
mod label;
mod levels;
mod numbered;
mod numerals;
mod stated;
mod titles;
mod unnumbered;
mod vocabulary;

pub(super) use self::heading::Heading;
use self::heading::Outline;
use super::{habits::Habits, line::Line, text::Text};
use crate::{Result, compose::Composer};

/// The headings in their order. No two share a line.
pub(super) fn find(
    text: &Text<'_>,
    lines: &[Line<'_>],
    habits: &Habits,
    out: &mut Composer,
) -> Result<Vec<Heading>> {
    let mut outline = Outline::new(lines, habits, out);
    stated::find(text, &mut outline)?;
    numbered::find(&mut outline)?;
    titles::attach(&mut outline);
    unnumbered::find(&mut outline)?;
    numbered::drop_back_matter(&mut outline);
    let mut headings = outline.finish();
    levels::assign(&mut headings, lines);
    Ok(headings)
}
