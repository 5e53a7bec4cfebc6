use alloc::{format, string::String};

use crate::palm::Kind;

/// A file is not of the format that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{found}, not {expected}")]
#[non_exhaustive]
pub struct Foreign {
    /// What the file is, in words, as far as its first bytes tell.
    pub found: String,
    /// What was asked for, in words.
    pub expected: &'static str,
}

impl Foreign {
    /// Says that a file is one thing and not the other.
    pub fn new(found: impl Into<String>, expected: &'static str) -> Self {
        let found = found.into();
        Self { found, expected }
    }

    /// Names `file` if it is a ZIP archive, a PDF document, JSON or a Palm database.
    pub fn identify(file: &[u8]) -> Option<String> {
        let name = match file {
            [b'P', b'K', 3, 4, ..] => "a ZIP archive (such as an EPUB)",
            [b'%', b'P', b'D', b'F', ..] => "a PDF document",
            _ if is_json(file) => "JSON (such as later Kindle apps write)",
            _ => return Kind::of(file).map(|kind| format!("a Palm database of type {kind}")),
        };
        Some(name.into())
    }
}

fn is_json(file: &[u8]) -> bool {
    let text = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    match text.trim_ascii_start() {
        [b'{' | b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [b'"' | b'{' | b'}', ..]),
        _ => false,
    }
}
