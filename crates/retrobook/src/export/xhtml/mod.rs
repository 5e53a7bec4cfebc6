//! Blocks as markup that is both HTML and XHTML. The HTML, EPUB and Markdown writers share it.

mod blocks;
mod contents;
mod elements;
mod paragraphs;
mod site;
mod writer;

pub(super) use self::{
    contents::contents,
    paragraphs::style_elements,
    site::{Dialect, Place, Seam, Shown, Site},
    writer::Xhtml,
};
