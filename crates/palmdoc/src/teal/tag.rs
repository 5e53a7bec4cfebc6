//! One tag: `<NAME KEY=value KEY="value">`, in capitals and within a line.

use super::event::{Align, Event, Font, Style};

const OPENINGS: [&str; 7] = [
    "<HEADER ",
    "<HRULE>",
    "<HRULE ",
    "<LABEL ",
    "<LINK ",
    "<BOOKMARK ",
    "<TEALPAINT ",
];
pub(super) const BLANKS: [char; 2] = [' ', '\t'];
pub(super) const LINE_ENDS: [char; 3] = ['\n', '\r', '\x0B'];

pub(super) fn opens(text: &str) -> bool {
    OPENINGS.iter().any(|opening| text.starts_with(opening))
}

/// Whether `text` is one tag and nothing else.
pub(crate) fn is_tag(text: &str) -> bool {
    read(text).is_some_and(|(_, len)| len == text.len())
}

/// The tag that starts `text`, and its size. One that lacks what it must have is no tag.
pub(super) fn read(text: &str) -> Option<(Event<'_>, usize)> {
    let text = text.strip_prefix('<').filter(|_| opens(text))?;
    let mut stops = text.match_indices(|c| c == '<' || LINE_ENDS.contains(&c));
    let stop = stops.find(|&(at, stop)| stop != "<" || opens(&text[at..]));
    let source = &text[..stop.map_or(text.len(), |(at, _)| at)];

    let (name, mut rest) = source.split_at(source.find([' ', '>'])?);
    let mut values = Values::default();
    loop {
        rest = rest.trim_start_matches(BLANKS);
        if let Some(after) = rest.strip_prefix('>') {
            return Some((values.event(name)?, 1 + source.len() - after.len()));
        }
        let (key, after) = split_key(rest)?;
        let (value, after) = split_value(after)?;
        values.set(key, value);
        rest = after;
    }
}

fn split_key(text: &str) -> Option<(&str, &str)> {
    let (key, rest) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase())?);
    Some((key, rest.strip_prefix('=').filter(|_| !key.is_empty())?))
}

/// Writers escape nothing, so a quote ends a value only where the tag can go on from it.
fn split_value(text: &str) -> Option<(&str, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        return Some(text.split_at(text.find([' ', '\t', '>'])?));
    };
    let splits = || {
        let quotes = quoted.match_indices('"');
        quotes.map(|(at, _)| (&quoted[..at], quoted[at + 1..].trim_start_matches(BLANKS)))
    };
    let ends_all = |rest: &str| {
        let after = rest.strip_prefix('>');
        after.is_some_and(|after| after.trim_start_matches(BLANKS).is_empty())
    };
    splits()
        .find(|(_, rest)| split_key(rest).is_some() || ends_all(rest))
        .or_else(|| splits().find(|(_, rest)| rest.starts_with('>')))
}

/// The values that mean something away from a Palm's screen. Sizes and places in pixels do not.
#[derive(Default)]
struct Values<'t> {
    text: Option<&'t str>,
    name: Option<&'t str>,
    label: Option<&'t str>,
    file: Option<&'t str>,
    index: usize,
    font: Font,
    style: Style,
    align: Align,
}

impl<'t> Values<'t> {
    fn set(&mut self, key: &str, value: &'t str) {
        match (key, &*value.to_ascii_uppercase()) {
            ("TEXT", _) => self.text = Some(value),
            ("NAME", _) => self.name = Some(value),
            ("TAG", _) => self.label = Some(value),
            ("FILE" | "SRC", _) => self.file = Some(value),
            ("IMAGE" | "INDEX", _) => self.index = value.parse().unwrap_or(0),
            ("FONT", "1") => self.font = Font::Bold,
            ("FONT", "2") => self.font = Font::Large,
            ("STYLE", "UNDERLINE") => self.style = Style::Underline,
            ("STYLE", "INVERT") => self.style = Style::Invert,
            ("ALIGN", "CENTER") => self.align = Align::Center,
            ("ALIGN", "RIGHT") => self.align = Align::Right,
            _ => {}
        }
    }

    fn event(self, name: &str) -> Option<Event<'t>> {
        Some(match name {
            "HEADER" => Event::Header {
                text: self.text?,
                font: self.font,
                style: self.style,
                align: self.align,
            },
            "HRULE" => Event::Rule,
            "LABEL" => Event::Label(self.name?),
            "LINK" => Event::Link {
                text: self.text.or(self.label).or(self.file)?,
                label: self.label,
                file: self.file,
            },
            "BOOKMARK" => Event::Bookmark(self.name?),
            "TEALPAINT" => Event::Painting {
                database: self.file?,
                index: self.index,
            },
            _ => return None,
        })
    }
}
