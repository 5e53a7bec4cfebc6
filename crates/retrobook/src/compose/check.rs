//! Whether a document, which its owner may have edited, is still as the writers need it.

use std::collections::HashMap;

use super::contents::DEEPEST;
use crate::{
    Limits, Result,
    model::{
        AnchorId, Block, Cell, ContentsEntry, Document, ImageId, ImageKind, Inline, Link,
        Paragraph, Role, has_unprintable, one_line,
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
    let is_image = |id: ImageId| document.image(id).is_some();
    // The link that leads to each anchor, and the links that there are.
    let notes = document.notes.iter().map(|note| Link::Note(note.anchor));
    let (mut targets, mut links) = (Vec::from_iter(notes), Vec::new());
    let mut is_sound = |inline: &Inline| {
        links.extend(
            inline
                .link()
                .filter(|link| link.target().is_some())
                .cloned(),
        );
        match inline {
            Inline::Text(run) => !run.text.is_empty() && !has_unprintable(&run.text),
            Inline::Image(shown) => is_image(shown.image) && is_line(&shown.description),
            Inline::Anchor(id) => {
                targets.push(Link::Anchor(*id));
                true
            }
            Inline::LineBreak | Inline::Tab(_) => true,
        }
    };
    let mut images = document.images.iter().enumerate();
    images.all(|(index, i)| i.id.index() == index && ImageKind::of(&i.data) == Some(i.kind))
        && document.cover.is_none_or(is_image)
        && document.metadata == document.metadata.clone().tidied()
        && document
            .bodies()
            .all(|body| all_blocks(body, &mut is_sound))
        && all_lead_right(&links, &document.contents, &targets)
}

/// Whether each link and entry leads to one of `targets`, and no two of those share a number.
fn all_lead_right(links: &[Link], contents: &[ContentsEntry], targets: &[Link]) -> bool {
    let number = |link: &Link| link.target().map(AnchorId::index);
    let by_number: HashMap<_, _> = targets.iter().map(|link| (number(link), link)).collect();
    let mut deepest = 0;
    let is_sound = |entry: &ContentsEntry| {
        let found = by_number.get(&Some(entry.target.index()));
        let follows = entry.depth <= deepest;
        deepest = entry.depth.saturating_add(1).min(DEEPEST);
        follows
            && found.and_then(|link| link.target()) == Some(entry.target)
            && !entry.title.is_empty()
            && is_line(&entry.title)
    };
    let leads_right = |link: &Link| by_number.get(&number(link)) == Some(&link);
    by_number.len() == targets.len()
        && links.iter().all(leads_right)
        && contents.iter().all(is_sound)
}

fn is_line(text: &str) -> bool {
    one_line(text) == text
}

fn all_blocks(blocks: &[Block], is_sound: &mut impl FnMut(&Inline) -> bool) -> bool {
    let spans_fit = |cell: &Cell| cell.spans_that_fit() == (cell.columns, cell.rows);
    blocks.iter().all(|block| match block {
        Block::Paragraph(Paragraph {
            role: Role::Heading(0 | 7..),
            ..
        }) => false,
        Block::Paragraph(p) => !p.inlines.is_empty() && p.inlines.iter().all(&mut *is_sound),
        Block::Table(table) if !table.rows.iter().flatten().all(spans_fit) => false,
        _ => !block.is_hollow() && block.bodies().all(|body| all_blocks(body, is_sound)),
    })
}
