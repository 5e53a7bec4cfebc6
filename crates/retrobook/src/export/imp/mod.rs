//! SoftBook IMP: the document as events, which the format's builder sets into pages.

mod contents;
mod flow;
mod frame;
mod paragraph;
mod table;

use std::{io::Write, mem};

use encoding_rs::MACINTOSH;
use softbook_imp::{Book, Builder, Kind, Property, ResourceId};

use self::{flow::Flow, frame::Frame};
use crate::{
    Error, Result, WriteOptions,
    fit::{Profile, characters::Census, descriptions, fit, metadata},
    model::{Document, Image, ImageKind, Losses, Metadata},
};

pub(super) fn write(
    document: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let device = options.device.unwrap_or_default();
    let mut document = fit(document, &Profile::imp(device), options, losses)?;
    document.metadata = storable(&document.metadata, losses);
    descriptions::leave_out(&mut document, losses);
    let in_utf8 = options.utf8_info.then(|| mem::take(&mut document.metadata));
    Census::of(&mut document).respell(&mut document, &MACINTOSH, losses)?;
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
    for section in document.sections {
        flow.new_page();
        flow.blocks(section.blocks, Frame::page(device))?;
    }
    let book = builder.events(flow.events).build();
    let bytes = book.and_then(|book| book.serialize());
    Ok(out.write_all(&bytes.map_err(Error::refused)?)?)
}

fn storable(given: &Metadata, losses: &mut Losses) -> Metadata {
    let kept = Metadata {
        language: None,
        publisher: None,
        rights: None,
        description: None,
        date: None,
        ..given.clone()
    };
    metadata::report(given, &kept, "IMP", losses);
    kept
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
