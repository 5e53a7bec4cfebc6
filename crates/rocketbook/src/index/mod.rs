//! The two indexes of an HTML page, which let the device start anywhere in it.
//!
//! Offsets count bytes of the inflated page. An index has no encoding of its own: its strings hold
//! the page's bytes, read here as Windows-1252, which loses none.
//!
//! ```
//! use rocketbook::{Html, index::HtmlIndex};
//!
//! let index = HtmlIndex::generate(&Html::from(r#"<P>One<BR><A NAME="two">Two</A></P>"#))?;
//! assert_eq!(index.paragraphs().len(), 2);
//! assert_eq!(index.anchors()[0].offset, 10);
//! assert_eq!(HtmlIndex::parse(&index.serialize())?, index);
//! # Ok::<(), rocketbook::Error>(())
//! ```

mod fold;
mod hidx;
mod hkey;
mod lines;
mod targets;

use alloc::format;

pub(crate) use fold::{fold, fold_as_rbmake};
pub use hidx::{Anchor, HtmlIndex, Node, Paragraph};
pub(crate) use hkey::Headwords;
pub use hkey::{Key, KeyIndex};
pub(crate) use lines::LINE_COST;
pub(crate) use targets::Targets;

use crate::{Book, Page, PageKind, page::split_suffix};

impl<'a> Book<'a> {
    /// The HTML page that a `.hidx` or `.hkey` page describes: the one with the same stem.
    pub fn indexed_page(&self, index: &Page<'_>) -> Option<&Page<'a>> {
        if !matches!(index.kind(), PageKind::HtmlIndex | PageKind::KeyIndex) {
            return None;
        }
        let stem = split_suffix(index.name()).0;
        [".html", ".xhtml", ""]
            .iter()
            .filter_map(|suffix| self.page(&format!("{stem}{suffix}")))
            .find(|page| page.kind() == PageKind::Html)
    }
}
