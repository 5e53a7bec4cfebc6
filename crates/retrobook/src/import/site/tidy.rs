//! What is left to do when all the pages of a book have been read.

use std::collections::HashSet;

use super::house_style;
use crate::model::{AnchorId, Block, Document, Inline, Link, Role, one_line};

pub(crate) fn tidy(document: &mut Document) {
    drop_unused_anchors(document);
    house_style::remove(document);
    document.for_each_paragraph_mut(|paragraph| join_runs(&mut paragraph.inlines));
    document.bodies_mut().for_each(drop_hollow);
    document
        .sections
        .retain(|section| !section.blocks.is_empty());

    // The anchors of last pages that show nothing would make a blank page.
    if let [.., before, last] = &mut document.sections[..]
        && let [Block::Paragraph(paragraph)] = &last.blocks[..]
        && paragraph.anchors().count() == paragraph.inlines.len()
    {
        before.blocks.append(&mut last.blocks);
        document.sections.pop();
    }

    let title = document.metadata.title.take();
    document.metadata.title = title.or_else(|| leading_heading(document));
    document.metadata.date = document.metadata.date.as_deref().and_then(date);
}

/// Some programs give every sentence an id.
fn drop_unused_anchors(document: &mut Document) {
    let mut used: HashSet<AnchorId> = document.contents.iter().map(|e| e.target).collect();
    document.for_each_paragraph(|paragraph| {
        let links = paragraph.inlines.iter().filter_map(Inline::link);
        used.extend(links.filter_map(Link::target));
    });
    let is_unused = |inline: &Inline| matches!(inline, Inline::Anchor(id) if !used.contains(id));
    document.for_each_paragraph_mut(|paragraph| paragraph.inlines.retain(|i| !is_unused(i)));
}

fn join_runs(inlines: &mut Vec<Inline>) {
    inlines.dedup_by(|next, run| match (run, next) {
        (Inline::Text(run), Inline::Text(next))
            if run.style == next.style && run.link == next.link =>
        {
            run.text += &next.text;
            true
        }
        _ => false,
    });
}

fn drop_hollow(blocks: &mut Vec<Block>) {
    blocks
        .iter_mut()
        .flat_map(Block::bodies_mut)
        .for_each(drop_hollow);
    blocks.retain(|block| !block.is_hollow());
    blocks.dedup_by(|a, b| matches!((a, b), (Block::PageBreak, Block::PageBreak)));
}

fn leading_heading(document: &Document) -> Option<String> {
    let (role, text) = document.sections.first()?.blocks.iter().find_map(|block| {
        let Block::Paragraph(paragraph) = block else {
            return Some((Role::Body, String::new()));
        };
        let words = paragraph
            .inlines
            .iter()
            .filter(|i| !matches!(i.link(), Some(Link::Note(_))));
        let text = one_line(&words.map(Inline::text).collect::<String>());
        (!text.is_empty()).then_some((paragraph.role, text))
    })?;
    matches!(role, Role::Heading(_)).then_some(text)
}

/// The year, month and day that `text` starts with. calibre writes the year 101 for none.
fn date(text: &str) -> Option<String> {
    let day = text.split(['T', ' ']).next()?;
    let ranges = [(4, 1000..=9999), (2, 1..=12), (2, 1..=31)];
    let fields = day
        .split('-')
        .zip(ranges)
        .map_while(|(field, (len, range))| {
            let fits = field.len() == len && field.parse().is_ok_and(|n: u16| range.contains(&n));
            fits.then_some(field)
        });
    Some(fields.collect::<Vec<_>>().join("-")).filter(|date| !date.is_empty())
}
