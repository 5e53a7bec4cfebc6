//! The elements that are open, and which of them a tag ends.

use super::{
    element::{Element, heading_level},
    flow::Flow,
    look::{Effect, Look},
};
use crate::{compose::Interrupted, model::Marker};

pub(super) struct Open {
    pub(super) name: String,
    pub(super) effect: Effect,
    /// The look inside the element.
    pub(super) look: Look,
    pub(super) opened: Opened,
    /// The text that follows its content.
    pub(super) suffix: &'static str,
    /// Its place among the nodes of the page, and that of its latest child.
    pub(super) node: usize,
    pub(super) last_child: Option<usize>,
    pub(super) children: usize,
}

/// What an element has begun in the document, and must end.
pub(super) enum Opened {
    Nothing,
    /// A group or a table.
    Container,
    List(Numbering),
    /// A note with this anchor.
    Note(String, Box<(Interrupted, Flow)>),
    /// The place for notes, with the number of blocks and of notes before it.
    Notes(usize, usize),
    /// An SVG drawing, with the number of images before it.
    Drawing(usize),
}

/// A list is opened in the document by its first item, and again wherever its numbers jump.
pub(super) struct Numbering {
    pub(super) marker: Option<Marker>,
    pub(super) next: u32,
    pub(super) reversed: bool,
    /// The marker and number that the list in the document would give its next item.
    pub(super) expected: Option<(Option<Marker>, u32)>,
}

#[derive(Default)]
pub(super) struct Stack {
    pub(super) open: Vec<Open>,
    outside: Look,
    /// The latest node with no parent.
    last_outside: Option<usize>,
}

impl Stack {
    pub(super) fn look(&self) -> &Look {
        self.open.last().map_or(&self.outside, |open| &open.look)
    }

    /// Makes `node` the latest child of the innermost element, and gives that and the child before.
    pub(super) fn adopt(&mut self, node: usize) -> (Option<usize>, Option<usize>) {
        let Some(parent) = self.open.last_mut() else {
            return (None, self.last_outside.replace(node));
        };
        parent.children += 1;
        (Some(parent.node), parent.last_child.replace(node))
    }

    /// The innermost open element that passes `test`. Nothing outside the current table does.
    pub(super) fn find(&self, test: impl Fn(&Open) -> bool) -> Option<usize> {
        let is_wall =
            |open: &Open| matches!(open.effect.element, Element::Table | Element::Unshown);
        let at = self.open.iter().rposition(|o| test(o) || is_wall(o));
        at.filter(|&at| test(&self.open[at]))
    }

    fn inside(&self, elements: &[Element]) -> Option<usize> {
        let at = self.find(|open| elements.contains(&open.effect.element))?;
        Some(at + 1)
    }

    /// The outermost open element that a start tag implies the end of.
    pub(super) fn ended_by_start(&self, element: Element, name: &str) -> Option<usize> {
        let top = self.open.len().checked_sub(1)?;
        let is_content = element.is_inline() || element.is_block() || matches!(name, "br" | "img");
        match element {
            _ if is_content && self.open[top].name == "head" => Some(top),
            _ if name == "body" => {
                let mut open = self.open.iter();
                open.position(|open| {
                    matches!(
                        &*open.name,
                        "head" | "metadata" | "dc-metadata" | "x-metadata"
                    )
                })
            }
            _ if matches!(name, "rt" | "rp") => {
                matches!(&*self.open[top].name, "rt" | "rp").then_some(top)
            }
            _ if !element.is_block() => None,
            Element::Item => self.inside(&[Element::List]),
            Element::RowGroup => self.inside(&[Element::Table]),
            Element::Row => self.inside(&[Element::Table, Element::RowGroup]),
            Element::Cell => self.inside(&[Element::Table, Element::RowGroup, Element::Row]),
            _ if matches!(name, "dd" | "dt") => self
                .find(|open| matches!(&*open.name, "dd" | "dt" | "dl"))
                .map(|at| at + usize::from(self.open[at].name == "dl")),
            // calibre centres a heading with a `<center>` inside it.
            _ => self.find(|o| o.effect.element.is_block()).filter(|&at| {
                let open = &self.open[at];
                open.effect.element == Element::Paragraph
                    || (heading_level(&open.name).is_some() && !matches!(name, "center" | "div"))
            }),
        }
    }

    /// The open element that an end tag belongs to.
    pub(super) fn ended_by_end(&self, element: Element, name: &str) -> Option<usize> {
        let is_heading = heading_level(name).is_some();
        match element {
            Element::Root | Element::Void => None,
            Element::Unshown => self.open.iter().rposition(|open| open.name == name),
            _ => self.find(|o| o.name == name || (is_heading && heading_level(&o.name).is_some())),
        }
    }

    /// Old converters leave thousands of `<font>` or `<div>` tags open. Only the latest matter.
    pub(super) fn forget_oldest(&mut self, name: &str) {
        const MOST_OPEN_OF_A_NAME: usize = 16;
        let is_alike = |open: &Open| open.name == name && matches!(open.opened, Opened::Nothing);
        let mut alike = (0..self.open.len()).filter(|&at| is_alike(&self.open[at]));
        if let Some(oldest) = alike.nth_back(MOST_OPEN_OF_A_NAME - 1) {
            self.open.remove(oldest);
        }
    }

    pub(super) fn restyle_from(&mut self, first: usize) {
        for at in first..self.open.len() {
            let outer = at
                .checked_sub(1)
                .map_or(&self.outside, |at| &self.open[at].look);
            let open = &self.open[at];
            self.open[at].look = open.effect.apply(&open.name, outer);
        }
    }
}
