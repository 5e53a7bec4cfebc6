//! Links and the places that they lead to.

use std::mem;

use super::Composer;
use crate::{
    Result,
    model::{AnchorId, Inline, Link, LossKind, Paragraph, Placement, Run},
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

    /// Places the anchor called `name` before whatever comes next. The first of a name wins.
    pub(crate) fn anchor(&mut self, name: &str) -> Result<()> {
        let id = self.anchor_id(name)?;
        if self.anchors.place(id) {
            self.pending.push(Inline::Anchor(id));
        }
        Ok(())
    }

    /// Turns each link whose target never came into plain text.
    pub(super) fn settle_links(&mut self) {
        let mut settle = |paragraph: &mut Paragraph| {
            let mut previous = None;
            for inline in &mut paragraph.inlines {
                let (Inline::Text(Run { link, .. }) | Inline::Image(Placement { link, .. })) =
                    inline
                else {
                    continue;
                };
                let same_link = mem::replace(&mut previous, link.clone()) == *link;
                if let Some(Link::Anchor(id) | Link::Note(id)) = *link
                    && let Some(name) = self.anchors.missing(id)
                {
                    *link = None;
                    if !same_link {
                        let example = format_args!("{name:?} is no place in the text");
                        self.losses.add(LossKind::Link, example);
                    }
                }
            }
        };
        let sections = self.document.sections.iter_mut().map(|s| &mut s.blocks);
        let notes = self.document.notes.iter_mut().map(|n| &mut n.blocks);
        for block in sections.chain(notes).flatten() {
            block.for_each_paragraph_mut(&mut settle);
        }
    }
}
