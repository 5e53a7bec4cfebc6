//! EPUB, HTML, Markdown, text and PML, read into the document model.

mod bombs;
mod epub;
mod html;
mod sketch;
mod styles;
mod texts;
