//! What a tag, its attributes and its inline CSS do to the look of the text inside.

use super::token::Tag;
use crate::{
    compose::Pen,
    model::{Align, Cell, Color, Family, Layout, Length, Link, Role, Script, Style, VerticalAlign},
};

/// The change that one open element makes to the pen.
#[derive(Default)]
pub(super) struct Effect {
    /// Only what is set here counts.
    style: Style,
    /// The size is relative to the body text, not to the text around.
    absolute_size: bool,
    role: Option<Role>,
    layout: Layout,
    pub(super) link: Option<Link>,
}

impl Effect {
    pub(super) fn of(tag: &Tag) -> Self {
        let mut effect = Self::default();
        let style = &mut effect.style;
        match tag.name.as_str() {
            "b" | "strong" | "dt" => style.bold = true,
            "i" | "em" | "cite" | "dfn" | "var" | "address" => style.italic = true,
            "u" | "ins" => style.underline = true,
            "s" | "strike" | "del" => style.strike = true,
            "tt" | "code" | "kbd" | "samp" => style.family = Some(Family::Monospace),
            "sup" => style.script = Some(Script::Super),
            "sub" => style.script = Some(Script::Sub),
            "big" => style.size = 1,
            "small" => style.size = -1,
            "font" => effect.font(tag),
            "center" => effect.layout.align = Some(Align::Center),
            "pre" | "xmp" | "listing" | "plaintext" => effect.role = Some(Role::Preformatted),
            name => effect.role = heading_level(name).map(Role::Heading),
        }
        // On a table, this attribute moves the table and not its text.
        if tag.name != "table" {
            effect.layout.align = tag.get("align").and_then(align).or(effect.layout.align);
        }
        let declarations = tag.get("style").unwrap_or_default().split(';');
        for (property, value) in declarations.filter_map(|text| text.split_once(':')) {
            let lower = |text: &str| text.trim().to_ascii_lowercase();
            effect.declare(&lower(property), &lower(value));
        }
        effect
    }

    fn font(&mut self, tag: &Tag) {
        const BODY_SIZE: i8 = 3;
        self.style.color = tag.get("color").and_then(color);
        self.style.family = tag.get("face").and_then(family);
        if let (Some(text), Some(size)) = (tag.get("size"), tag.number::<i8>("size")) {
            let relative = text.starts_with(['+', '-']);
            self.style.size = if relative { size } else { size - BODY_SIZE };
            self.absolute_size = true;
        }
    }

    fn declare(&mut self, property: &str, value: &str) {
        let Self { style, layout, .. } = self;
        match property {
            "color" => style.color = color(value),
            "background" | "background-color" => style.background = color(value),
            "font-family" => style.family = family(value),
            "font-style" => style.italic = matches!(value, "italic" | "oblique"),
            "font-variant" => style.small_caps = value == "small-caps",
            "font-weight" => style.bold = value.starts_with(['b', '6', '7', '8', '9']),
            "text-align" => layout.align = align(value),
            "text-decoration" => {
                style.underline = value.contains("underline");
                style.strike = value.contains("line-through");
            }
            "text-indent" => layout.indent = length(value),
            "margin-left" => layout.left = length(value),
            "margin-right" => layout.right = length(value),
            _ => {}
        }
    }

    pub(super) fn apply(&self, outer: &Pen) -> Pen {
        let (new, old) = (&self.style, &outer.style);
        let base_size = if self.absolute_size { 0 } else { old.size };
        Pen {
            style: Style {
                bold: new.bold || old.bold,
                italic: new.italic || old.italic,
                underline: new.underline || old.underline,
                strike: new.strike || old.strike,
                small_caps: new.small_caps || old.small_caps,
                script: new.script.or(old.script),
                family: new.family.or(old.family),
                size: base_size.saturating_add(new.size),
                color: new.color.or(old.color),
                background: new.background.or(old.background),
            }
            .without_page_colors(),
            link: self.link.clone().or_else(|| outer.link.clone()),
            role: self.role.unwrap_or(outer.role),
            layout: Layout {
                align: self.layout.align.or(outer.layout.align),
                left: self.layout.left.or(outer.layout.left),
                right: self.layout.right.or(outer.layout.right),
                indent: self.layout.indent.or(outer.layout.indent),
                space_above: None,
            },
        }
    }
}

pub(super) fn heading_level(name: &str) -> Option<u8> {
    match name.as_bytes() {
        [b'h', digit @ b'1'..=b'6'] => Some(digit - b'0'),
        _ => None,
    }
}

pub(super) fn vertical_align(text: &str) -> Option<VerticalAlign> {
    let known = [
        ("top", VerticalAlign::Top),
        ("middle", VerticalAlign::Middle),
        ("bottom", VerticalAlign::Bottom),
    ];
    keyword(text, &known)
}

pub(super) fn cell(tag: &Tag) -> Cell {
    Cell {
        header: tag.name == "th",
        columns: tag.number("colspan").unwrap_or(1),
        rows: tag.number("rowspan").unwrap_or(1),
        width: tag.get("width").and_then(length),
        vertical_align: tag.get("valign").and_then(vertical_align),
        background: tag.get("bgcolor").and_then(color),
        blocks: Vec::new(),
    }
}

pub(super) fn align(text: &str) -> Option<Align> {
    let known = [
        ("left", Align::Left),
        ("center", Align::Center),
        ("right", Align::Right),
        ("justify", Align::Justify),
    ];
    keyword(text, &known)
}

/// A length above zero.
pub(super) fn length(text: &str) -> Option<Length> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let number = digits.parse::<f32>().ok()?.round() as i16;
    let length = match &text[digits.len()..] {
        "%" => Length::Percent(number),
        "em" => Length::Em(number),
        "" | "px" | "pt" => Length::Pixels(number),
        _ => return None,
    };
    (number > 0).then_some(length)
}

fn family(text: &str) -> Option<Family> {
    let text = text.to_ascii_lowercase();
    let names = [
        ("mono", Family::Monospace),
        ("courier", Family::Monospace),
        ("sans", Family::SansSerif),
        ("arial", Family::SansSerif),
        ("helvetica", Family::SansSerif),
    ];
    let (_, family) = names.iter().find(|(name, _)| text.contains(name))?;
    Some(*family)
}

fn color(text: &str) -> Option<Color> {
    /// The sixteen names of HTML 4.
    const NAMED: [(&str, u32); 16] = [
        ("aqua", 0x00FFFF),
        ("black", 0x000000),
        ("blue", 0x0000FF),
        ("fuchsia", 0xFF00FF),
        ("gray", 0x808080),
        ("green", 0x008000),
        ("lime", 0x00FF00),
        ("maroon", 0x800000),
        ("navy", 0x000080),
        ("olive", 0x808000),
        ("purple", 0x800080),
        ("red", 0xFF0000),
        ("silver", 0xC0C0C0),
        ("teal", 0x008080),
        ("white", 0xFFFFFF),
        ("yellow", 0xFFFF00),
    ];
    let digits = text.trim_start_matches('#');
    let value = keyword(text, &NAMED).or_else(|| u32::from_str_radix(digits, 16).ok())?;
    let [_, red, green, blue] = value.to_be_bytes();
    match digits.len() {
        3 if text.starts_with('#') => Some(Color([green, blue >> 4, blue & 15].map(|n| n * 0x11))),
        _ => Some(Color([red, green, blue])),
    }
}

fn keyword<T: Copy>(text: &str, known: &[(&str, T)]) -> Option<T> {
    let (_, value) = known
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text))?;
    Some(*value)
}
