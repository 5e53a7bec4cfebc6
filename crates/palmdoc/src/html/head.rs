//! What the head of a Mobipocket book says.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use encoding_rs::Encoding;

use super::scan::{Tag, find, starts_with, tags};

/// The encoding that the head names. Mobipocket's own word outranks one left over from the source.
pub(crate) fn stated_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let head = &head[..find(head, "<body").unwrap_or(head.len())];
    let label = |key: &str| {
        let value = &head[find(head, key)? + key.len()..];
        let is_label = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
        let label = value
            .split(|byte| !is_label(byte))
            .take(2)
            .find(|word| !word.is_empty())?;
        // A head that can be read as ASCII is not UTF-16, whatever it says.
        Encoding::for_label_no_replacement(label).map(Encoding::output_encoding)
    };
    label("<output encoding=").or_else(|| label("charset="))
}

/// A Dublin Core element, such as `<dc:Title>…</dc:Title>`.
pub(crate) struct Element<'t> {
    /// In lower case, and without `dc:`.
    pub(crate) name: String,
    pub(crate) start: Tag<'t>,
    pub(crate) end: Range<usize>,
}

impl Element<'_> {
    pub(crate) fn content(&self) -> Range<usize> {
        self.start.span.end..self.end.start
    }
}

/// The Dublin Core elements, in order. One that is not closed before the next is left out.
pub(crate) fn dublin_core(head: &[u8]) -> Vec<Element<'_>> {
    let (mut elements, mut open) = (Vec::new(), None);
    for tag in tags(head) {
        if starts_with(tag.name, "dc:") {
            open = Some(tag);
        } else if starts_with(tag.name, "/dc:")
            && let Some(start) = open.take()
            && start.name.eq_ignore_ascii_case(&tag.name[1..])
        {
            let name = String::from_utf8_lossy(&start.name["dc:".len()..]).to_ascii_lowercase();
            let end = tag.span;
            elements.push(Element { name, start, end });
        }
    }
    elements
}
