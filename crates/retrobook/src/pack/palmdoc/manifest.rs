//! What a document holds beside its text and images.

use bytes_util::palm::Database;
use encoding_rs::Encoding;
use palmdoc::{Compression, Document};
use serde_json::{Value, json};

use crate::{Error, Result, pack::manifest::NAME};

/// Mobipocket's first record, which may hold metadata.
pub(super) const HEADER: &str = "header.bin";

#[derive(Default)]
pub(super) struct Manifest {
    pub(super) title: Option<String>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) is_uncompressed: bool,
    pub(super) is_tealdoc: bool,
    pub(super) created: Option<u32>,
    pub(super) reading_position: usize,
    pub(super) bookmarks: Vec<(String, u32)>,
}

/// The name and content of each further file that `document` is rebuilt from.
pub(in crate::pack) fn parts_beside_text(document: &Document<'_>) -> Vec<(&'static str, Vec<u8>)> {
    let bookmarks = document.bookmarks().into_iter();
    let bookmarks = bookmarks.map(|mark| json!({"name": mark.name, "offset": mark.offset}));
    let manifest = json!({
        "title": document.title(),
        "encoding": document.encoding().name(),
        "compressed": document.compression() != Compression::None,
        "tealdoc": document.is_tealdoc(),
        "created": document.created(),
        "reading_position": document.reading_position(),
        "bookmarks": Value::from_iter(bookmarks),
    });
    let header = || {
        let file = document.serialize().ok()?;
        let database = Database::parse(&file).ok()?;
        Some((HEADER, database.records.first()?.data.to_vec()))
    };
    let mut parts = vec![(NAME, format!("{manifest:#}\n").into_bytes())];
    parts.extend(document.reading_position().is_none().then(header).flatten());
    parts
}

impl Manifest {
    pub(super) fn parse(path: &str, bytes: &[u8]) -> Result<Self> {
        let json: Value = serde_json::from_slice(bytes).map_err(|e| Error::bad_file(path, e))?;
        let bad = |key: &str| Error::bad_file(path, format_args!("\"{key}\" has a wrong value"));
        let number = |value: &Value| u32::try_from(value.as_u64()?).ok();
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let encoding = |value: &Value| Encoding::for_label_no_replacement(text(value)?.as_bytes());
        let bookmark = |mark: &Value| Some((text(&mark["name"])?, number(&mark["offset"])?));
        let bookmarks = |value: &Value| value.as_array()?.iter().map(bookmark).collect();
        let read = || {
            Ok(Self {
                title: field(&json, "title", text)?,
                encoding: field(&json, "encoding", encoding)?,
                is_uncompressed: field(&json, "compressed", Value::as_bool)? == Some(false),
                is_tealdoc: field(&json, "tealdoc", Value::as_bool)? == Some(true),
                created: field(&json, "created", number)?,
                reading_position: field(&json, "reading_position", number)?.unwrap_or(0) as usize,
                bookmarks: field(&json, "bookmarks", bookmarks)?.unwrap_or_default(),
            })
        };
        read().map_err(bad)
    }
}

/// A value that may be absent, or else its key if `read` does not take it.
fn field<T>(
    json: &Value,
    key: &'static str,
    read: impl Fn(&Value) -> Option<T>,
) -> std::result::Result<Option<T>, &'static str> {
    match &json[key] {
        Value::Null => Ok(None),
        value => read(value).map(Some).ok_or(key),
    }
}
