//! The style sheet, and the `style` attribute of each part of the model.

use std::fmt::{self, Display, Write};

use super::ink::{Ink, mid_tone};
use crate::model::{Align, Cell, Family, Layout, Length, Placement, Rule, Style, Table};

pub(super) const SHEET: &str = include_str!("book.css");

/// Declarations made of numbers and keywords only, so they need no escaping.
///
/// It displays as an attribute with a space before it, or as nothing.
#[derive(Default)]
pub(super) struct Css(String);

impl Css {
    fn with(mut self, property: &str, value: Option<impl Display>) -> Self {
        if let Some(value) = value {
            let _ = write!(self.0, "{property}:{value};");
        }
        self
    }

    /// The width and side of a block that is narrower than the page.
    fn narrow(width: Option<Length>, align: Option<Align>) -> Self {
        let margins = match align {
            Some(Align::Left) => Some(("0", "auto")),
            Some(Align::Center) => Some(("auto", "auto")),
            Some(Align::Right) => Some(("auto", "0")),
            Some(Align::Justify) | None => None,
        };
        Self::default()
            .with("width", width)
            .with("margin-left", margins.map(|(left, _)| left))
            .with("margin-right", margins.map(|(_, right)| right))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn with_ink(self, ink: Option<Ink>) -> Self {
        self.with("color", ink.map(|ink| ink.text))
            .with("background-color", ink.map(|ink| ink.paper))
    }

    pub(super) fn of_layout(layout: &Layout) -> Self {
        let space_above = layout
            .space_above
            .filter(|&space| Some(space) != Layout::TIGHT);
        Self::default()
            .with("text-align", layout.align)
            .with("margin-top", space_above)
            .with("margin-left", layout.left)
            .with("margin-right", layout.right)
            .with("text-indent", layout.indent)
    }

    /// What has no element of its own.
    pub(super) fn of_run(style: &Style, around: Option<Ink>) -> Self {
        const SIZES: [&str; 9] = [
            "60%", "65%", "75%", "85%", "100%", "120%", "150%", "180%", "220%",
        ];
        let size = (style.size != 0).then(|| SIZES[(style.size.clamp(-4, 4) + 4) as usize]);
        let family = style.family.and_then(|family| match family {
            Family::Serif => Some("serif"),
            Family::SansSerif => Some("sans-serif"),
            Family::Monospace => None,
        });
        let is_on_page = around.is_none() && style.background.is_none();
        let color = style.color.filter(|_| is_on_page).and_then(mid_tone);
        Self::default()
            .with("font-family", family)
            .with("font-size", size)
            .with("font-variant", style.small_caps.then_some("small-caps"))
            .with("color", color)
            .with_ink(Ink::of_run(style, around))
    }

    pub(super) fn of_image(placement: &Placement) -> Self {
        let float = placement
            .float
            .filter(|side| matches!(side, Align::Left | Align::Right));
        // The ratio, unlike a height, stays right when a narrow screen shrinks the image.
        let ratio = placement
            .size
            .map(|(width, height)| format!("{width}/{height}"));
        Self::default()
            .with("float", float)
            .with("margin", float.map(|_| "0.2em 0.6em"))
            .with("vertical-align", placement.vertical_align)
            .with("aspect-ratio", ratio)
    }

    pub(super) fn of_rule(rule: &Rule) -> Self {
        Self::narrow(rule.width, rule.align).with("border-top-width", rule.thickness)
    }

    pub(super) fn of_table(table: &Table) -> Self {
        Self::narrow(table.width, table.align)
    }

    pub(super) fn of_cell(cell: &Cell, table: &Table) -> Self {
        Self::default()
            .with("width", cell.width)
            .with("vertical-align", cell.vertical_align)
            .with("padding", table.padding)
    }
}

impl Display for Css {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.strip_suffix(';') {
            Some(declarations) => write!(f, " style=\"{declarations}\""),
            None => Ok(()),
        }
    }
}

/// The classes that apply. They display as an attribute with a space before it, or as nothing.
pub(super) struct Classes<const N: usize>(pub(super) [(bool, &'static str); N]);

impl<const N: usize> Display for Classes<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = self.0.iter().filter(|(applies, _)| *applies);
        let Some((_, first)) = names.next() else {
            return Ok(());
        };
        write!(f, " class=\"{first}")?;
        names.try_for_each(|(_, name)| write!(f, " {name}"))?;
        f.write_char('"')
    }
}

/// The attributes of the element that stands for a page of these colours.
pub(super) fn page_attributes(ink: Option<Ink>) -> String {
    let class = Classes([(ink.is_some(), "tinted page")]);
    format!("{class}{}", Css::default().with_ink(ink))
}
