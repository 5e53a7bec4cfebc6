//! What links, chapters and images lead to.

use std::collections::{HashMap, HashSet};

use ereader_pdb::NoteKind;

use crate::{
    fit::png_name,
    model::{AnchorId, ContentsEntry, Document, ImageId, Inline, Link, LossKind, Losses, Note},
};

pub(super) struct Places<'a> {
    /// The note that holds each anchor. A device can only open a note from its start.
    notes: HashMap<AnchorId, &'a Note>,
    /// The anchors that a link leads to.
    linked: HashSet<AnchorId>,
    chapters: HashMap<AnchorId, Vec<&'a ContentsEntry>>,
    cover: Option<ImageId>,
}

impl<'a> Places<'a> {
    pub(super) fn of(document: &'a Document, losses: &mut Losses) -> Self {
        let mut notes = HashMap::new();
        for note in &document.notes {
            notes.insert(note.anchor, note);
            for block in &note.blocks {
                block.for_each_paragraph(&mut |p| notes.extend(p.anchors().map(|id| (id, note))));
            }
        }
        let mut linked = HashSet::new();
        document.for_each_paragraph(|paragraph| {
            let links = paragraph.inlines.iter().filter_map(Inline::link);
            let targets = links.filter_map(Link::target);
            linked.extend(targets.map(|id| notes.get(&id).map_or(id, |note| note.anchor)));
        });
        let mut chapters: HashMap<_, Vec<_>> = HashMap::new();
        for entry in &document.contents {
            if notes.contains_key(&entry.target) {
                let example = format_args!("the contents entry {:?} leads to a note", entry.title);
                losses.add(LossKind::Other, example);
            } else {
                chapters.entry(entry.target).or_default().push(entry);
            }
        }
        Self {
            notes,
            linked,
            chapters,
            cover: document.cover,
        }
    }

    pub(super) fn note(&self, id: AnchorId) -> Option<&'a Note> {
        self.notes.get(&id).copied()
    }

    pub(super) fn is_linked(&self, id: AnchorId) -> bool {
        self.linked.contains(&id)
    }

    pub(super) fn chapters(&self, id: AnchorId) -> &[&'a ContentsEntry] {
        self.chapters.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_chapters(&self) -> bool {
        !self.chapters.is_empty()
    }

    pub(super) fn image(&self, id: ImageId) -> String {
        png_name(id, self.cover)
    }
}

pub(super) fn kind_of(note: &Note) -> NoteKind {
    match note.name.starts_with("sidebar ") {
        true => NoteKind::Sidebar,
        false => NoteKind::Footnote,
    }
}
