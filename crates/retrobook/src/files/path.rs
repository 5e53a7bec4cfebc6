//! Paths among [`Files`](super::Files).

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::scan::beyond_ascii;

/// The folder that holds `path`, which is empty at the top.
pub(crate) fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// The name of the file, without its extension.
pub(crate) fn stem(path: &str) -> &str {
    split_name(path).0
}

/// In lower case, without the dot.
pub(crate) fn extension(path: &str) -> String {
    split_name(path).1.to_lowercase()
}

fn split_name(path: &str) -> (&str, &str) {
    let name = path.rsplit('/').next().unwrap_or(path);
    let split = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty());
    split.unwrap_or((name, ""))
}

pub(crate) fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() {
        name.to_owned()
    } else {
        format!("{folder}/{name}")
    }
}

/// `text` with each accent joined to its letter, as code pages have them and macOS does not.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    // ASCII is never what joins the character before it.
    match is_nfc_quick(beyond_ascii(text).map(|(_, character)| character)) {
        IsNormalized::Yes => text.into(),
        IsNormalized::No | IsNormalized::Maybe => text.nfc().collect(),
    }
}

/// Whether a system left this file or folder around.
pub(crate) fn is_clutter(name: &str) -> bool {
    let name = name.trim_end_matches('/').to_lowercase();
    name.starts_with('.') || ["thumbs.db", "desktop.ini", "__macosx"].contains(&&*name)
}

/// A key that puts each folder's index first, its files before its folders, and `2` before `10`.
pub(crate) fn reading_order(path: &str) -> impl Ord + use<> {
    const FIRST: [&str; 6] = ["index", "readme", "default", "summary", "contents", "toc"];
    let name = stem(path).to_lowercase();
    let rank = FIRST.iter().position(|&first| first == name);
    let folders: Vec<_> = folder_of(path).split('/').map(by_number).collect();
    (folders, rank.unwrap_or(FIRST.len()), by_number(&name))
}

/// The stretches of digits and of other bytes. Of two numbers, the longer is the larger.
fn by_number(name: &str) -> Vec<(usize, Vec<u8>)> {
    let name = name.to_lowercase().into_bytes();
    let stretches = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |stretch: &[u8]| {
        if !stretch[0].is_ascii_digit() {
            return (usize::MAX, stretch.to_vec());
        }
        let zeros = stretch.iter().take_while(|&&digit| digit == b'0').count();
        (stretch.len() - zeros, stretch[zeros..].to_vec())
    };
    stretches.map(key).collect()
}
