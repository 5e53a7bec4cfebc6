//! New books.

use alloc::{format, string::String, vec::Vec};
use core::mem;

use bytes_util::Writer;
use encoding_rs::UTF_8;

use super::{CautiousMetrics, Metrics, compose::Composer, members::Members, pages};
use crate::{
    Bitmap, Book, Color, Device, Error, Event, Fault, ImageFormat, Kind, Limits, Paragraph,
    Property, ResourceId, Result, ServerBlock, Tag, Zoom,
    book::Info,
    error::fit,
    header::Settings,
    properties::{self, Properties},
    stored::Version,
};

/// Makes a book of events, images and properties. See [`Book::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    properties: Vec<(Property, String)>,
    utf8_properties: bool,
    server_block: Option<ServerBlock>,
    directory_name: Option<String>,
    version: u16,
    device: Device,
    fixed_zoom: Option<Zoom>,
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
            utf8_properties: false,
            server_block: None,
            directory_name: None,
            version: Version::Two as u16,
            device: Device::default(),
            fixed_zoom: None,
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

    /// Writes the properties in UTF-8 instead of Mac Roman. It holds any character, and calibre
    /// reads accents in nothing else, but a device may not show them.
    pub fn utf8_properties(mut self, utf8: bool) -> Self {
        self.utf8_properties = utf8;
        self
    }

    /// Adds what the online bookshelf appends to the properties.
    pub fn server_block(mut self, block: ServerBlock) -> Self {
        self.server_block = Some(block);
        self
    }

    /// Sets the name of the `.RES` directory. By default it is made from the title.
    pub fn directory_name(mut self, name: impl Into<String>) -> Self {
        self.directory_name = Some(name.into());
        self
    }

    /// Sets the version of the container: 1, or by default 2.
    pub fn version(self, version: u16) -> Self {
        Self { version, ..self }
    }

    /// Limits the book to one of the two font sizes.
    pub fn fixed_zoom(mut self, zoom: Zoom) -> Self {
        self.fixed_zoom = Some(zoom);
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
    /// character is not in Mac Roman, if the version or the device is unknown, or if anything is too
    /// large for the format or the page.
    pub fn build(self) -> Result<Book<'static>> {
        self.build_with(&CautiousMetrics)
    }

    /// Builds the book, with pages set by the given metrics.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub fn build_with(mut self, metrics: &dyn Metrics) -> Result<Book<'static>> {
        let (version, device) = (Version::new(self.version)?, self.device);
        if let Device::Other(_) = device {
            return Err(Error::Unsupported("the device's page size is not known"));
        }
        let mut members = Members::new(device);
        for (id, file) in mem::take(&mut self.images) {
            check_image(id, &file)?;
            members.add(id, file)?;
        }
        let events = mem::take(&mut self.events);
        let draft = Composer::compose(events, self.contents, device, &members)?;
        let small = pages::paginate(&draft, device, Zoom::Small, metrics, &mut members)?;
        let large = pages::paginate(&draft, device, Zoom::Large, metrics, &mut members)?;
        let properties = self.properties(&draft.text, [small, large])?;

        members.add_settings(self.background)?;
        let members = members.finish(draft, self.compress)?;
        let size = members.iter().map(|member| member.bytes.len()).sum();
        let info = Info {
            settings: self.settings(size)?,
            properties,
        };
        info.write(&mut Writer::new())?;
        let name = self.directory_name.unwrap_or_else(|| directory_name(&info));
        let name = properties::encode(&name, None)?.into_owned();
        fit::<u16>("the directory name's length", name.len())?;

        let mut book = Book::assemble(version, info, name, members, Limits::default());
        book.utf8_properties = self.utf8_properties;
        Ok(book)
    }

    fn properties(&self, text: &[u8], [small, large]: [u16; 2]) -> Result<Properties> {
        let values = self.properties.iter().flat_map(|(_, value)| value.bytes());
        let hash = fnv1a(values.chain(text.iter().copied()));
        let page_counts = format!("outPages={small}&inPages={large}");
        let defaults = [
            (Property::Identifier, format!("ebook:{hash:016x}")),
            (Property::Category, "Unclassified".into()),
            (Property::Subcategory, page_counts),
        ];
        let mut properties = Properties::default();
        for (property, value) in defaults.iter().chain(&self.properties) {
            properties.set(*property, value, self.utf8_properties.then_some(UTF_8))?;
        }
        properties.set_server_block(self.server_block.as_ref())?;
        Ok(properties)
    }

    fn settings(&self, size: usize) -> Result<Settings> {
        // Real books give 1.2 to 2.1 times their size, in whole blocks.
        let estimate = size.div_ceil(2048).saturating_mul(4096);
        Ok(Settings {
            unknown: [1, 7],
            compression: self.compress.into(),
            device_and_zoom: Settings::pack(self.device, self.fixed_zoom),
            storage_estimate: fit("twice the size of the book", estimate)?,
            ..Settings::default()
        })
    }
}

fn check_image(id: ResourceId, file: &[u8]) -> Result<()> {
    let fits = match ImageFormat::of(file) {
        Some(format) => id.kind == format.kind() || id.kind == Kind::PIC2,
        None if id.kind == Kind::PICT => Bitmap::decode(id, file, Limits::default()).is_ok(),
        None => false,
    };
    if !fits {
        return Err(Fault::Malformed("the file is not an image of that type").at(id));
    }
    Ok(())
}

fn fnv1a(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

fn directory_name(info: &Info) -> String {
    let title = info.properties.get(Property::Title, None);
    let letters = title.chars().filter(char::is_ascii_alphanumeric);
    match letters.take(24).collect::<String>() {
        stem if stem.is_empty() => "Book.RES".into(),
        stem => stem + ".RES",
    }
}
