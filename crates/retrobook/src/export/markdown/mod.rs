//! CommonMark with GitHub's tables and footnotes, and HTML for the blocks that it has no syntax for.

mod blocks;
mod inlines;
mod references;
mod source;
mod tables;

pub(super) use self::blocks::write;
pub(crate) use self::source::escaped;
