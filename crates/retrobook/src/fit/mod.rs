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

use self::images::Outcome;
pub(crate) use self::profile::{Profile, Screen};
use crate::{
    Result, WriteOptions,
    model::{Block, Document, ImageId, Inline, LossKind, Losses},
};

/// A copy of a well-formed document that holds only what `profile` can show, characters aside.
pub(crate) fn fit(
    document: &Document,
    profile: &Profile,
    options: &WriteOptions,
    losses: &mut Losses,
) -> Result<Document> {
    let outcomes = match profile.screen {
        Some(screen) => images::fit_each(document, screen, options, || ())?.0,
        None => Vec::new(),
    };
    fit_around(outcomes, document, profile, losses)
}

/// Fits all but the images, of which these are the `outcomes` if the device has a screen for them.
fn fit_around(
    outcomes: Vec<Outcome>,
    document: &Document,
    profile: &Profile,
    losses: &mut Losses,
) -> Result<Document> {
    document.limits.budget().spend(weight(document))?;
    let (images, mut document) = (&document.images, document.without_images());
    match profile.screen {
        Some(screen) => images::place(images, outcomes, &mut document, screen, losses),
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

/// Has a book built from the fitted document, for a format whose text is the same whatever its
/// images look like. A large cover takes as long as all the text, so the two are done side by side:
/// the book is built around stand-ins, which are then replaced under their [`png_name`]s.
pub(crate) fn fit_and_build<B>(
    document: &Document,
    profile: &Profile,
    options: &WriteOptions,
    losses: &mut Losses,
    build: impl Fn(Document, &mut Losses) -> Result<B>,
    replace: impl Fn(&mut B, &str, Vec<u8>) -> Result<()>,
) -> Result<B> {
    let build_around = |outcomes, losses: &mut Losses| {
        build(fit_around(outcomes, document, profile, losses)?, losses)
    };
    let Some(screen) = profile.screen else {
        return build_around(Vec::new(), losses);
    };
    let mut draft_losses = losses.clone();
    let stand_ins = document
        .images
        .iter()
        .map(|image| images::stand_in(&image.data));
    let draft = || build_around(stand_ins.collect(), &mut draft_losses);
    let (outcomes, draft) = images::fit_each(document, screen, options, draft)?;
    // An image that cannot be read leaves its description, which does change the text.
    if outcomes.iter().any(Outcome::is_err) {
        drop(draft);
        return build_around(outcomes, losses);
    }
    let mut book = draft?;
    for (image, fitted) in document.images.iter().zip(outcomes.into_iter().flatten()) {
        replace(&mut book, &png_name(image.id, document.cover), fitted.data)?;
    }
    *losses = draft_losses;
    Ok(book)
}

/// What a Rocket or an eReader book calls an image.
pub(crate) fn png_name(image: ImageId, cover: Option<ImageId>) -> String {
    match cover == Some(image) {
        true => "cover.png".to_owned(),
        false => format!("image{}.png", image.index()),
    }
}

fn fit_blocks(
    blocks: &mut Vec<Block>,
    profile: &Profile,
    budget: &mut Budget,
    losses: &mut Losses,
) -> Result<()> {
    let is_fit = |block: &Block| matches!(block, Block::Paragraph(_)) && !block.is_hollow();
    if blocks.iter().all(is_fit) {
        return Ok(());
    }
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
