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

    /// Turns each link whose target never came into plain text, and marks those that lead to a note.
    pub(super) fn settle_links(&mut self) {
        let notes: HashSet<AnchorId> = self.document.notes.iter().map(|note| note.anchor).collect();
        self.document.for_each_paragraph_mut(|paragraph| {
            let mut previous = None;
            for link in paragraph.inlines.iter_mut().filter_map(Inline::link_mut) {
                let target = link.as_ref().and_then(Link::target);
                let is_new = mem::replace(&mut previous, target) != target;
                let Some(id) = target else {
                    continue;
                };
                let fallback = self
                    .anchors
                    .missing(id)
                    .and(self.anchors.fallbacks.get(&id));
                let id = fallback.copied().unwrap_or(id);
                *link = match self.anchors.missing(id) {
                    None if notes.contains(&id) => Some(Link::Note(id)),
                    None => Some(Link::Anchor(id)),
                    Some(name) if is_new => {
                        let example = format_args!("{name:?} is no place in the text");
                        self.losses.add(LossKind::Link, example);
                        None
                    }
                    Some(_) => None,
                };
            }
        });
    }
}
