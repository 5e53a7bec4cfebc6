//! The paths under which the builder is given pages and images. It shortens them, and the links too.

use std::collections::HashMap;

use crate::{
    fit::png_name,
    model::{AnchorId, Document, ImageId},
};

pub(super) struct Places {
    pages: Vec<String>,
    /// The page of each anchor that something leads to.
    anchors: HashMap<AnchorId, usize>,
    cover: Option<ImageId>,
}

impl Places {
    pub(super) fn of(document: &Document) -> Self {
        let targets = document.targets();
        let (mut pages, mut anchors) = (Vec::new(), HashMap::new());
        for (index, section) in document.sections.iter().enumerate() {
            pages.push(page_path(index, &section.name));
            for block in &section.blocks {
                block.for_each_paragraph(&mut |paragraph| {
                    let used = paragraph.anchors().filter(|id| targets.contains(id));
                    anchors.extend(used.map(|id| (id, index)));
                });
            }
        }
        Self {
            pages,
            anchors,
            cover: document.cover,
        }
    }

    pub(super) fn page(&self, index: usize) -> &str {
        &self.pages[index]
    }

    pub(super) fn is_target(&self, id: AnchorId) -> bool {
        self.anchors.contains_key(&id)
    }

    pub(super) fn href(&self, id: AnchorId) -> String {
        let page = self.anchors.get(&id).copied().unwrap_or(0);
        format!("{}#{id}", self.page(page))
    }

    pub(super) fn image(&self, id: ImageId) -> String {
        format!("/{}", png_name(id, self.cover))
    }
}

/// The folder keeps sections of one name apart.
fn page_path(index: usize, section: &str) -> String {
    let file = section.rsplit('/').next().unwrap_or(section);
    let stem = file.split('.').next().unwrap_or(file);
    match stem.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_") {
        _ if index == 0 => "/index.html".to_owned(),
        stem if stem.contains(char::is_alphanumeric) => format!("/{index}/{stem:.15}.html"),
        _ => format!("/{index}/part{index}.html"),
    }
}
