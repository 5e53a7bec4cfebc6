//! Metadata in PML source: `KEY="value"` within a `\v` comment.

use alloc::{borrow::Cow, format, string::String};
use core::{iter, ops::Range};

use encoding_rs::{Encoding, UTF_8};

use super::{
    Event, Events, escape_value,
    lexer::{self, Lexer},
};
use crate::Metadata;

/// Reads the comments of `pml`. The first value of a key counts, even if it is empty.
pub(crate) fn read(pml: &[u8], encoding: &'static Encoding) -> Metadata {
    let mut fields = Metadata::KEYS.map(|_| None);
    for (_, comment) in comments(pml, encoding) {
        for (field, start) in values(&comment) {
            let unescaped = || Lexer::new(value(&comment[start..]).as_bytes(), UTF_8).unescape();
            fields[field].get_or_insert_with(unescaped);
        }
    }
    Metadata::from_fields(fields)
}

/// The change that makes `pml` give `new`, if it needs one: a range and the comment to put there.
///
/// The first comment with metadata is revised, since its values count over those of any other.
pub(crate) fn revise(
    pml: &[u8],
    encoding: &'static Encoding,
    new: &Metadata,
) -> Option<(Range<usize>, String)> {
    let old = read(pml, encoding);
    let (old, new) = (old.fields(), new.fields().map(Option::unwrap_or_default));
    let is_changed = |&field: &usize| old[field].unwrap_or_default() != new[field];
    let mut changed = (0..new.len()).filter(is_changed).peekable();
    changed.peek()?;

    let first = comments(pml, encoding).find(|(_, comment)| values(comment).next().is_some());
    let (range, mut comment) = first.unwrap_or_default();
    for field in changed {
        set(comment.to_mut(), field, &escape_value(new[field]));
    }
    Some((range, format!(r"\v{comment}\v")))
}

/// Makes `source` give `new`.
pub(crate) fn update(source: &mut String, new: &Metadata) {
    if let Some((range, comment)) = revise(source.as_bytes(), UTF_8, new) {
        source.replace_range(range, &comment);
    }
}

fn set(comment: &mut String, field: usize, new: &str) {
    let found = values(comment).find(|&(other, _)| other == field);
    let Some((_, start)) = found else {
        if !comment.is_empty() && !comment.ends_with('\n') {
            comment.push('\n');
        }
        *comment += &format!("{}=\"{new}\"", Metadata::KEYS[field]);
        return;
    };
    let old = value(&comment[start..]);
    // What followed on the last of several lines must not become part of the new value.
    let line_end = if old.contains('\n') { "\n" } else { "" };
    let end = start + old.len();
    let end = end + usize::from(comment[end..].starts_with('"'));
    comment.replace_range(start..end, &format!("{new}\"{line_end}"));
}

/// The range of each comment, and its content as written, so that an escaped quote ends no value.
fn comments<'a>(
    pml: &'a [u8],
    encoding: &'static Encoding,
) -> impl Iterator<Item = (Range<usize>, Cow<'a, str>)> {
    // Most texts have no comment or one at the top, and this search is far cheaper than parsing.
    let backslash =
        |from: usize| Some(from + lexer::len_before(pml.get(from..)?, |byte| byte == b'\\'));
    let backslashes = iter::successors(backslash(0), |at| backslash(at + 1));
    let end = backslashes
        .filter(|at| pml.get(at + 1) == Some(&b'v'))
        .last();
    let tags = Events::from_bytes(pml, encoding).tags();
    let tags = tags.take_while(move |(_, range)| Some(range.start) < end);
    let hidden = tags.filter(|(event, _)| matches!(event, Event::Hidden(_)));
    hidden.map(move |(_, range)| {
        let content = &pml[lexer::comment_content(&range)];
        (range, lexer::decode(content, encoding))
    })
}

/// For each known key in `comment`, its place among [`Metadata::KEYS`] and where its value starts.
fn values(comment: &str) -> impl Iterator<Item = (usize, usize)> + use<'_> {
    let keys = iter::successors(next_key(comment), |(_, _, after)| next_key(after));
    keys.filter_map(|(_, key, after)| {
        let field = Metadata::KEYS.iter().position(|&known| known == key)?;
        Some((field, comment.len() - after.len()))
    })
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
fn value(rest: &str) -> &str {
    let rest = next_key(rest).map_or(rest, |(before, ..)| before);
    let line = rest.lines().next().unwrap_or_default();
    let end = line.rfind('"').or_else(|| rest.find('"'));
    end.map_or(line.trim_end(), |end| &rest[..end])
}
