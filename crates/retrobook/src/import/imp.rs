//! SoftBook IMP: well-nested events with fully resolved styles.

use std::collections::HashMap;

use image::{DynamicImage, GrayImage};
use softbook_imp::{
    self as imp, Book, Event, ImageAlign, ImageFormat, ListKind, ResourceId, Tag, TagEnd, Target,
};

use super::salvage::{add_image, salvage};
use crate::{
    Result,
    compose::Composer,
    model::{
        Align, Cell, Color, Family, Group, ImageId, Layout, Length, LossKind, Marker, Placement,
        Role, Rule, Script, Style, Table, VerticalAlign,
    },
};

pub(crate) fn read(book: &Book<'_>, out: &mut Composer) -> Result<()> {
    let events = book.events()?;
    for problem in events.problems() {
        out.lose(
            LossKind::Formatting,
            format_args!("{}: {}", problem.place, problem.fault),
        );
    }
    if let Some(color) = events.background().filter(|color| color.0 != [0xFF; 3]) {
        out.lose(
            LossKind::Formatting,
            format_args!("the page colour {}", Color(color.0)),
        );
    }
    if let Some(offset) = events.contents() {
        out.set_contents_page(&anchor(offset))?;
    }
    let mut images = HashMap::new();
    for image in book.images() {
        images.extend(add(book, &image, out)?.map(|id| (image.id(), id)));
    }
    for event in events {
        compose_event(event, &images, out)?;
    }
    out.end_section("text")
}

fn add(book: &Book<'_>, image: &imp::Image<'_>, out: &mut Composer) -> Result<Option<ImageId>> {
    if image.format() != ImageFormat::Pict {
        return add_image(&image.name(), image.data(), out);
    }
    // A bitmap is the device's coarse copy of an original, which placements prefer.
    let original = book.image(imp::Kind::PIC2.id(image.id().number));
    if original.is_some_and(|original| !original.stored().is_empty()) {
        return Ok(None);
    }
    let Some(bitmap) = salvage(image.bitmap(), LossKind::Image, out)? else {
        return Ok(None);
    };
    out.spend(bitmap.pixels.len())?;
    let pixels =
        GrayImage::from_raw(bitmap.width, bitmap.height, bitmap.pixels).unwrap_or_default();
    out.add_pixels(&image.name(), Ok(DynamicImage::ImageLuma8(pixels)))
}

fn anchor(offset: u32) -> String {
    format!("byte {offset}")
}

fn compose_event(
    event: Event,
    images: &HashMap<ResourceId, ImageId>,
    out: &mut Composer,
) -> Result<()> {
    match event {
        Event::Start(tag) => start(tag, out),
        Event::End(TagEnd::Link) => {
            out.pen.link = None;
            Ok(())
        }
        Event::End(TagEnd::Table | TagEnd::List | TagEnd::Header | TagEnd::Footer) => out.close(),
        Event::End(_) => out.end_paragraph(),
        Event::Text { text, style } => {
            out.pen.style = text_style(style, out.pen.role);
            out.text(&text)
        }
        Event::LineBreak => out.line_break(),
        Event::PageBreak => out.page_break(),
        Event::SoftHyphen => out.text("\u{AD}"),
        Event::NonJoiner => out.text("\u{200C}"),
        Event::Anchor(offset) => out.anchor(&anchor(offset)),
        Event::Image(shown) => {
            let placement = images.get(&shown.image).map(|&id| Placement {
                size: Some((shown.width, shown.height)).filter(|&(w, h)| w > 0 && h > 0),
                float: match shown.align {
                    ImageAlign::FloatLeft => Some(Align::Left),
                    ImageAlign::FloatRight => Some(Align::Right),
                    _ => None,
                },
                vertical_align: match shown.align {
                    ImageAlign::Top => Some(VerticalAlign::Top),
                    ImageAlign::Middle => Some(VerticalAlign::Middle),
                    _ => None,
                },
                ..Placement::of(id)
            });
            out.image_or_loss(placement, &shown.image.to_string())
        }
        Event::Rule(rule) => out.rule(Rule {
            thickness: rule.thickness.map(pixels),
            width: rule.width.map(length),
            align: rule.align.map(align),
        }),
        _ => Ok(()),
    }
}

fn start(tag: Tag, out: &mut Composer) -> Result<()> {
    match tag {
        Tag::Paragraph(paragraph) => {
            let margin = |n: i16| (n != 0).then_some(Length::Pixels(n));
            out.pen.role = paragraph.heading.map_or(Role::Body, Role::Heading);
            out.pen.layout = Layout {
                align: paragraph.align.map(align),
                space_above: paragraph.margin_top.map(pixels),
                left: margin(paragraph.margin_left),
                right: margin(paragraph.margin_right),
                indent: margin(paragraph.indent),
            };
        }
        Tag::Link(Target::Anchor(offset)) => out.pen.link = out.link_to(&anchor(offset))?,
        Tag::Link(Target::Url(address)) => out.pen.link = out.url(&address),
        Tag::Table(table) => out.open_table(Table {
            border: table.border > 0,
            width: table.width.map(length),
            align: table.align.map(align),
            padding: table.cell_padding.map(pixels),
            rows: Vec::new(),
        })?,
        Tag::Row => out.next_row()?,
        Tag::Cell(cell) => out.next_cell(Cell {
            header: cell.header,
            columns: cell.column_span,
            rows: cell.row_span,
            width: cell.width.map(length),
            vertical_align: match cell.vertical_align {
                imp::VerticalAlign::Top => Some(VerticalAlign::Top),
                imp::VerticalAlign::Bottom => Some(VerticalAlign::Bottom),
                imp::VerticalAlign::Middle => None,
            },
            background: cell.background.map(|color| Color(color.0)),
            blocks: Vec::new(),
        })?,
        Tag::List { kind, start } => match kind {
            ListKind::Definition => out.open_group(Group::Quote)?,
            ListKind::Decimal => out.open_list(Marker::Decimal, start)?,
            ListKind::LowerAlpha => out.open_list(Marker::LowerAlpha, start)?,
            ListKind::UpperAlpha => out.open_list(Marker::UpperAlpha, start)?,
            ListKind::LowerRoman => out.open_list(Marker::LowerRoman, start)?,
            ListKind::UpperRoman => out.open_list(Marker::UpperRoman, start)?,
            _ => out.open_list(Marker::Bullet, start)?,
        },
        Tag::Item { .. } => out.next_item()?,
        Tag::Header | Tag::Footer => out.open_group(Group::Running)?,
        _ => {}
    }
    Ok(())
}

fn text_style(style: imp::TextStyle, role: Role) -> Style {
    // A heading was told by its size and face, which its level now stands for.
    let heading = matches!(role, Role::Heading(_));
    let (family, size) = match style.family {
        _ if heading => (None, 0),
        imp::Family::SansSerif => (Some(Family::SansSerif), style.size),
        imp::Family::Monospace => (Some(Family::Monospace), style.size),
        imp::Family::Small => (Some(Family::SansSerif), -2),
        _ => (None, style.size),
    };
    Style {
        bold: style.bold,
        italic: style.italic,
        underline: style.underline,
        strike: style.strike,
        small_caps: false,
        script: match style.script {
            imp::Script::Superscript => Some(Script::Super),
            imp::Script::Subscript => Some(Script::Sub),
            imp::Script::Normal => None,
        },
        family,
        size,
        color: style.color.map(|color| Color(color.0)),
        background: style.background.map(|color| Color(color.0)),
    }
    .without_page_colors()
}

fn align(align: imp::Align) -> Align {
    match align {
        imp::Align::Left => Align::Left,
        imp::Align::Center => Align::Center,
        imp::Align::Right => Align::Right,
        imp::Align::Justify => Align::Justify,
    }
}

fn pixels(pixels: u16) -> Length {
    length(imp::Length::Pixels(pixels))
}

fn length(length: imp::Length) -> Length {
    let signed = |n: u16| i16::try_from(n).unwrap_or(i16::MAX);
    match length {
        imp::Length::Pixels(n) => Length::Pixels(signed(n)),
        imp::Length::Percent(n) => Length::Percent(signed(n)),
    }
}
