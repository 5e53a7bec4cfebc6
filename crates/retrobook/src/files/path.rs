//! Paths among [`Files`](super::Files).

use unicode_normalization::UnicodeNormalization;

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
pub(crate) fn composed(text: &str) -> String {
    if text.is_ascii() {
        text.to_owned()
    } else {
        text.nfc().collect()
    }
}

/// Whether a system left this file or folder around.
pub(super) fn is_clutter(name: &str) -> bool {
    let name = name.trim_end_matches('/').to_lowercase();
    name.starts_with('.') || ["thumbs.db", "desktop.ini", "__macosx"].contains(&&*name)
}
