use alloc::{borrow::Cow, vec::Vec};

use bytes_util::{Writer, nul_padded, until_nul};
use encoding_rs::Encoding;

use crate::{
    Error, MAX_RECORD_LEN, Result, name,
    png::{self, Png},
};

const TAG: &[u8] = b"PNG ";
const NAME_LEN: usize = 32;
const WIDTH: usize = 58;
const HEIGHT: usize = 60;
const DATA: usize = 62;

/// A picture that `\m="name"` shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Image<'a> {
    name: &'a str,
    record: &'a [u8],
}

impl<'a> Image<'a> {
    /// The size in bytes of the largest PNG file that fits a record.
    pub const MAX_LEN: usize = MAX_RECORD_LEN - DATA;

    /// The name. It comes from the file, so it is not safe as a path.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The width in pixels, as the record states it. Some writers leave it zero.
    pub fn width(&self) -> u16 {
        u16::from_be_bytes([self.record[WIDTH], self.record[WIDTH + 1]])
    }

    /// The height in pixels, as the record states it. Some writers leave it zero.
    pub fn height(&self) -> u16 {
        u16::from_be_bytes([self.record[HEIGHT], self.record[HEIGHT + 1]])
    }

    /// The PNG file, like [`stored`](Self::stored), in the shape that every kind of part has.
    ///
    /// # Errors
    ///
    /// None: a book does not compress its images.
    pub fn data(&self) -> Result<Cow<'a, [u8]>> {
        Ok(self.stored().into())
    }

    /// The PNG file.
    pub fn stored(&self) -> &'a [u8] {
        &self.record[DATA..]
    }

    /// `record` must be [one](Self::is_record).
    pub(crate) fn new(name: &'a str, record: &'a [u8]) -> Self {
        Self { name, record }
    }

    pub(crate) fn is_record(record: &[u8]) -> bool {
        record.len() >= DATA && record.starts_with(TAG)
    }

    /// Whether `bytes` are the start of an image record, but not all of it.
    pub(crate) fn is_cut_record(bytes: &[u8]) -> bool {
        let file = bytes.get(DATA..).unwrap_or_default();
        (bytes.starts_with(TAG) || TAG.starts_with(bytes)) && png::is_cut(file)
    }

    pub(crate) fn name_in(record: &[u8]) -> &[u8] {
        until_nul(&record[TAG.len()..][..NAME_LEN])
    }

    pub(crate) fn write(name: &str, png: &[u8], encoding: &'static Encoding) -> Result<Vec<u8>> {
        let field: [u8; NAME_LEN] = nul_padded(&name::encode(name, encoding))
            .filter(|_| !name.is_empty() && !name.contains('\0'))
            .ok_or_else(|| Error::BadImageName(name.into()))?;
        let (width, height) = Png::read(png)
            .and_then(|png| Some((png.width.try_into().ok()?, png.height.try_into().ok()?)))
            .ok_or_else(|| Error::NotPng(name.into()))?;
        Error::check_len(png.len(), Self::MAX_LEN, format_args!("image {name:?}"))?;

        let mut out = Writer::with_capacity(DATA + png.len());
        out.bytes(TAG);
        out.bytes(&field);
        out.zeros(WIDTH - out.position());
        out.u16_be(width);
        out.u16_be(height);
        out.bytes(png);
        Ok(out.into_bytes())
    }
}
