//! Tells HTML from plain text, which may talk about tags or show a few.

use super::scan::{Tag, find, starts_with, tags};

/// The tags that break a text up. A plain text may well have `<i>` in it, but has no use for these.
const BLOCKS: [&str; 21] = [
    "html",
    "head",
    "body",
    "p",
    "br",
    "hr",
    "div",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "li",
    "dd",
    "tr",
    "table",
    "pre",
    "center",
    "blockquote",
    "mbp:pagebreak",
];
/// A line longer than this was not wrapped, so it is a paragraph.
const LONGEST_WRAPPED_LINE: usize = 132;

/// Whether a text that starts with `head` is HTML.
///
/// HTML breaks its text with tags. Against that count the paragraphs that only a line end closes,
/// and, more heavily, the tags that stand in a sentence as its words do.
pub(crate) fn is_html(head: &[u8], has_mobipocket_header: bool) -> bool {
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    let head = head.trim_ascii_start();
    let has_prolog = ["<?xml", "<!--", "<!doctype"].map(|start| starts_with(head, start));
    if (has_mobipocket_header && head.starts_with(b"<"))
        || (has_prolog.contains(&true) && find(head, "<html").is_some())
    {
        return true;
    }

    let (mut used, mut mentioned, mut end) = (0, 0, head.len());
    for tag in tags(head).filter(|tag| BLOCKS.iter().any(|name| tag.is(name))) {
        let is_first = tag.span.start == 0;
        if is_mentioned(head, &tag) {
            mentioned += 1;
            continue;
        }
        if is_first && is_frame(&tag) {
            return true;
        }
        if used == 0 && !has_mobipocket_header && starts_example(head, &tag) {
            return false;
        }
        used += if is_first { 2 } else { 1 };
        // From here on, line ends break the text of HTML too.
        if tag.is("pre") {
            end = tag.span.start;
            break;
        }
    }
    let needed = if has_mobipocket_header { 1 } else { 2 };
    used >= needed + 2 * untagged_paragraphs(&head[..end]) + 4 * mentioned
}

/// Whether the first tag in use belongs to a piece of HTML that a plain text quotes: a page that
/// has text on both sides, or a fragment that follows more than a title and a byline.
fn starts_example(text: &[u8], first: &Tag<'_>) -> bool {
    if !is_frame(first) {
        return untagged_paragraphs(&text[..first.span.start]) > 2;
    }
    let end = tags(text).find(|tag| tag.is("/html"));
    end.is_some_and(|end| text[end.span.end..].iter().any(u8::is_ascii_alphabetic))
}

fn is_frame(tag: &Tag<'_>) -> bool {
    tag.is("html") || tag.is("head") || tag.is("body")
}

fn is_mentioned(text: &[u8], tag: &Tag<'_>) -> bool {
    let (before, after) = (&text[..tag.span.start], &text[tag.span.end..]);
    let follows_word = match before {
        [] | [.., b'(' | b'`'] | [.., b' ', b'"' | b'\''] => true,
        [.., last, b' '] => last.is_ascii_alphabetic() || b",.".contains(last),
        _ => false,
    };
    let sentence_goes_on = match after {
        [b' ', next, ..] => next.is_ascii_lowercase(),
        [b'"' | b'\'', next, ..] => b" ,.".contains(next),
        [next, ..] => b",.;:)`".contains(next),
        [] => false,
    };
    follows_word && sentence_goes_on
}

/// Counts the paragraphs that end with no tag on either side, or that announce an example.
fn untagged_paragraphs(text: &[u8]) -> usize {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let (mut count, mut previous, mut follows_gap) = (0, &[][..], false);
    for line in text.split(|&byte| byte == line_end).map(<[u8]>::trim_ascii) {
        if line.is_empty() {
            follows_gap = true;
            continue;
        }
        let has_ended = follows_gap || previous.len() > LONGEST_WRAPPED_LINE;
        count += usize::from(match (previous.last(), line[0]) {
            (None | Some(b'>'), _) => false,
            (Some(last), b'<') => *last == b':' && !previous.contains(&b'<'),
            _ => has_ended && !previous.starts_with(b"<"),
        });
        (previous, follows_gap) = (line, false);
    }
    count
}
