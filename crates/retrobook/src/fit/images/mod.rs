//! Images scaled to a screen and reduced to what it shows.

mod decode;
mod dither;
mod encode;
mod file;
mod jpeg;
mod palette;
mod scale;
mod shades;
mod size;

use std::collections::HashMap;

use self::file::Fitted;
pub(super) use self::file::{Outcome, stand_in};
pub(crate) use self::size::Size;
use super::{descriptions, profile::Screen};
use crate::{
    Limits, Result, WriteOptions,
    model::{
        Align, Block, Document, Image, ImageId, Inline, LossKind, Losses, Paragraph, Placement,
        Section,
    },
    parallel,
};

/// Fits each of `files`, or says why it cannot be read. Only `limits` fail them all.
pub(crate) fn fit_files(
    files: &[&[u8]],
    screen: Screen,
    options: &WriteOptions,
    limits: Limits,
) -> Result<Vec<Outcome>> {
    let jobs: Vec<_> = files.iter().map(|&file| (file, Size::ANY)).collect();
    Ok(fit_all(&jobs, screen, options, limits, || ())?.0)
}

/// Fits each image of `document`. On one of the threads, `meanwhile` comes first.
pub(super) fn fit_each<M>(
    document: &Document,
    screen: Screen,
    options: &WriteOptions,
    meanwhile: impl FnOnce() -> M,
) -> Result<(Vec<Outcome>, M)> {
    let files = document.images.iter().map(|image| &*image.data);
    let jobs: Vec<_> = files.zip(largest_showings(document)).collect();
    fit_all(&jobs, screen, options, document.limits, meanwhile)
}

/// Gives `document` what has become of each of its `images`. It shows the cover, and leaves every
/// placement with a size, which is within the screen.
pub(super) fn place(
    images: &[Image],
    outcomes: Vec<Outcome>,
    document: &mut Document,
    screen: Screen,
    losses: &mut Losses,
) {
    let mut kept: HashMap<ImageId, (ImageId, Size)> = HashMap::new();
    for (image, outcome) in images.iter().zip(outcomes) {
        match outcome {
            Ok(Fitted { kind, data, size }) => {
                let id = ImageId::new(document.images.len(), &data);
                kept.insert(image.id, (id, size));
                let name = image.name.clone();
                document.images.push(Image {
                    name,
                    kind,
                    data,
                    id,
                });
            }
            Err(cause) => losses.add(LossKind::Image, format_args!("{:?}: {cause}", image.name)),
        }
    }
    descriptions::describe(document, |shown| !kept.contains_key(&shown.image));
    document.cover = document.cover.filter(|id| kept.contains_key(id));
    show_cover(document);
    document.cover = document.cover.map(|id| kept[&id].0);
    document.for_each_inline_mut(|inline| {
        if let Inline::Image(shown) = inline
            && let Some(&(id, size)) = kept.get(&shown.image)
        {
            let size = shown.size.map_or(size, Size::from);
            let Size(width, height) = size.within(Size::from(screen.size));
            (shown.image, shown.size) = (id, Some((width as u16, height as u16)));
        }
    });
}

/// Gives the cover a page of its own at the start, unless the first section shows it.
fn show_cover(document: &mut Document) {
    let Some(cover) = document.unshown_cover() else {
        return;
    };
    let mut paragraph = Paragraph::of(Inline::Image(Placement::of(cover.image)));
    paragraph.layout.align = Some(Align::Center);
    let page = Block::Paragraph(paragraph);
    match document.sections.first_mut() {
        Some(first) => drop(first.blocks.splice(..0, [page, Block::PageBreak])),
        None => document.sections.push(Section {
            name: "cover".to_owned(),
            blocks: vec![page],
        }),
    }
}

/// The room that each image needs wherever it stands.
fn largest_showings(document: &Document) -> Vec<Size> {
    let mut largest: Vec<Option<Size>> = vec![None; document.images.len()];
    let mut show = |id: ImageId, Size(width, height)| {
        let so_far = largest[id.index()].get_or_insert(Size(1, 1));
        *so_far = Size(so_far.0.max(width), so_far.1.max(height));
    };
    document
        .cover
        .into_iter()
        .for_each(|id| show(id, Size::ANY));
    document.for_each_paragraph(|paragraph| {
        for inline in &paragraph.inlines {
            if let Inline::Image(shown) = inline {
                show(shown.image, shown.size.map_or(Size::ANY, Size::from));
            }
        }
    });
    let sizes = largest.into_iter();
    sizes.map(|size| size.unwrap_or(Size::ANY)).collect()
}

fn fit_all<M>(
    jobs: &[(&[u8], Size)],
    screen: Screen,
    options: &WriteOptions,
    limits: Limits,
    meanwhile: impl FnOnce() -> M,
) -> Result<(Vec<Outcome>, M)> {
    /// Pixels are dropped image by image, so a picture book may go this many times past the limit.
    const TURNS: usize = 16;
    let (mut budget, mut heaviest) = (limits.budget(), 1);
    for (file, _) in jobs {
        let weight = decode::weight(file);
        limits.budget().spend(weight)?;
        budget.spend(weight / TURNS)?;
        heaviest = heaviest.max(weight);
    }
    // All the images that are open at once keep to the limit together.
    let threads = options.threads().min(limits.max_decoded / heaviest);
    let fit = |&(file, room): &_| match options.keep_images {
        true => file::keep(file, screen),
        false => file::fit(file, room, screen),
    };
    Ok(parallel::map(jobs, threads, fit, meanwhile))
}
