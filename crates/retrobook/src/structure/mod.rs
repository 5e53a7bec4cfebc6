//! Finds paragraphs, verse, fixed layout, headings and emphasis in plain lines.
//!
//! Each step makes a pass or two over the lines, and knows what the steps before it found:
//!
//! 1. [`line`] cuts the text into lines, and [`text`] notes what its format says about them.
//! 2. [`habits`] measures how the whole book was typed.
//! 3. [`fixed`] finds tables and drawings, and [`flow`] the line ends that only wrapping made.
//! 4. [`headings`] finds the outline, and [`contents`] lists it.
//! 5. [`blocks`] groups the other lines, and [`write`] gives them to the composer.

mod blocks;
mod contents;
mod fixed;
mod flow;
mod habits;
mod headings;
mod hyphens;
mod inline;
mod line;
mod shape;
mod text;
mod write;

use self::{habits::Habits, hyphens::Hyphens};
pub(crate) use self::{
    line::Prominence,
    text::{Mark, Text},
};
use crate::{Result, compose::Composer};

/// Adds `text` with the structure that a reader would see in it.
pub(crate) fn compose(text: &Text<'_>, out: &mut Composer) -> Result<()> {
    let mut lines = line::split(text.as_str(), out)?;
    habits::undo_double_spacing(&mut lines);
    text.annotate(&mut lines);
    let habits = Habits::of(&lines);
    fixed::find(&mut lines, &habits);
    flow::join(&mut lines, &habits);
    let headings = headings::find(text, &lines, &habits, out)?;
    let hyphens = Hyphens::of(&lines, out)?;
    let is_listed = contents::list(text, &lines, &headings, out)?;
    let blocks = blocks::group(&lines, &headings, &habits);
    write::write(text, blocks, &hyphens, is_listed, out)
}
