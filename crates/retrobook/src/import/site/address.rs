//! What an `href` or `src` stands for.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use crate::files::{Sources, folder_of};

/// Whether `href` names a scheme or a host, and so no file of the book.
pub(super) fn is_remote(href: &str) -> bool {
    let end = href.find([':', '/', '#', '?']).unwrap_or(href.len());
    href[end..].starts_with(':') || href.starts_with("//")
}

/// Why [`locate`] finds nothing at `href`.
pub(super) fn absence(href: &str) -> &'static str {
    match is_remote(href) {
        true => "is outside the book, and is not fetched",
        false => "is not in the book",
    }
}

/// The part of `href` that names a file, and its fragment.
pub(crate) fn split(href: &str) -> (&str, Cow<'_, str>) {
    let (file, fragment) = href.split_once('#').unwrap_or((href, ""));
    let file = file.split('?').next().unwrap_or(file);
    (file, percent_decode_str(fragment).decode_utf8_lossy())
}

/// The file that the file `base` means by `href`.
pub(crate) fn locate(base: &str, href: &str, sources: &mut Sources<'_>) -> Option<String> {
    let file = match split(href.trim()).0 {
        "" => return Some(base.to_owned()),
        _ if is_remote(href.trim()) => return None,
        file => file,
    };
    let folder = if file.starts_with('/') {
        ""
    } else {
        folder_of(base)
    };
    // Some writers leave a `%`, `#` or `?` in a name as it is.
    let spellings = [&percent_decode_str(file).decode_utf8_lossy(), file, href];
    let mut paths = spellings.into_iter().map(|file| format!("{folder}/{file}"));
    paths.find_map(|path| sources.find(&path))
}

/// The name of the anchor at `fragment` of a page. An empty one is its start.
pub(crate) fn anchor(page: &str, fragment: &str) -> String {
    match fragment {
        "" => page.to_owned(),
        _ => format!("{page}#{fragment}"),
    }
}
