//! Links and the places that they lead to.

use std::{collections::HashSet, mem};

use super::Composer;
use crate::{
    Result,
    model::{AnchorId, Inline, Link, LossKind},
};

impl Composer {
    /// The id of the anchor called `name`, whether or not it has been placed.
    pub(crate) fn anchor_id(&mut self, name: &str) -> Result<AnchorId> {
        if let Some(id) = self.anchors.get(name) {
            return Ok(id);
        }
        self.spend(name.len() + 4 * size_of::<Inline>())?;
        Ok(self.anchors.named(name))
    }

    pub(crate) fn link_to(&mut self, name: &str) -> Result<Option<Link>> {
        Ok(Some(Link::Anchor(self.anchor_id(name)?)))
    }

    /// A link to `name`, or to `fallback` if nothing ever bears that name.
    pub(crate) fn link_to_or(&mut self, name: &str, fallback: &str) -> Result<Option<Link>> {
        let (id, fallback) = (self.anchor_id(name)?, self.anchor_id(fallback)?);
        self.anchors.fallbacks.insert(id, fallback);
        Ok(Some(Link::Anchor(id)))
    }

    /// Places the anchor called `name` before whatever comes next. The first of a name wins.
    pub(crate) fn anchor(&mut self, name: &str) -> Result<()> {
        let id = self.anchor_id(name)?;
        if self.anchors.place(id) {
            self.pending.push(Inline::Anchor(id));
        }
        Ok(())
    }

    /// Stamps each anchor as this book's own. A link whose target never came becomes plain text, and
    /// one that leads to a note is marked so.
    pub(super) fn settle_links(&mut self) {
        let document = &mut self.document;
        let stamp = self.stamp.with(&document.metadata.title);
        let stamped = |mut id: AnchorId| {
            id.stamp = stamp;
            id
        };
        let notes: HashSet<AnchorId> = document.notes.iter().map(|note| note.anchor).collect();
        let mut settle = |id: AnchorId, is_new: bool| {
            let fallback = self
                .anchors
                .missing(id)
                .and(self.anchors.fallbacks.get(&id));
            let id = fallback.copied().unwrap_or(id);
            match self.anchors.missing(id) {
                None if notes.contains(&id) => Some(Link::Note(stamped(id))),
                None => Some(Link::Anchor(stamped(id))),
                Some(name) if is_new => {
                    let example = format_args!("{name:?} is no place in the text");
                    self.losses.add(LossKind::Link, example);
                    None
                }
                Some(_) => None,
            }
        };
        document.for_each_paragraph_mut(|paragraph| {
            let mut previous = None;
            for inline in &mut paragraph.inlines {
                if let Inline::Anchor(id) = inline {
                    id.stamp = stamp;
                } else if let Some(link) = inline.link_mut() {
                    let target = link.as_ref().and_then(Link::target);
                    let is_new = mem::replace(&mut previous, target) != target;
                    if let Some(id) = target {
                        *link = settle(id, is_new);
                    }
                }
            }
        });
        let entries = document.contents.iter_mut().map(|entry| &mut entry.target);
        for id in entries.chain(document.notes.iter_mut().map(|note| &mut note.anchor)) {
            id.stamp = stamp;
        }
    }
}
