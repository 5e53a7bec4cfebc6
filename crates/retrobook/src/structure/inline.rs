//! Emphasis and web addresses within a block.

use std::ops::Range;

use crate::model::Url;

/// Browsers refuse longer addresses.
const LONGEST_ADDRESS: usize = 2000;

/// Each `_emphasis_` in `text`, with its underscores.
///
/// An underscore within a word belongs to an identifier, and one beside another to a blank.
pub(super) fn emphases(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut open = None;
    memchr::memchr_iter(b'_', text.as_bytes()).filter_map(move |at| {
        let before = text[..at].chars().next_back().unwrap_or(' ');
        let after = text[at + 1..].chars().next().unwrap_or(' ');
        let is_outside = |c: char| !c.is_alphanumeric() && !"_/\\=@$%#".contains(c);
        let is_inside = |c: char| !c.is_whitespace() && c != '_';
        match open.take() {
            Some(start) if is_inside(before) && is_outside(after) => {
                let has_words = text[start..at].contains(char::is_alphanumeric);
                has_words.then_some(start..at + 1)
            }
            _ => {
                open = (is_outside(before) && is_inside(after)).then_some(at);
                None
            }
        }
    })
}

/// Each address in `text` that has a scheme or starts with `www.`.
pub(super) fn addresses(text: &str) -> impl Iterator<Item = (Range<usize>, Url)> {
    let mut done = 0;
    memchr::memchr2_iter(b':', b'.', text.as_bytes()).filter_map(move |at| {
        let before = text.get(done..at)?;
        let starts: &[&str] = match text.as_bytes()[at] {
            b':' => &["http", "https", "ftp", "gopher", "mailto", "news"],
            _ => &["www"],
        };
        let start = starts.iter().find_map(|start| before.strip_suffix(start))?;
        if start.ends_with(|c: char| c.is_ascii_alphanumeric() || "./@".contains(c)) {
            return None;
        }
        let start = done + start.len();
        let is_part = |byte: &u8| byte.is_ascii_graphic() && !b"<>\"|`".contains(byte);
        done = start + text[start..].bytes().take_while(is_part).count();
        if done - start > LONGEST_ADDRESS {
            return None;
        }
        let mut address = without_punctuation(&text[start..done]);
        if text[..start].ends_with('_') {
            address = without_punctuation(address.trim_end_matches('_'));
        }
        let url = match address.strip_prefix("www.") {
            Some(host) if host.contains('.') => Url::parse(&format!("http://{address}")),
            _ => Url::parse(address).filter(|_| address.contains('.')),
        };
        Some((start..start + address.len(), url?))
    })
}

/// Leaves to the sentence what follows an address in it.
fn without_punctuation(address: &str) -> &str {
    let has_bracket = address.contains('(');
    address.trim_end_matches(|c| ".,;:!?'*]}".contains(c) || c == ')' && !has_bracket)
}
