//! The contents as bookmarks, whose names hold 15 bytes.

use std::collections::HashMap;

use encoding_rs::Encoding;

use super::text::Text;
use crate::model::ContentsEntry;

const LONGEST_NAME: usize = 15;

/// The name of each bookmark and its offset in the text, in the order of the text.
pub(super) fn of<'a>(
    contents: &'a [ContentsEntry],
    text: &Text,
    encoding: &'static Encoding,
) -> Vec<(&'a str, usize)> {
    let mut marks: Vec<(usize, &str)> = contents
        .iter()
        .filter_map(|entry| Some((*text.anchors.get(&entry.target)?, entry.title.trim())))
        .collect();
    marks.sort_by_key(|&(line, _)| line);
    marks.dedup();

    // "The Adventure of" twelve times over would be no menu, so such titles lose what they share.
    let name = |title| cut(title, LONGEST_NAME, encoding).trim_end();
    let mut shared: HashMap<&str, (&str, usize)> = HashMap::new();
    for &(_, title) in &marks {
        let (first, len) = shared.entry(name(title)).or_insert((title, usize::MAX));
        if *first != title {
            *len = shared_words(first, title).min(*len);
        }
    }
    let (mut lines, mut reached, mut offset) = (text.body.split_inclusive('\n'), 0, 0);
    let bookmark = |(line, title): (usize, &'a str)| {
        offset += lines
            .by_ref()
            .take(line - reached)
            .map(str::len)
            .sum::<usize>();
        reached = line;
        let own = title.get(shared[name(title)].1..).unwrap_or(title);
        (name(own.trim_start()), offset)
    };
    marks.into_iter().map(bookmark).collect()
}

/// The length of the whole words that both titles start with.
fn shared_words(a: &str, b: &str) -> usize {
    let pairs = a.split_inclusive(' ').zip(b.split_inclusive(' '));
    let shared = pairs.take_while(|(a, b)| a == b && a.ends_with(' '));
    shared.map(|(word, _)| word.len()).sum()
}

/// The whole characters of `text` that fit in `most` bytes.
pub(super) fn cut<'t>(text: &'t str, most: usize, encoding: &'static Encoding) -> &'t str {
    let mut len = 0;
    let overflow = text.char_indices().find(|&(_, character)| {
        len += if encoding.is_single_byte() {
            1
        } else {
            encoding.encode(&character.to_string()).0.len()
        };
        len > most
    });
    &text[..overflow.map_or(text.len(), |(at, _)| at)]
}
