//! Whether a document, which its owner may have edited, is still as the writers need it.

use std::collections::HashMap;

use crate::{
    Limits, Result,
    model::{
        AnchorId, Block, Cell, Document, ImageId, ImageKind, Inline, Link, Paragraph, Role,
        has_unprintable, one_line,
    },
};

/// Refuses a document that is too deep for the writers, which recurse.
pub(super) fn check_depth(document: &Document) -> Result<()> {
    let mut pending: Vec<(&[Block], usize)> = document.bodies().map(|body| (body, 0)).collect();
    while let Some((blocks, depth)) = pending.pop() {
        Limits::default().check_depth(depth)?;
        pending.extend(
            blocks
                .iter()
                .flat_map(Block::bodies)
                .map(|body| (body, depth + 1)),
        );
    }
    Ok(())
}

/// Whether mending would leave the document as it is, which saves copying it.
pub(super) fn is_well_formed(document: &Document) -> bool {
    let Some(targets) = targets(document) else {
        return false;
    };
    let is_image = |id: ImageId| document.image(id).is_some();
    let is_sound = |inline: &Inline| {
        let leads_right = match inline.link() {
            Some(link @ (Link::Anchor(id) | Link::Note(id))) => {
                targets.get(&id.index()) == Some(link)
            }
            _ => true,
        };
        leads_right
            && match inline {
                Inline::Text(run) => !run.text.is_empty() && !has_unprintable(&run.text),
                Inline::Image(shown) => is_image(shown.image) && is_line(&shown.description),
                _ => true,
            }
    };
    let mut deepest = 0;
    let contents_are_sound = document.contents.iter().all(|entry| {
        let target = targets.get(&entry.target.index()).and_then(Link::target);
        let follows = entry.depth <= deepest;
        deepest = entry.depth.saturating_add(1).min(super::contents::DEEPEST);
        follows && target == Some(entry.target) && !entry.title.is_empty() && is_line(&entry.title)
    });
    let mut images = document.images.iter().enumerate();
    contents_are_sound
        && images.all(|(index, i)| i.id.index() == index && ImageKind::of(&i.data) == Some(i.kind))
        && document.cover.is_none_or(is_image)
        && document.metadata == document.metadata.clone().tidied()
        && document.bodies().all(|body| all_blocks(body, &is_sound))
}

/// The link that leads to each anchor, unless two anchors share a number.
fn targets(document: &Document) -> Option<HashMap<usize, Link>> {
    let (mut targets, mut count) = (HashMap::new(), 0);
    let mut add = |id: AnchorId, link: fn(AnchorId) -> Link| {
        targets.insert(id.index(), link(id));
        count += 1;
    };
    document
        .notes
        .iter()
        .for_each(|note| add(note.anchor, Link::Note));
    document
        .for_each_paragraph(|paragraph| paragraph.anchors().for_each(|id| add(id, Link::Anchor)));
    (targets.len() == count).then_some(targets)
}

fn is_line(text: &str) -> bool {
    one_line(text) == text
}

fn all_blocks(blocks: &[Block], is_sound: &impl Fn(&Inline) -> bool) -> bool {
    let spans_fit = |cell: &Cell| cell.spans_that_fit() == (cell.columns, cell.rows);
    blocks.iter().all(|block| match block {
        Block::Paragraph(Paragraph {
            role: Role::Heading(0 | 7..),
            ..
        }) => false,
        Block::Paragraph(p) => !p.inlines.is_empty() && p.inlines.iter().all(is_sound),
        Block::Table(table) if !table.rows.iter().flatten().all(spans_fit) => false,
        _ => !block.is_hollow() && block.bodies().all(|body| all_blocks(body, is_sound)),
    })
}
