//! The table of contents as nested lists.

use std::fmt::Write;

use crate::{
    export::markup::Escaped,
    model::{AnchorId, ContentsEntry},
};

/// The lists for `entries`, of which there is at least one.
pub(crate) fn contents(entries: &[ContentsEntry], address: impl Fn(AnchorId) -> String) -> String {
    let (mut out, mut open) = (String::new(), 0);
    for entry in entries {
        let depth = entry.depth.min(open);
        if depth == open {
            out += "<ol>";
        } else {
            out.extend(["</li>", &"</ol></li>".repeat(open - 1 - depth)]);
        }
        open = depth + 1;
        let (address, title) = (address(entry.target), Escaped(&entry.title));
        let _ = write!(out, "\n<li><a href=\"{address}\">{title}</a>");
    }
    out + &"</li></ol>".repeat(open) + "\n"
}
