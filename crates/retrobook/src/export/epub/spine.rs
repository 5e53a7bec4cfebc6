//! Cuts a document into the files of an EPUB.

use std::collections::HashMap;

use crate::model::{AnchorId, Block, Document, Inline, Note, Paragraph, Role};

/// E-ink readers lay out a whole file at once, and slow down or fail on much larger ones.
const LARGEST_PAGE: usize = 128 * 1024;
/// Past this many files, page breaks are left to CSS, since each file has a fixed cost.
const MOST_PAGES: usize = 2000;

pub(super) struct Page<'a> {
    pub(super) file: String,
    pub(super) content: Content<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Cover,
    Blocks(&'a [Block]),
    Notes(&'a [Note]),
}

/// The files in reading order. There is at least one.
pub(super) fn pages(document: &Document) -> Vec<Page<'_>> {
    let mut contents: Vec<Content<'_>> = Vec::new();
    contents.extend(document.unshown_cover().map(|_| Content::Cover));
    for section in &document.sections {
        cut(&section.blocks, &mut contents);
    }
    contents.extend(document.notes.chunks(200).map(Content::Notes));
    if contents.is_empty() {
        contents.push(Content::Blocks(&[]));
    }
    let page = |(index, content)| Page {
        file: format!("text{index}.xhtml"),
        content,
    };
    contents.into_iter().enumerate().map(page).collect()
}

fn cut<'a>(blocks: &'a [Block], contents: &mut Vec<Content<'a>>) {
    let (mut start, mut size) = (0, 0);
    for (index, block) in blocks.iter().enumerate() {
        let page_break = *block == Block::PageBreak && contents.len() < MOST_PAGES;
        // A new file starts a new page, which is least noticed before a heading.
        let room = match block {
            Block::Paragraph(p) if matches!(p.role, Role::Heading(_)) => LARGEST_PAGE / 2,
            _ => LARGEST_PAGE,
        };
        if index > start && (page_break || size > room) {
            contents.push(Content::Blocks(&blocks[start..index]));
            (start, size) = (index + usize::from(page_break), 0);
        }
        block.for_each_paragraph(&mut |paragraph| size += weight(paragraph));
    }
    if start < blocks.len() {
        contents.push(Content::Blocks(&blocks[start..]));
    }
}

/// About the size of the paragraph's markup.
fn weight(paragraph: &Paragraph) -> usize {
    let weights = paragraph.inlines.iter().map(|inline| match inline {
        Inline::Text(run) => run.text.len() + 16,
        _ => 16,
    });
    weights.sum()
}

/// The file that holds each anchor.
pub(super) fn anchor_files<'a>(pages: &'a [Page<'_>]) -> HashMap<AnchorId, &'a str> {
    let mut files = HashMap::new();
    for page in pages {
        let mut anchors = Vec::new();
        match page.content {
            Content::Cover => {}
            Content::Blocks(blocks) => find_anchors(blocks, &mut anchors),
            Content::Notes(notes) => {
                for note in notes {
                    anchors.push(note.anchor);
                    find_anchors(&note.blocks, &mut anchors);
                }
            }
        }
        files.extend(anchors.into_iter().map(|id| (id, page.file.as_str())));
    }
    files
}

fn find_anchors(blocks: &[Block], anchors: &mut Vec<AnchorId>) {
    for block in blocks {
        block.for_each_paragraph(&mut |paragraph| anchors.extend(paragraph.anchors()));
    }
}
