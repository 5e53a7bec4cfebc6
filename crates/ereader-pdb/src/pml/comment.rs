//! Metadata in PML source: `KEY="value"` within a `\v` comment.

use alloc::{format, string::String, vec::Vec};

use encoding_rs::UTF_8;

use super::{Event, Events, escape_value, lexer::Lexer};
use crate::Metadata;

/// Reads the comments of `pml`. The first value of a key counts, even if it is empty.
pub(crate) fn read(pml: &str) -> Metadata {
    if !pml.contains(r"\v") {
        return Metadata::default();
    }
    let mut fields = Metadata::KEYS.map(|_| None);
    let comments = Events::new(pml)
        .tags()
        .filter(|(event, _)| matches!(event, Event::Hidden(_)));
    for (_, range) in comments {
        // The raw comment is read, so that an escaped quote ends no value.
        let mut rest = &pml[range.start + 2..range.end - 2];
        while let Some((_, key, after)) = next_key(rest) {
            rest = after;
            if let Some(index) = Metadata::KEYS.iter().position(|&known| known == key) {
                fields[index].get_or_insert_with(|| value(rest));
            }
        }
    }
    Metadata::from_fields(fields)
}

/// A comment which, put before PML whose comments give `old`, makes them give `new`.
pub(crate) fn write(old: &Metadata, new: &Metadata) -> String {
    let fields = Metadata::KEYS
        .into_iter()
        .zip(old.fields())
        .zip(new.fields());
    let lines: Vec<String> = fields
        .filter(|((_, old), new)| old != new)
        .map(|((key, _), new)| format!("{key}=\"{}\"", escape_value(new.unwrap_or_default())))
        .collect();
    if lines.is_empty() {
        return String::new();
    }
    format!("\\v{}\\v", lines.join("\n"))
}

/// Splits `comment` into what precedes the first key, the key, and what follows its quote.
fn next_key(comment: &str) -> Option<(&str, &str, &str)> {
    comment.match_indices('=').find_map(|(at, _)| {
        let after = comment[at + 1..].trim_start().strip_prefix('"')?;
        let through_key = comment[..at].trim_end();
        let before = through_key.trim_end_matches(|letter: char| letter.is_ascii_uppercase());
        let key = &through_key[before.len()..];
        (!key.is_empty()).then_some((before, key, after))
    })
}

/// A value may hold quotes of its own, run over several lines, or lack its closing quote.
fn value(rest: &str) -> String {
    let rest = next_key(rest).map_or(rest, |(before, ..)| before);
    let line = rest.lines().next().unwrap_or_default();
    let end = line.rfind('"').or_else(|| rest.find('"'));
    let value = end.map_or(line.trim_end(), |end| &rest[..end]);
    Lexer::new(value.as_bytes(), UTF_8).unescape()
}
