//! The plain text of a PalmDoc, with its bookmarks and TealDoc's tags.

use std::borrow::Cow;

use palmdoc::{
    Bookmark, Document,
    teal::{Event, Font},
};

use super::places::decode_with_places;
use crate::{
    Result,
    compose::Composer,
    import::plain,
    model::{LossKind, Style},
    structure::{Mark, Prominence, Text},
};

/// `marker` is what starts each line that is a bookmark.
pub(super) fn read(
    book: &Document<'_>,
    raw: Cow<'_, [u8]>,
    mut bookmarks: Vec<Bookmark>,
    marker: Option<&str>,
    out: &mut Composer,
) -> Result<()> {
    for Bookmark { name, .. } in bookmarks.extract_if(.., |mark| mark.offset >= raw.len()) {
        let example = format_args!("contents entry {name:?} leads nowhere");
        out.lose(LossKind::Link, example);
    }
    let offsets: Vec<_> = bookmarks.iter().map(|bookmark| bookmark.offset).collect();
    let (decoded, places) = decode_with_places(raw, book.encoding(), &offsets);
    // The mark that announces in-text bookmarks is no part of the text.
    let announced = marker.and_then(|marker| decoded.rfind(&format!("<{marker}>")));
    let source = &decoded[..announced.unwrap_or(decoded.len())];
    // A marker such as "Chapter" is the first word of its heading.
    let hidden = marker.filter(|marker| !out.verbatim && !is_word(marker));

    let mut bookmarks = places.into_iter().zip(bookmarks).peekable();
    let mut text = Text::default();
    for (event, range) in book.teal_events(source) {
        let mut done = range.start;
        while let Some((at, bookmark)) = bookmarks.next_if(|(at, _)| *at < range.end) {
            let mut name = bookmark.name;
            if let Event::Text(_) = event {
                text.push(&source[done..at.max(done)]);
                done = at.max(done);
                let rest = &source[done..range.end];
                match marker.filter(|marker| rest.starts_with(marker)) {
                    Some(marker) if hidden.is_some() => done += marker.len(),
                    Some(marker) if !out.verbatim && !name.starts_with(marker.trim()) => {
                        name = format!("{} {name}", marker.trim());
                    }
                    _ => {}
                }
            }
            text.mark(Mark::Bookmark(name), out)?;
        }
        match event {
            Event::Text(_) => text.push(&source[done..range.end]),
            tag => add_tag(tag, &mut text, out)?,
        }
    }
    for (_, bookmark) in bookmarks {
        text.mark(Mark::Bookmark(bookmark.name), out)?;
    }
    plain::import(&text, out)
}

fn is_word(marker: &str) -> bool {
    let is_letters = marker.trim_end().chars().all(char::is_alphabetic);
    is_letters && (marker.trim_end().len() > 3 || !marker.is_ascii())
}

fn add_tag<'a>(tag: Event<'a>, text: &mut Text<'a>, out: &mut Composer) -> Result<()> {
    let start_line = |text: &mut Text<'_>| {
        if text.as_str().ends_with(|c| !matches!(c, '\n' | '\r')) {
            text.push("\n");
        }
    };
    match tag {
        Event::Header {
            text: words, font, ..
        } if !words.trim().is_empty() => {
            let prominence = match font {
                Font::Large => Prominence::High,
                Font::Bold => Prominence::Middle,
                _ => Prominence::Low,
            };
            start_line(text);
            text.mark(Mark::Heading(prominence), out)?;
            text.push(words);
        }
        Event::Rule => {
            start_line(text);
            text.mark(Mark::Rule, out)?;
            text.push("\n");
        }
        Event::Label(name) => text.mark(Mark::Anchor(format!("#{name}")), out)?,
        Event::Bookmark(name) => text.mark(Mark::Bookmark(name.to_owned()), out)?,
        Event::Link {
            text: words,
            label,
            file,
            ..
        } => {
            let link = match (file, label) {
                (Some(file), _) => {
                    out.lose(LossKind::Link, format_args!("{file:?} is another document"));
                    None
                }
                (None, Some(label)) => out.link_to(&format!("#{label}"))?,
                (None, None) => None,
            };
            text.mark(Mark::Pen(Style::default(), link), out)?;
            text.push(words);
            text.mark(Mark::Pen(Style::default(), None), out)?;
        }
        Event::Painting { database, .. } => {
            out.lose(
                LossKind::Image,
                format_args!("{database:?} is another file"),
            );
        }
        _ => {}
    }
    Ok(())
}
