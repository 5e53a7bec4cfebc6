//! What an unpacked book says in none of its parts, kept in a file beside them.

use serde_json::{Map, Value};

use crate::{Error, Result, files::Sources};

pub(super) const NAME: &str = "retrobook.json";
const FILES: &str = "files";

/// It is empty for a folder that has none, as those of version 1.0 do.
#[derive(Default)]
pub(super) struct Manifest(Map<String, Value>);

impl Manifest {
    /// `files` pairs the name of each file with that of its part, in the order of the book.
    pub(super) fn to_bytes(facts: Vec<(&str, String)>, files: Vec<(String, String)>) -> Vec<u8> {
        let mut manifest = Value::from_iter(facts);
        manifest[FILES] = Value::from_iter(files);
        format!("{manifest:#}\n").into_bytes()
    }

    pub(super) fn read(folder: &str, sources: &mut Sources<'_>) -> Result<Self> {
        let Some(path) = sources.find(&format!("{folder}/{NAME}")) else {
            return Ok(Self::default());
        };
        let (text, _) = sources.text(&path)?;
        let facts = serde_json::from_str(&text).map_err(|error| Error::bad_file(&path, error))?;
        Ok(Self(facts))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    /// The name of each file, and that of its part.
    pub(super) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let files = self.0.get(FILES).and_then(Value::as_object);
        let files = files.into_iter().flatten();
        files.filter_map(|(file, part)| Some((file.as_str(), part.as_str()?)))
    }
}
