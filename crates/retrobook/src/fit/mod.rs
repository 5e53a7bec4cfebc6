//! Makes a document suit a device. What the device lacks is kept in the best way that it has.

pub(crate) mod characters;
pub(crate) mod code_page;
pub(crate) mod descriptions;
pub(crate) mod dos_page;
pub(crate) mod images;
pub(crate) mod lists;
pub(crate) mod margins;
pub(crate) mod metadata;
mod notes;
mod profile;
pub(crate) mod tables;

use bytes_util::Budget;

pub(crate) use self::profile::{Profile, Screen};
use crate::{
    Result, WriteOptions,
    model::{Block, Document, Inline, LossKind, Losses},
};

/// A copy of a well-formed document that holds only what `profile` can show, characters aside.
pub(crate) fn fit(
    document: &Document,
    profile: &Profile,
    options: &WriteOptions,
    losses: &mut Losses,
) -> Result<Document> {
    document.limits.budget().spend(weight(document))?;
    let (images, mut document) = (&document.images, document.without_images());
    match profile.screen {
        Some(screen) => images::fit(images, &mut document, screen, options, losses)?,
        None => descriptions::in_place_of(images, &mut document, losses),
    }
    if !profile.has_notes {
        notes::to_end_notes(&mut document);
    }
    let mut budget = document.limits.budget();
    for body in document.bodies_mut() {
        fit_blocks(body, profile, &mut budget, losses)?;
    }
    Ok(document)
}

fn fit_blocks(
    blocks: &mut Vec<Block>,
    profile: &Profile,
    budget: &mut Budget,
    losses: &mut Losses,
) -> Result<()> {
    for mut block in std::mem::take(blocks) {
        for body in block.bodies_mut() {
            fit_blocks(body, profile, budget, losses)?;
        }
        match block {
            _ if block.is_hollow() => {}
            Block::List(list) if !profile.has_lists => blocks.push(lists::written_out(list)),
            Block::Table(table) if !profile.has_tables => {
                if table.rows.iter().any(|row| row.len() > 1) {
                    losses.add(LossKind::Table, "the device has no tables");
                }
                blocks.extend(tables::as_rows(table, profile.columns, budget)?);
            }
            block => blocks.push(block),
        }
    }
    Ok(())
}

/// About what a copy of the text takes in memory.
fn weight(document: &Document) -> usize {
    let mut weight = 0;
    document.for_each_paragraph(|paragraph| {
        let inlines = paragraph
            .inlines
            .iter()
            .map(|inline| size_of::<Inline>() + inline.text().len());
        weight += size_of::<Block>() + inlines.sum::<usize>();
    });
    weight
}
