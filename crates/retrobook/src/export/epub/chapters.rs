//! Tells chapters, which open a file, from the sections within them.

use std::collections::{HashMap, HashSet};

use crate::model::{AnchorId, Block, Document, Inline, Link, Role};

/// Each file costs a reader time and memory. A book with more chapters or pages is a work of
/// reference, whose entries share files.
const MOST_FILES: usize = 2000;
/// In bytes of text: the most for a title, and the least for a chapter of the usual kind.
const TITLE: usize = 80;
const CHAPTER: usize = 4000;

pub(super) struct Chapters {
    anchors: HashSet<AnchorId>,
    /// The levels of heading that open a chapter, whether or not the contents list it.
    levels: Vec<u8>,
    /// Whether there are too many chapters or pages to give each a file.
    pub(super) are_crowded: bool,
    /// Whether any link may lead from one file to another.
    pub(super) have_inner_links: bool,
}

/// An entry of an outline, and the bytes of text before it.
#[derive(Clone, Copy)]
struct Mark {
    depth: usize,
    offset: usize,
}

struct Heading {
    level: u8,
    offset: usize,
}

impl Chapters {
    pub(super) fn of(document: &Document) -> Self {
        let (mut offsets, mut headings, mut len) = (HashMap::new(), Vec::new(), 0);
        let is_inner =
            |inline: &Inline| matches!(inline.link(), Some(Link::Anchor(_) | Link::Note(_)));
        // Only a book with notes can have links that the sections do not show.
        let mut have_inner_links = !document.notes.is_empty();
        let blocks = || document.sections.iter().flat_map(|section| &section.blocks);
        for block in blocks() {
            block.for_each_paragraph(&mut |paragraph| {
                if let Role::Heading(level) = paragraph.role {
                    headings.push(Heading { level, offset: len });
                }
                for inline in &paragraph.inlines {
                    have_inner_links |= is_inner(inline);
                    match inline {
                        Inline::Anchor(id) => drop(offsets.insert(*id, len)),
                        other => len += other.text().len(),
                    }
                }
            });
        }
        let entries = document.contents.iter().filter_map(|entry| {
            let (depth, offset) = (entry.depth, *offsets.get(&entry.target)?);
            Some((entry.target, Mark { depth, offset }))
        });
        let (targets, marks): (Vec<AnchorId>, Vec<Mark>) = entries.unzip();
        let deepest = chapter_depth(&marks, len);
        let chapters = targets.into_iter().zip(&marks);
        let chapters = chapters.filter(|(_, mark)| mark.depth <= deepest);
        let (anchors, starts): (HashSet<_>, HashSet<_>) =
            chapters.map(|(id, mark)| (id, mark.offset)).unzip();

        let levels = match marks.len() {
            // Contents such as "Start" and "Index" say nothing of chapters.
            ..3 => levels_by_outline(&headings, len),
            _ => levels_mostly_listed(&headings, &starts),
        };
        let unlisted = headings.iter().filter(|h| levels.contains(&h.level));
        let pages = document.sections.len() + blocks().map(page_breaks).sum::<usize>();
        Self {
            are_crowded: anchors.len().max(unlisted.count()).max(pages) > MOST_FILES,
            have_inner_links,
            anchors,
            levels,
        }
    }

    pub(super) fn start_with(&self, role: Role, line: &[Inline]) -> bool {
        let is_listed = |i: &Inline| matches!(i, Inline::Anchor(id) if self.anchors.contains(id));
        matches!(role, Role::Heading(level) if self.levels.contains(&level))
            || line.iter().any(is_listed)
    }
}

fn page_breaks(block: &Block) -> usize {
    let within: usize = block.bodies().flatten().map(page_breaks).sum();
    within + usize::from(matches!(block, Block::PageBreak))
}

fn levels_by_outline(headings: &[Heading], len: usize) -> Vec<u8> {
    let is_used = |level: &u8| headings.iter().any(|heading| heading.level == *level);
    let mut levels: Vec<u8> = (1..=6).filter(is_used).collect();
    let mark = |heading: &Heading| Mark {
        depth: levels.partition_point(|&level| level < heading.level),
        offset: heading.offset,
    };
    let marks: Vec<Mark> = headings.iter().map(mark).collect();
    levels.truncate(chapter_depth(&marks, len) + 1);
    levels
}

fn levels_mostly_listed(headings: &[Heading], starts: &HashSet<usize>) -> Vec<u8> {
    let is_mostly_listed = |level: &u8| {
        let all = headings.iter().filter(|heading| heading.level == *level);
        let listed = all.clone().filter(|h| starts.contains(&h.offset));
        2 * listed.count() > all.count()
    };
    (1..=6).filter(is_mostly_listed).collect()
}

/// The depth of the chapters in a text of `len` bytes: the first whose entries are not parts.
fn chapter_depth(marks: &[Mark], len: usize) -> usize {
    let holds_parts = |depth: &usize| {
        let (mut children, mut in_parts) = (0, 0);
        let mut families = marks.chunk_by(|_, next| next.depth > *depth).peekable();
        while let Some(family) = families.next() {
            let end = families.peek().map_or(len, |next| next[0].offset);
            let count = family.iter().filter(|mark| mark.depth == depth + 1).count();
            children += count;
            if count > 1 && is_part(family, count, end, len) {
                in_parts += count;
            }
        }
        2 * in_parts > children
    };
    (0..).take_while(holds_parts).count()
}

/// A chapter has text of its own before its first section, and a part has next to none. An entry
/// over nearly all the text is the title of the book.
fn is_part(family: &[Mark], children: usize, end: usize, len: usize) -> bool {
    let own = family[1].offset.saturating_sub(family[0].offset);
    let whole = end.saturating_sub(family[0].offset);
    let child = whole.saturating_sub(own) / children;
    let most = match child {
        ..CHAPTER => TITLE.min(child / 2),
        _ => child / 4,
    };
    own <= most || whole >= len - len / 5
}
