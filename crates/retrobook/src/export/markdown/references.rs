//! How the text refers to images and notes, and what that leaves to be written at its end.

use std::collections::{HashMap, HashSet};

use bytes_util::Budget;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
    Result,
    export::markup::{DataUrl, image_file_name},
    model::{AnchorId, Document, Image},
};

const NOT_IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

pub(super) struct References {
    /// Where the images are, as the start of an address, unless the text holds them.
    pub(super) folder: Option<String>,
    embedded: Budget,
    /// The number of each note that the text cites as a footnote.
    pub(super) footnotes: HashMap<AnchorId, usize>,
    /// The places that ordinary links lead to.
    pub(super) linked: HashSet<AnchorId>,
    /// Renderers disagree on footnotes within footnotes, so there they are ordinary links.
    pub(super) in_notes: bool,
}

impl References {
    pub(super) fn new(document: &Document, folder: Option<&str>) -> Self {
        let address = |folder: &str| {
            let folder = folder.replace(std::path::MAIN_SEPARATOR, "/");
            let slash = if folder.is_empty() || folder.ends_with('/') {
                ""
            } else {
                "/"
            };
            format!("{}{slash}", utf8_percent_encode(&folder, NOT_IN_A_PATH))
        };
        let mut linked: HashSet<_> = document.contents.iter().map(|entry| entry.target).collect();
        for block in document.notes.iter().flat_map(|note| &note.blocks) {
            block.for_each_paragraph(&mut |paragraph| {
                linked.extend(paragraph.inlines.iter().filter_map(|i| i.link()?.target()));
            });
        }
        Self {
            folder: folder.map(address),
            embedded: document.limits.budget(),
            footnotes: HashMap::new(),
            linked,
            in_notes: false,
        }
    }

    /// The number of the footnote. They count in the order of the text, as GitHub shows them.
    pub(super) fn cite(&mut self, note: AnchorId) -> usize {
        let next = self.footnotes.len() + 1;
        *self.footnotes.entry(note).or_insert(next)
    }

    /// The address of the file of `image`, if there is a folder.
    pub(super) fn file_of(&self, image: &Image) -> Option<String> {
        Some(self.folder.clone()? + &image_file_name(image.id.index(), image.kind))
    }

    /// The address of `image` in HTML, which cannot refer to the copy at the end.
    pub(super) fn address_of(&mut self, image: &Image) -> Result<String> {
        if let Some(file) = self.file_of(image) {
            return Ok(file);
        }
        self.embedded.spend(image.data.len())?;
        Ok(DataUrl(image).to_string())
    }
}
