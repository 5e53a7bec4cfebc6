//! Random events, in the one form in which a book gives them back.

use proptest::{collection::vec, option, prelude::*, sample::select};
use softbook_imp::{
    Align, Cell, Color, Event, Family, ImageAlign, Kind, Length, ListKind, Paragraph, Placement,
    Rule, Script, Table, Tag, Target, TextStyle,
};

use super::paragraph;

fn align() -> impl Strategy<Value = Align> + Clone {
    select(&[Align::Left, Align::Center, Align::Right, Align::Justify][..])
}

fn length() -> impl Strategy<Value = Option<Length>> {
    option::of(prop_oneof![
        (1..600u16).prop_map(Length::Pixels),
        (1..100u16).prop_map(Length::Percent)
    ])
}

fn color() -> impl Strategy<Value = Option<Color>> {
    option::of((1..255u8).prop_map(|red| Color([red, 7, 9])))
}

fn run() -> impl Strategy<Value = Event> {
    let family = select(
        &[
            Family::Serif,
            Family::SansSerif,
            Family::Monospace,
            Family::Small,
        ][..],
    );
    let script = select(&[Script::Normal, Script::Superscript, Script::Subscript][..]);
    // The full stop keeps a run in a large size from being taken for a heading.
    let text =
        prop_oneof![Just(1), Just(40)].prop_map(|words| "déjà\u{A0}vu “so” ".repeat(words) + ".");
    (
        text,
        any::<[bool; 4]>(),
        script,
        family,
        -1..4i8,
        color(),
        color(),
    )
        .prop_map(
            |(text, [bold, italic, underline, strike], script, family, size, color, background)| {
                Event::Text {
                    text,
                    style: TextStyle {
                        bold,
                        italic,
                        underline,
                        strike,
                        script,
                        family,
                        size,
                        color,
                        background,
                    },
                }
            },
        )
}

fn any_paragraph() -> impl Strategy<Value = Vec<Event>> {
    let image_align = select(
        &[
            ImageAlign::Bottom,
            ImageAlign::Top,
            ImageAlign::FloatLeft,
            ImageAlign::FloatRight,
        ][..],
    );
    let image = (1..900u16, 1..900u16, image_align).prop_map(|(width, height, align)| {
        vec![Event::Image(Placement {
            image: Kind::PNG.id(1),
            width,
            height,
            align,
        })]
    });
    let target = select(vec![
        Target::Anchor(0),
        Target::Url("http://example.com/é".into()),
    ]);
    let link = (target, run()).prop_map(|(target, run)| Tag::Link(target).around([run]).collect());
    let mark = select(vec![
        vec![Event::LineBreak],
        vec![Event::SoftHyphen],
        vec![Event::NonJoiner],
    ]);
    let style = (
        align(),
        option::of(0..900u16),
        -9..700i16,
        -9..700i16,
        -30..30i16,
    )
        .prop_map(
            |(align, margin_top, margin_left, margin_right, indent)| Paragraph {
                heading: None,
                align: Some(align),
                margin_top,
                margin_left,
                margin_right,
                indent,
            },
        );
    (
        style,
        run(),
        vec((prop_oneof![image, link, mark], run()), 0..3),
    )
        .prop_map(|(style, first, rest)| {
            let rest = rest
                .into_iter()
                .flat_map(|(between, run)| between.into_iter().chain([run]));
            Tag::Paragraph(style)
                .around([first].into_iter().chain(rest))
                .collect()
        })
}

pub(crate) fn blocks() -> impl Strategy<Value = Vec<Event>> {
    let rule = (option::of(2..900u16), length()).prop_map(|(thickness, width)| {
        vec![Event::Rule(Rule {
            thickness,
            width,
            align: Some(Align::Left),
        })]
    });
    let header = Tag::Header.around(paragraph("Head")).collect();
    let others = select(vec![
        vec![Event::PageBreak],
        header,
        Tag::Footer.around([]).collect(),
    ]);
    prop_oneof![4 => any_paragraph(), 1 => rule, 1 => others].prop_recursive(3, 12, 3, |inner| {
        let content = vec(inner, 0..3).prop_map(|blocks| blocks.concat()).boxed();
        let cell = (
            any::<bool>(),
            1..4u16,
            align(),
            length(),
            color(),
            content.clone(),
        )
            .prop_map(|(header, column_span, align, width, background, content)| {
                let cell = Cell {
                    header,
                    column_span,
                    align: Some(align),
                    width,
                    background,
                    ..Cell::default()
                };
                Tag::Cell(cell).around(content).collect::<Vec<_>>()
            });
        let row =
            vec(cell, 1..3).prop_map(|cells| Tag::Row.around(cells.concat()).collect::<Vec<_>>());
        let table = (
            option::of(align()),
            length(),
            0..3u16,
            option::of(0..400u16),
            option::of(any_paragraph()),
            vec(row, 1..3),
        )
            .prop_map(|(align, width, border, cell_padding, caption, rows)| {
                let caption = caption
                    .into_iter()
                    .flat_map(|caption| Tag::Caption.around(caption));
                let table = Table {
                    align,
                    width,
                    border,
                    cell_padding,
                    cell_spacing: None,
                };
                Tag::Table(table)
                    .around(caption.chain(rows.concat()))
                    .collect()
            });
        let list = vec(content, 1..3).prop_map(|items| {
            let items = items.into_iter().flat_map(|item| {
                Tag::Item {
                    marker: "•".into()
                }
                .around(item)
            });
            Tag::List {
                kind: ListKind::Bullet,
                start: 1,
            }
            .around(items)
            .collect()
        });
        prop_oneof![table, list]
    })
}
