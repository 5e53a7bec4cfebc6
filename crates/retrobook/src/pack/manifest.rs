//! What an unpacked book says in none of its parts, kept in a JSON object beside them.
//!
//! Users keep these files, so a key never changes its meaning. Any key may be absent or null, and
//! one that is not known is passed over.

use encoding_rs::Encoding;
use serde_json::{Map, Value, json};

use crate::{Error, Result, files::Sources};

pub(super) const NAME: &str = "retrobook.json";

/// It is empty for a folder that has none, as those of version 1.0 do.
#[derive(Default)]
pub(super) struct Manifest {
    path: String,
    facts: Map<String, Value>,
}

/// What [`Manifest::files`] reads.
pub(super) fn file_list(files: &[(String, String)]) -> Value {
    let entry = |(file, part): &(String, String)| json!({"file": file, "part": part});
    files.iter().map(entry).collect()
}

pub(super) fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

pub(super) fn number(value: &Value) -> Option<u32> {
    value.as_u64()?.try_into().ok()
}

impl Manifest {
    pub(super) fn read(folder: &str, sources: &mut Sources<'_>) -> Result<Self> {
        let Some(path) = sources.find(&format!("{folder}/{NAME}")) else {
            return Ok(Self::default());
        };
        // JSON is UTF-8, whatever the option `encoding` says of the book.
        let bytes = sources.bytes(&path)?;
        let json = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
        match serde_json::from_slice(json) {
            Ok(facts) => Ok(Self { path, facts }),
            Err(error) => Err(Error::bad_file(&path, format_args!("is damaged: {error}"))),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    /// The value of `key`, if it has one. It is an error if `read` does not take that.
    pub(super) fn get<T>(
        &self,
        key: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let wrong = || Error::bad_file(&self.path, format_args!("{key:?} has a wrong value"));
        let value = self.facts.get(key).filter(|value| !value.is_null());
        value.map(|value| read(value).ok_or_else(wrong)).transpose()
    }

    pub(super) fn list<T>(&self, key: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Vec<T>> {
        let items = self.get(key, |value| value.as_array()?.iter().map(&read).collect())?;
        Ok(items.unwrap_or_default())
    }

    pub(super) fn encoding(&self) -> Result<Option<&'static Encoding>> {
        self.get("encoding", |label| {
            Encoding::for_label_no_replacement(label.as_str()?.as_bytes())
        })
    }

    /// The name of each file and that of its part, in the order of the book.
    pub(super) fn files(&self) -> Result<Vec<(String, String)>> {
        self.list("files", |entry| {
            Some((text(&entry["file"])?, text(&entry["part"])?))
        })
    }
}
