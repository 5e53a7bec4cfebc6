//! What a tag and its attributes say about its look, before any style sheet does.

use super::{
    css::{
        Declared, Display, Spaces,
        value::{Distance, Size, align, color, family, length, vertical_align},
    },
    element::heading_level,
    token::Tag,
};
use crate::model::{Align, Cell, Family, Length, Marker, Rule, Script, Table};

pub(super) fn defaults(tag: &Tag) -> Declared {
    let mut own = Declared::default();
    match &*tag.name {
        "b" | "strong" | "dt" => own.bold = Some(true),
        "i" | "em" | "cite" | "dfn" | "var" | "address" => own.italic = Some(true),
        "u" | "ins" => own.underline = Some(true),
        "s" | "strike" | "del" => own.strike = Some(true),
        "tt" | "code" | "kbd" | "samp" => own.family = Some(Some(Family::Monospace)),
        "sup" => own.script = Some(Some(Script::Super)),
        "sub" => own.script = Some(Some(Script::Sub)),
        "big" => own.size = Some(Size::Relative(1.0)),
        "small" => own.size = Some(Size::Relative(-1.0)),
        "font" => own = font(tag),
        "center" => own.align = Some(Align::Center),
        "pre" | "xmp" | "listing" | "plaintext" => own.spaces = Some(Spaces::Fixed),
        "ol" | "li" => own.marker = tag.get("type").and_then(Marker::starting_with).map(Some),
        "math" if tag.get("display") == Some("block") => own.display = Some(Display::Block),
        "table" => own.border = tag.get("border").map(|width| width != "0"),
        "td" | "th" => own.background = tag.get("bgcolor").and_then(color),
        _ => {}
    }
    let is_spaced = matches!(
        &*tag.name,
        "p" | "blockquote" | "dl" | "figure" | "hr" | "ol" | "pre" | "table" | "ul"
    );
    if is_spaced || heading_level(&tag.name).is_some() {
        own.margin_top = Some(Distance::of_ems(1.0));
        own.margin_bottom = own.margin_top;
    }
    let side = tag.get("align").and_then(align);
    match &*tag.name {
        "img" => own.float = Some(side),
        // Here the attribute moves the table and not its text.
        "table" => {}
        _ => own.align = side.or(own.align),
    }
    own
}

fn font(tag: &Tag) -> Declared {
    const BODY_SIZE: f32 = 3.0;
    let is_relative = tag.get("size").is_some_and(|n| n.starts_with(['+', '-']));
    let base = if is_relative { 0.0 } else { BODY_SIZE };
    let size = tag.number::<i8>("size");
    Declared {
        color: tag.get("color").and_then(color),
        family: tag.get("face").and_then(family).map(Some),
        size: size.map(|size| Size::Absolute(f32::from(size) - base)),
        ..Declared::default()
    }
}

pub(super) fn rule(tag: &Tag) -> Rule {
    Rule {
        thickness: tag.get("size").and_then(length),
        width: tag.get("width").and_then(length),
        align: tag.get("align").and_then(align),
    }
}

pub(super) fn table(tag: &Tag, declared: &Declared) -> Table {
    Table {
        border: declared.border == Some(true),
        width: tag.get("width").and_then(length),
        align: tag.get("align").and_then(align),
        padding: tag.number("cellpadding").map(Length::Pixels),
        rows: Vec::new(),
    }
}

pub(super) fn cell(tag: &Tag, declared: &Declared) -> Cell {
    Cell {
        header: tag.name == "th",
        columns: tag.number("colspan").unwrap_or(1),
        rows: tag.number("rowspan").unwrap_or(1),
        width: tag.get("width").and_then(length),
        vertical_align: tag.get("valign").and_then(vertical_align),
        background: declared.background,
        blocks: Vec::new(),
    }
}
