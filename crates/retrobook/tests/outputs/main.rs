//! What the EPUB, HTML and Markdown writers make of a document.

mod books;
mod checked;
#[path = "../../../../testdata/corpus.rs"]
mod corpus;
mod files;
mod looks;
mod markdown;
mod package;
#[path = "../random/mod.rs"]
mod random;
