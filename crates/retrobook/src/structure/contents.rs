//! The contents of a book that has bookmarks or articles beside its headings.

use std::collections::HashMap;

use super::{
    headings::Heading,
    line::{Line, Tie},
    text::{Mark, Text},
};
use crate::{Result, compose::Composer};

/// A heading that stands this often, such as "Syntax", tells no place from another.
const COMMONPLACE: usize = 3;

/// The name of the anchor of a heading or a bookmark.
pub(super) fn anchor_at(offset: usize) -> String {
    format!("offset {offset}")
}

/// Gives `false` if there is nothing to list but the headings, which the composer does by itself.
pub(super) fn list(
    text: &Text<'_>,
    lines: &[Line<'_>],
    headings: &[Heading],
    out: &mut Composer,
) -> Result<bool> {
    let is_entry =
        |(_, mark): &&(usize, Mark)| matches!(mark, Mark::Bookmark(_) | Mark::Article { .. });
    let mut marks = text.marks().iter().filter(is_entry).peekable();
    if marks.peek().is_none() {
        return Ok(false);
    }
    let mut uses = HashMap::<String, usize>::new();
    for heading in headings {
        let title = heading.title(lines);
        out.spend_text(title.len())?;
        *uses.entry(title).or_default() += 1;
    }
    let (mut depth, mut in_article) = (0, false);
    for heading in headings.iter().map(Some).chain([None]) {
        let span = heading.map(|heading| &lines[heading.lines.clone()]);
        let end = span.map_or(usize::MAX, |span| span[span.len() - 1].end());
        // A mark after the last words before the heading leads to the heading.
        let before = heading.and_then(|heading| lines[..heading.lines.start].last());
        let start = before.map_or(if heading.is_some() { 0 } else { end }, Line::end);
        let mut own_name = None;
        while let Some((at, mark)) = marks.next_if(|(at, _)| *at < end) {
            in_article |= matches!(mark, Mark::Article { .. });
            match mark {
                Mark::Bookmark(name)
                | Mark::Article {
                    label: Some(name), ..
                } if *at >= start => {
                    own_name = Some(name);
                }
                Mark::Bookmark(name) => out.contents_entry(name, depth, &anchor_at(*at))?,
                Mark::Article {
                    name,
                    label: Some(label),
                } => out.contents_entry(label, 0, name)?,
                _ => {}
            }
        }
        let (Some(heading), Some([first, ..])) = (heading, span) else {
            break;
        };
        let (title, target) = (heading.title(lines), anchor_at(first.at));
        depth = usize::from(heading.level - 1);
        let is_commonplace = in_article && !heading.is_numbered() && uses[&title] >= COMMONPLACE;
        match own_name {
            Some(name) if is_commonplace => out.contents_entry(name, depth, &target)?,
            None if is_commonplace && first.tie != Tie::Article => {}
            _ => out.contents_entry(&title, depth, &target)?,
        }
    }
    Ok(true)
}
