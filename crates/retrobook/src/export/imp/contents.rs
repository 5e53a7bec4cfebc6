//! The table of contents as a page of links, to which the device's menu leads.

use crate::model::{
    AnchorId, Block, ContentsEntry, Document, Inline, Layout, Length, Link, Paragraph, Role, Run,
    Section, Style, one_line,
};

/// The indent of each level, and of the later lines of a long entry, in pixels.
const INDENT: i16 = 14;
const SPACE_ABOVE: Length = Length::Pixels(4);

/// Gives the start of the page. It is added at the end, unless the book has such a page.
pub(super) fn page(document: &mut Document) -> Option<AnchorId> {
    let anchor = document.unused_anchor();
    let entries = std::mem::take(&mut document.contents);
    if entries.is_empty() {
        return None;
    }
    let own_page = document
        .sections
        .iter_mut()
        .flat_map(|section| section.blocks.split_mut(|block| *block == Block::PageBreak))
        .find(|page| lists_exactly(page, &entries));
    if let Some([Block::Paragraph(first), ..]) = own_page {
        first.inlines.insert(0, Inline::Anchor(anchor));
        return Some(anchor);
    }
    let heading = Paragraph {
        role: Role::Heading(1),
        inlines: vec![Inline::Anchor(anchor), Inline::plain("Contents")],
        ..Paragraph::default()
    };
    let lines = [heading].into_iter().chain(entries.into_iter().map(line));
    document.sections.push(Section {
        name: "contents".to_owned(),
        blocks: lines.map(Block::Paragraph).collect(),
    });
    Some(anchor)
}

/// A reader can tell the level only by the left margin.
fn margin(entry: &ContentsEntry) -> Length {
    Length::Pixels(INDENT * (entry.depth as i16 + 1))
}

fn line(entry: ContentsEntry) -> Paragraph {
    Paragraph {
        role: Role::Body,
        layout: Layout {
            space_above: Some(SPACE_ABOVE),
            left: Some(margin(&entry)),
            indent: Some(Length::Pixels(-INDENT)),
            ..Layout::default()
        },
        inlines: vec![Inline::Text(Run {
            text: entry.title,
            style: Style::default(),
            link: Some(Link::Anchor(entry.target)),
        })],
    }
}

/// Whether the links of `page` are the entries, with their names and levels.
fn lists_exactly(page: &[Block], entries: &[ContentsEntry]) -> bool {
    let mut rest = entries.iter();
    let mut margins = Vec::new();
    for block in page {
        let Block::Paragraph(paragraph) = block else {
            return false;
        };
        for pieces in paragraph.inlines.chunk_by(|a, b| a.link() == b.link()) {
            let Some(&Link::Anchor(target)) = pieces[0].link() else {
                continue;
            };
            let title = one_line(&pieces.iter().map(Inline::text).collect::<String>());
            match rest.next() {
                Some(entry) if entry.target == target && entry.title == title => {
                    margins.push((entry, paragraph.layout.left));
                }
                _ => return false,
            }
        }
    }
    let is_flat = |(entry, left): &(&ContentsEntry, Option<_>)| entry.depth == 0 && left.is_none();
    let is_stepped = |(entry, left): &(&ContentsEntry, _)| *left == Some(margin(entry));
    rest.next().is_none() && (margins.iter().all(is_flat) || margins.iter().all(is_stepped))
}
