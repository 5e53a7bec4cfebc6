//! Events become text and records (`compose`), lines (`galley`), pages (`pages`) and a book.

mod band;
mod columns;
mod compose;
mod draft;
mod galley;
mod grid;
mod members;
mod metrics;
mod pages;
mod swap;

use alloc::{format, string::String, vec::Vec};

use bytes_util::Writer;
pub use metrics::{CautiousMetrics, Font, Metrics};

use self::{compose::Composer, members::Members};
use crate::{
    Book, Color, Device, Error, Event, ImageFormat, Kind, Limits, Paragraph, Property, ResourceId,
    Result, Tag, Zoom, book::Info, error::fit, header::Settings, properties::Properties,
};

/// Makes a book of events, images and properties. See [`Book::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    properties: Vec<(Property, String)>,
    device: Device,
    compress: bool,
    background: Option<Color>,
    contents: Option<u32>,
    events: Vec<Event>,
    images: Vec<(ResourceId, Vec<u8>)>,
}

impl Book<'static> {
    /// Starts a compressed book for the eBookwise 1150.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            properties: Vec::new(),
            device: Device::default(),
            compress: true,
            background: None,
            contents: None,
            events: Vec::new(),
            images: Vec::new(),
        }
    }
}

impl Builder {
    /// Sets the title.
    pub fn title(self, title: impl Into<String>) -> Self {
        self.property(Property::Title, title)
    }

    /// Sets the author's whole name.
    pub fn author(self, author: impl Into<String>) -> Self {
        self.property(Property::FirstName, author)
    }

    /// Sets a property.
    ///
    /// By default the identifier is made from the title and text, the category is `Unclassified`,
    /// and the subcategory holds the page counts.
    pub fn property(mut self, property: Property, value: impl Into<String>) -> Self {
        self.properties.push((property, value.into()));
        self
    }

    /// Sets the reader that the book is laid out for.
    pub fn device(self, device: Device) -> Self {
        Self { device, ..self }
    }

    /// Sets whether the text is compressed.
    pub fn compress(self, compress: bool) -> Self {
        Self { compress, ..self }
    }

    /// Sets the colour of the page.
    pub fn background(mut self, color: Color) -> Self {
        self.background = Some(color);
        self
    }

    /// Names the [`Event::Anchor`] that the device's "Table of Contents" command leads to.
    pub fn contents(mut self, anchor: u32) -> Self {
        self.contents = Some(anchor);
        self
    }

    /// Appends content, which must nest as [`Event`] describes.
    pub fn events(mut self, events: impl IntoIterator<Item = Event>) -> Self {
        self.events.extend(events);
        self
    }

    /// Appends a plain paragraph.
    pub fn paragraph(self, text: impl Into<String>) -> Self {
        self.events(Tag::Paragraph(Paragraph::default()).around([Event::text(text)]))
    }

    /// Adds an image file under the id by which an [`Event::Image`] shows it, such as
    /// `Kind::PNG.id(128)`.
    pub fn image(mut self, id: ResourceId, file: impl Into<Vec<u8>>) -> Self {
        self.images.push((id, file.into()));
        self
    }

    /// Builds the book, with pages set by [`CautiousMetrics`].
    ///
    /// A font size beyond the device's seven becomes the nearest of them, and an image that is
    /// larger than the page is drawn smaller. Nothing else is changed to fit.
    ///
    /// # Errors
    ///
    /// If the events do not nest, if one refers to an anchor or image that is not there, if a
    /// character is not in Mac Roman, or if anything is too large for the format or the page.
    pub fn build(self) -> Result<Book<'static>> {
        self.build_with(&CautiousMetrics)
    }

    /// Builds the book, with pages set by the given metrics.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub fn build_with(self, metrics: &dyn Metrics) -> Result<Book<'static>> {
        if let Device::Other(_) = self.device {
            return Err(Error::Unsupported("the device's page size is not known"));
        }
        let mut members = Members::new(self.device);
        for (id, file) in self.images {
            check_image(id, &file)?;
            members.add(id, file)?;
        }
        let draft = Composer::compose(self.events, self.contents, self.device, &members)?;
        let small = pages::paginate(&draft, self.device, Zoom::Small, metrics, &mut members)?;
        let large = pages::paginate(&draft, self.device, Zoom::Large, metrics, &mut members)?;

        let mut properties = Properties::default();
        let values = self.properties.iter().flat_map(|(_, value)| value.bytes());
        let hash = fnv1a(values.chain(draft.text.iter().copied()));
        let defaults = [
            (Property::Identifier, format!("ebook:{hash:016x}")),
            (Property::Category, "Unclassified".into()),
            (
                Property::Subcategory,
                format!("outPages={small}&inPages={large}"),
            ),
        ];
        for (property, value) in defaults.iter().chain(&self.properties) {
            properties.set(*property, value, None)?;
        }

        members.add_settings(self.background)?;
        let members = members.finish(draft, self.compress)?;
        let size: usize = members.iter().map(|member| member.bytes.len()).sum();
        let settings = Settings {
            unknown: [1, 7],
            compression: self.compress.into(),
            device_and_zoom: self.device.number() << 4,
            // Real books give 1.2 to 2.1 times their size, in whole blocks.
            storage_estimate: fit(
                "twice the size of the book",
                size.div_ceil(2048).saturating_mul(4096),
            )?,
            ..Settings::default()
        };
        let name = directory_name(&properties.get(Property::Title, None));
        let info = Info {
            settings,
            properties,
        };
        info.write(&mut Writer::new())?;
        Ok(Book::assemble(
            info,
            name.into(),
            members,
            Limits::default(),
        ))
    }
}

fn check_image(id: ResourceId, file: &[u8]) -> Result<()> {
    let fits = match ImageFormat::of(file) {
        Some(format) => id.kind == format.kind() || id.kind == Kind::PIC2,
        None if id.kind == Kind::PICT => crate::Bitmap::decode(id, file, Limits::default()).is_ok(),
        None => false,
    };
    if !fits {
        return Err(crate::Fault::Malformed("the file is not an image of that type").at(id));
    }
    Ok(())
}

fn fnv1a(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

fn directory_name(title: &str) -> String {
    let letters = title.chars().filter(char::is_ascii_alphanumeric);
    match letters.take(24).collect::<String>() {
        stem if stem.is_empty() => "Book.RES".into(),
        stem => stem + ".RES",
    }
}
