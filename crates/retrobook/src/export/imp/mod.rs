//! SoftBook IMP: the document as events, which the format's builder sets into pages.

mod contents;
mod flow;
mod frame;
mod paragraph;
mod table;

use std::{
    io::{Cursor, Write},
    mem,
};

use softbook_imp::{Book, Builder, Kind, Property, ResourceId};

use self::{flow::Flow, frame::Frame};
use crate::{
    Error, Result, WriteOptions,
    fit::{
        self, Profile,
        characters::{Census, Speller},
        mac_roman::MacRoman,
    },
    model::{Align, Block, Document, Image, ImageKind, Inline, LossKind, Losses, Paragraph},
};

pub(super) fn write(
    document: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let device = options.device.unwrap_or_default();
    let profile = Profile::imp(device);
    let mut document = fit::fit(document, &profile, options, losses)?;
    let cover = cover_page(&document);
    drop_what_has_no_place(&mut document, losses);

    let in_utf8 = options.utf8_info.then(|| mem::take(&mut document.metadata));
    Census::of(&mut document).check(&MacRoman)?;
    Speller::new(&MacRoman, losses).document(&mut document);
    if let Some(metadata) = in_utf8 {
        document.metadata = metadata;
    }

    let builder = Book::builder().device(device);
    let mut builder = with_properties(builder, &document).utf8_properties(options.utf8_info);
    if let Some(anchor) = contents::page(&mut document) {
        builder = builder.contents(flow::label(anchor));
    }
    let ids = resource_ids(&document.images)?;
    for (image, &id) in mem::take(&mut document.images).into_iter().zip(&ids) {
        builder = builder.image(id, image.data);
    }

    let mut flow = Flow::new(device, &ids, document.limits.budget(), losses);
    let sections = document.sections.into_iter().map(|section| section.blocks);
    for blocks in cover.into_iter().chain(sections) {
        flow.new_page();
        flow.blocks(blocks, Frame::page(device))?;
    }
    let book = builder.events(flow.events).build();
    let bytes = book.and_then(|book| book.serialize());
    Ok(out.write_all(&bytes.map_err(Error::refused)?)?)
}

fn cover_page(document: &Document) -> Option<Vec<Block>> {
    let mut cover = document.unshown_cover()?;
    cover.size = pixel_size(document.image(cover.image)?);
    let mut page = Paragraph::of(Inline::Image(cover));
    page.layout.align = Some(Align::Center);
    Some(vec![Block::Paragraph(page)])
}

fn pixel_size(image: &Image) -> Option<(u16, u16)> {
    let reader = image::ImageReader::new(Cursor::new(&image.data));
    let (width, height) = reader.with_guessed_format().ok()?.into_dimensions().ok()?;
    Some((width.try_into().ok()?, height.try_into().ok()?))
}

/// This comes first, so that only characters which reach the book are counted.
fn drop_what_has_no_place(document: &mut Document, losses: &mut Losses) {
    let metadata = &mut document.metadata;
    let fields = [
        ("publisher", &mut metadata.publisher),
        ("rights", &mut metadata.rights),
        ("language", &mut metadata.language),
        ("description", &mut metadata.description),
        ("date", &mut metadata.date),
    ];
    let dropped = fields
        .into_iter()
        .filter_map(|(name, value)| value.take().map(|_| name));
    let names = dropped.collect::<Vec<_>>().join(", ");
    if !names.is_empty() {
        losses.add(LossKind::Metadata, names);
    }
    document.for_each_inline_mut(|inline| {
        if let Inline::Image(shown) = inline
            && !shown.description.is_empty()
        {
            let description = mem::take(&mut shown.description);
            let example = format_args!("the description of an image, {description:?}");
            losses.add(LossKind::Other, example);
        }
    });
}

fn with_properties(builder: Builder, document: &Document) -> Builder {
    let metadata = &document.metadata;
    let properties = [
        (Property::FirstName, &metadata.author),
        (Property::Identifier, &metadata.identifier),
        (Property::Category, &metadata.subject),
    ];
    let mut builder = builder.title(document.title());
    for (property, value) in properties {
        if let Some(value) = value {
            builder = builder.property(property, value);
        }
    }
    builder
}

fn resource_ids(images: &[Image]) -> Result<Vec<ResourceId>> {
    let numbers = 128..=u16::MAX;
    let (count, most) = (images.len(), numbers.len());
    if count > most {
        let reason = format!("the book has {count} images, but the format allows at most {most}");
        return Err(Error::Refused(reason.into()));
    }
    let id = |(image, number): (&Image, u16)| match image.kind {
        ImageKind::Gif => Kind::GIF.id(number),
        ImageKind::Jpeg => Kind::JPEG.id(number),
        ImageKind::Png => Kind::PNG.id(number),
    };
    Ok(images.iter().zip(numbers).map(id).collect())
}
