use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{Reader, Writer, until_nul};
use encoding_rs::{Encoding, MACINTOSH, UTF_8};

use crate::{
    Device, Fault, Kind, Limits, Place, Property, Result, ServerBlock, Warning, Zoom,
    catalog::{self, Listing},
    error::fit,
    header::{self, Preamble, SIGNATURE, Settings},
    properties::{self, Properties},
    records::{ByteOrder::Big, Field},
    stored::{self, StoredMember, TocEntry, Version},
};

/// A SoftBook, REB1200 or eBookwise book.
///
/// Parsing reads the table of contents and the members' indexes. The text and the resources are
/// decompressed only when they are asked for.
#[derive(Clone, Debug)]
pub struct Book<'a> {
    pub(crate) version: Version,
    unknown: [u8; 8],
    pub(crate) info: Info,
    directory_name: Vec<u8>,
    pub(crate) members: Vec<StoredMember<'a>>,
    trailer: Cow<'a, [u8]>,
    pub(crate) catalog: Vec<Listing>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) limits: Limits,
    /// `None` until the caller chooses one.
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) utf8_properties: bool,
}

/// Books are equal if they write the same file and read its text in the same encoding.
impl PartialEq for Book<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.version, self.unknown, self.encoding())
            == (other.version, other.unknown, other.encoding())
            && (&self.info, &self.directory_name) == (&other.info, &other.directory_name)
            && (&self.members, &self.trailer) == (&other.members, &other.trailer)
    }
}

impl Eq for Book<'_> {}

/// The part of the header that a `.RES` directory keeps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Info {
    pub(crate) settings: Settings,
    pub(crate) properties: Properties,
}

impl Info {
    pub(crate) fn read(input: &mut Reader<'_>) -> core::result::Result<Self, Fault> {
        let len = usize::from(input.u16_be()?)
            .checked_sub(Settings::LEN)
            .ok_or(Fault::Malformed("it gives itself less than 24 bytes"))?;
        Ok(Self {
            settings: Settings::read(input, Big)?,
            properties: Properties::parse(input.bytes(len)?),
        })
    }

    pub(crate) fn write(&self, out: &mut Writer) -> Result<()> {
        let properties = self.properties.to_bytes();
        let len = Settings::LEN + properties.len();
        out.u16_be(fit("the size of the title and other properties", len)?);
        self.settings.write(out, Big);
        out.bytes(&properties);
        Ok(())
    }
}

impl<'a> Book<'a> {
    /// Parses a book under the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the bytes are not an IMP book, are truncated, or go past a limit.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Parses a book under the given limits, which also hold for whatever is read from it later.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        header::check_signature(bytes)?;
        let mut input = Reader::new(bytes);
        let in_header = |fault: Fault| fault.at(Place::Header);
        let preamble = Preamble::read(&mut input, Big).map_err(in_header)?;
        let version = Version::new(preamble.version)?;
        let info = Info::read(&mut input).map_err(in_header)?;
        let directory_name = input
            .bytes(preamble.directory_name_len.into())
            .map_err(|truncated| in_header(truncated.into()))?;

        let entries = (0..preamble.members)
            .map(|_| TocEntry::read(&mut input, version))
            .collect::<core::result::Result<Vec<_>, _>>()
            .map_err(|fault| fault.at(Place::TableOfContents))?;
        let order = info.settings.device().byte_order();
        let mut read_member = |entry: TocEntry| {
            let entries = [entry, TocEntry::read(&mut input, version)?];
            let bytes = input.bytes(entry.len as usize)?;
            Ok(StoredMember::parse(entries, bytes.into(), order))
        };
        let place = |entry: TocEntry| match version {
            Version::One => Place::Book,
            Version::Two => entry.kind.into(),
        };
        let read = |entry| read_member(entry).map_err(|fault: Fault| fault.at(place(entry)));
        let members = stored::gather(entries.into_iter().map(read))?;

        let mut book = Self {
            unknown: preamble.unknown,
            trailer: input.rest().into(),
            ..Self::assemble(version, info, directory_name.to_vec(), members, limits)
        };
        if let len @ 1.. = input.rest().len() {
            book.warnings.push(Warning::TrailingBytes(len));
        }
        Ok(book)
    }

    pub(crate) fn assemble(
        version: Version,
        info: Info,
        directory_name: Vec<u8>,
        mut members: Vec<StoredMember<'a>>,
        limits: Limits,
    ) -> Self {
        members.iter_mut().for_each(|member| member.fit_to(version));
        let mut book = Self {
            version,
            unknown: [0; 8],
            info,
            directory_name,
            catalog: catalog::list(&members, limits),
            members,
            trailer: Cow::default(),
            warnings: Vec::new(),
            limits,
            encoding: None,
            utf8_properties: false,
        };
        book.warnings = book.find_warnings();
        book
    }

    fn find_warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if !self.info.properties.is_complete() {
            warnings.push(Warning::ShortProperties);
        }
        if !self.members.iter().any(StoredMember::is_text) {
            warnings.push(Warning::NoText);
        }
        for member in &self.members {
            let kind = member.kind();
            if member.entry != member.local_entry {
                warnings.push(Warning::MemberHeader(kind));
            }
            // A type that nobody has described need not be a file of resources at all.
            let needs_index =
                kind.is_known() || member.entry.kind.is_known() || kind == Kind::default();
            if needs_index && !member.is_text() && member.sound_index().is_none() {
                warnings.push(Warning::DamagedIndex(kind));
            }
        }
        for of_kind in self.catalog.chunk_by(|a, b| a.id.kind == b.id.kind) {
            if of_kind.windows(2).any(|pair| pair[0].id == pair[1].id) {
                warnings.push(Warning::DuplicateIds(of_kind[0].id.kind));
            }
        }
        warnings
    }

    /// Writes the book as an `.imp` file. One that was not edited comes back byte for byte.
    ///
    /// # Errors
    ///
    /// If it has more members, or a longer directory name, than the header can count.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let payloads: usize = self.members.iter().map(|member| member.bytes.len()).sum();
        let mut out = Writer::with_capacity(payloads + 4096);
        let preamble = Preamble {
            version: self.version as u16,
            signature: SIGNATURE,
            unknown: self.unknown,
            members: fit("the number of members", self.members.len())?,
            directory_name_len: fit("the directory name's length", self.directory_name.len())?,
        };
        preamble.write(&mut out, Big);
        self.info.write(&mut out)?;
        out.bytes(&self.directory_name);
        for member in &self.members {
            member.entry.write(&mut out, self.version);
        }
        for member in &self.members {
            member.local_entry.write(&mut out, self.version);
            out.bytes(&member.bytes);
        }
        out.bytes(&self.trailer);
        Ok(out.into_bytes())
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> Book<'static> {
        let members = self.members.into_iter().map(StoredMember::into_owned);
        Book {
            version: self.version,
            unknown: self.unknown,
            info: self.info,
            directory_name: self.directory_name,
            members: members.collect(),
            trailer: self.trailer.into_owned().into(),
            catalog: self.catalog,
            warnings: self.warnings,
            limits: self.limits,
            encoding: self.encoding,
            utf8_properties: self.utf8_properties,
        }
    }

    /// What parsing tolerated.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The title, unless it is empty.
    pub fn title(&self) -> Option<String> {
        self.property(Property::Title)
    }

    /// The author's first, middle and last name, unless all are empty.
    pub fn author(&self) -> Option<String> {
        let parts = [
            Property::FirstName,
            Property::MiddleName,
            Property::LastName,
        ];
        let names: Vec<_> = parts
            .into_iter()
            .filter_map(|part| self.property(part))
            .collect();
        (!names.is_empty()).then(|| names.join(" "))
    }

    /// A property, unless it is empty.
    ///
    /// Until [`set_encoding`](Self::set_encoding) is called, it is read as UTF-8 if it is valid as
    /// that, and else as Mac Roman, or as Windows-1252 where that gives likelier words.
    pub fn property(&self, property: Property) -> Option<String> {
        let value = self.info.properties.get(property, self.property_encoding());
        (!value.is_empty()).then_some(value)
    }

    /// `None` where it has to be guessed.
    pub(crate) fn property_encoding(&self) -> Option<&'static Encoding> {
        self.utf8_properties.then_some(UTF_8).or(self.encoding)
    }

    /// What the online bookshelf added to the properties, if the book came from there.
    pub fn server_block(&self) -> Option<ServerBlock> {
        self.info.properties.server_block()
    }

    /// The name that the book gives its `.RES` directory. It is not checked to be safe as a path.
    pub fn directory_name(&self) -> String {
        properties::decode(until_nul(&self.directory_name), self.encoding)
    }

    /// The version of the container: 1 or 2.
    pub fn version(&self) -> u16 {
        self.version as u16
    }

    /// The reader that the book was laid out for.
    pub fn device(&self) -> Device {
        self.info.settings.device()
    }

    /// The font size that the book is limited to, if it does not offer both.
    pub fn fixed_zoom(&self) -> Option<Zoom> {
        self.info.settings.fixed_zoom()
    }

    /// Whether the text is compressed.
    pub fn is_compressed(&self) -> bool {
        self.info.settings.compression != 0
    }

    /// Whether the text is encrypted. Properties, images and other resources never are.
    pub fn is_encrypted(&self) -> bool {
        self.info.settings.encryption != 0
    }

    /// The encoding in which the text is read: Mac Roman, unless another was set.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding.unwrap_or(MACINTOSH)
    }

    /// Sets how the text and the properties are read, and how new properties are written.
    pub fn set_encoding(&mut self, encoding: &'static Encoding) {
        self.encoding = Some(encoding);
    }
}
