//! What a document holds beside its text and images.

use bytes_util::palm::Database;
use encoding_rs::Encoding;
use palmdoc::{Compression, Document};
use serde_json::{Value, json};

use crate::{
    Result,
    pack::manifest::{Manifest, number, text},
};

/// Mobipocket's first record, which may hold metadata.
pub(super) const HEADER: &str = "header.bin";

/// The name and content of the file for that record, if `document` has one.
pub(in crate::pack) fn header(document: &Document<'_>) -> Option<(&'static str, Vec<u8>)> {
    if document.reading_position().is_some() {
        return None;
    }
    let file = document.serialize().ok()?;
    let database = Database::parse(&file).ok()?;
    Some((HEADER, database.records.first()?.data.to_vec()))
}

/// The manifest of `document`.
pub(in crate::pack) fn facts(document: &Document<'_>) -> Value {
    let bookmarks = document.bookmarks().into_iter();
    let bookmarks = bookmarks.map(|mark| json!({"name": mark.name, "offset": mark.offset}));
    json!({
        "title": document.title(),
        "encoding": document.encoding().name(),
        "compressed": document.compression() != Compression::None,
        "tealdoc": document.is_tealdoc(),
        "created": document.created(),
        "reading_position": document.reading_position(),
        "bookmarks": Value::from_iter(bookmarks),
    })
}

pub(super) struct Facts {
    pub(super) title: Option<String>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) is_uncompressed: bool,
    pub(super) is_tealdoc: bool,
    pub(super) created: Option<u32>,
    pub(super) reading_position: usize,
    pub(super) bookmarks: Vec<(String, u32)>,
}

impl Facts {
    pub(super) fn of(manifest: &Manifest) -> Result<Self> {
        let bookmark = |mark: &Value| Some((text(&mark["name"])?, number(&mark["offset"])?));
        Ok(Self {
            title: manifest.get("title", text)?,
            encoding: manifest.encoding()?,
            is_uncompressed: manifest.get("compressed", Value::as_bool)? == Some(false),
            is_tealdoc: manifest.get("tealdoc", Value::as_bool)? == Some(true),
            created: manifest.get("created", number)?,
            reading_position: manifest.get("reading_position", number)?.unwrap_or(0) as usize,
            bookmarks: manifest.list("bookmarks", bookmark)?,
        })
    }
}
