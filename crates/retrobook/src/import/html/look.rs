//! What the text inside an element inherits.

use super::{
    css::{
        Declared, Display, Spaces,
        value::{Distance, Size, keyword},
    },
    element::{Element, heading_level},
};
use crate::{
    compose::Pen,
    model::{Align, Color, Family, Layout, Link, Role, Script, Style},
};

/// The change that one open element makes to the look.
pub(super) struct Effect {
    pub(super) element: Element,
    pub(super) declared: Declared,
    pub(super) link: Option<Link>,
    /// It is the way back from a note.
    pub(super) is_backlink: bool,
    /// It is a note, which leaves its surroundings behind, and is shown even if they hide it.
    pub(super) is_note: bool,
}

#[derive(Clone, Default)]
pub(super) struct Look {
    style: Style,
    /// In steps, whose fractions add up.
    size: f32,
    link: Option<Link>,
    pub(super) role: Role,
    align: Option<Align>,
    left: Distance,
    right: Distance,
    indent: Distance,
    pub(super) spaces: Spaces,
    /// The element and all inside it take no part in the page.
    pub(super) removed: bool,
    invisible: bool,
    pub(super) is_backlink: bool,
}

impl Effect {
    /// Whether it makes a line of what is by itself a piece of one.
    pub(super) fn is_line(&self) -> bool {
        let is_piece = self.element.is_inline() || self.element == Element::Other;
        // A floating piece is a drop cap, which belongs to its word.
        is_piece && self.declared.display == Some(Display::Block) && !self.floats()
    }

    fn floats(&self) -> bool {
        self.declared.float.flatten().is_some()
    }

    pub(super) fn margin_left(&self) -> Distance {
        let Declared {
            margin_left,
            padding_left,
            ..
        } = self.declared;
        margin_left.unwrap_or_default() + padding_left.unwrap_or_default()
    }

    pub(super) fn apply(&self, name: &str, outer: &Look) -> Look {
        let own = &self.declared;
        let mut look = match self.is_note {
            true => Look::default(),
            false => outer.clone(),
        };
        if !self.is_note && self.element != Element::Root {
            look.removed |= own.display == Some(Display::None) || self.element == Element::Unshown;
            look.invisible = own.visible.map_or(look.invisible, |visible| !visible);
        }
        look.is_backlink |= self.is_backlink;
        look.link = self.link.clone().or(look.link);
        look.spaces = own.spaces.unwrap_or(look.spaces);
        self.restyle(name, &mut look);
        if self.element.is_block() || self.element == Element::Root || self.is_line() {
            self.lay_out(name, &mut look);
        }
        look
    }

    fn restyle(&self, name: &str, look: &mut Look) {
        let (own, style) = (&self.declared, &mut look.style);
        // Each output has its own idea of how a heading, a link and the page itself look.
        let is_heading = heading_level(name).is_some();
        let is_page = self.element == Element::Root || self.is_note;
        if !is_heading && name != "th" {
            style.bold = own.bold.unwrap_or(style.bold);
        }
        style.italic = own.italic.unwrap_or(style.italic);
        style.small_caps = own.small_caps.unwrap_or(style.small_caps);
        style.strike |= own.strike == Some(true);
        style.family = own.family.unwrap_or(style.family);
        if name != "a" && !is_page {
            style.underline |= own.underline == Some(true);
            style.color = own.color.or(style.color);
        }
        let is_inline = !self.element.is_block() && !is_page;
        let script = own.script.flatten().filter(|_| is_inline);
        if is_inline {
            style.background = own.background.or(style.background);
            // Sheets that reset `<sup>` to the baseline raise it again by its position.
            let tagged = keyword(name, &[("sup", Script::Super), ("sub", Script::Sub)]);
            style.script = script.or(tagged).or(style.script);
        }
        let has_own_size = is_page || style.script.is_some() || (is_inline && self.floats());
        look.size = match own.size {
            _ if is_heading => 0.0,
            _ if has_own_size && !matches!(name, "big" | "small" | "font") => look.size,
            Some(Size::Relative(steps)) => look.size + steps,
            Some(Size::Absolute(steps)) => steps,
            None => look.size,
        };
    }

    fn lay_out(&self, name: &str, look: &mut Look) {
        let own = &self.declared;
        let is_fixed = own.spaces == Some(Spaces::Fixed)
            || (own.spaces == Some(Spaces::Wrapped)
                && look.style.family == Some(Family::Monospace));
        if let Some(level) = heading_level(name) {
            look.role = Role::Heading(level);
        } else if name == "pre" || (is_fixed && look.role == Role::Body) {
            look.role = Role::Preformatted;
        }
        look.align = own.align.or(look.align);
        match self.element {
            // The model indents these by itself.
            Element::List | Element::Table => {
                (look.left, look.right, look.indent) = Default::default();
            }
            Element::Item | Element::Cell | Element::Quote | Element::Definition => {}
            _ if self.element == Element::Root || self.is_note || self.floats() => {}
            _ => {
                let right = own.margin_right.unwrap_or_default();
                look.left = look.left + self.margin_left();
                look.right = look.right + right + own.padding_right.unwrap_or_default();
            }
        }
        if self.element != Element::Item {
            look.indent = own.indent.unwrap_or(look.indent);
        }
        if self.is_line() {
            // Lines of verse are joined by line breaks, which cannot hang.
            look.left = look.left + own.indent.unwrap_or(look.indent);
            look.indent = Distance::default();
        }
    }
}

impl Look {
    pub(super) fn is_hidden(&self) -> bool {
        self.removed || self.invisible
    }

    pub(super) fn pen(&self) -> Pen {
        let is_pale = |Color(levels): Color| levels.iter().all(|&level| level > 0xD0);
        let mut style = Style {
            size: self.size.round().clamp(-4.0, 4.0) as i8,
            ..self.style
        };
        // The dark block that pale letters stood on is not kept.
        style.color = style
            .color
            .filter(|&c| style.background.is_some() || !is_pale(c));
        if self.role == Role::Preformatted {
            style.family = None;
        }
        let margin = |distance: Distance| distance.length().filter(|_| distance.ems() > 0.0);
        let is_flush = !matches!(self.align, Some(Align::Center | Align::Right));
        let is_on_page = self.indent.ems() >= -self.left.ems().max(0.0) - 0.01;
        Pen {
            style: style.without_page_colors(),
            link: self.link.clone(),
            role: self.role,
            layout: Layout {
                align: self.align,
                left: margin(self.left),
                right: margin(self.right),
                indent: self.indent.length().filter(|_| is_flush && is_on_page),
                space_above: None,
            },
        }
    }
}
