//! Keeps a book's words from being taken for markup.
//!
//! PalmDoc has no escapes. But a blank that is not ASCII shows nothing, and counts as text.

use encoding_rs::Encoding;
use palmdoc::{Compression, Document, teal::Event};

use super::text::Text;
use crate::{
    Error, Result,
    model::{LossKind, Losses},
};

/// The characters at the start that can decide whether a text is HTML.
const HEAD: usize = 4096;
/// After this many paragraphs, a piece of HTML is taken for an example.
const MOST_BLANK_PARAGRAPHS: usize = 4;

pub(super) fn keep_plain(
    text: &mut Text,
    encoding: &'static Encoding,
    losses: &mut Losses,
) -> Result<()> {
    let is_held = |blank: &&str| !encoding.encode(blank).2;
    let blank = ["\u{A0}", "\u{3000}"].into_iter().find(is_held);
    let blank = blank.unwrap_or(".");
    end_tag_lines(&mut text.body, blank, &sample("", encoding)?);
    // A text that ends in `<M>` makes a bookmark of each line that starts with M.
    if text.body.trim_ascii_end().ends_with('>') {
        text.body.extend([blank, "\n"]);
    }

    let end = text.body.char_indices().nth(HEAD);
    let end = end.map_or(text.body.len(), |(at, _)| at);
    for count in 0..=MOST_BLANK_PARAGRAPHS {
        let lead = format!("{blank}\n\n").repeat(count);
        let head = sample(&(lead.clone() + &text.body[..end]), encoding)?;
        if !head.is_html() && head.stated_encoding().is_none() {
            text.body.insert_str(0, &lead);
            text.anchors.values_mut().for_each(|n| *n += 2 * count);
            return Ok(());
        }
    }
    let head = text.body[..end].replace('<', "< ");
    text.body.replace_range(..end, &head);
    let example = "the text starts like HTML, so each < near its start got a space after it";
    losses.add(LossKind::Formatting, example);
    Ok(())
}

/// TealDoc's tags count in a line that has nothing else.
fn end_tag_lines(body: &mut String, blank: &str, reader: &Document<'_>) {
    let has_tags = |text: &str| {
        let mut events = reader.teal_events(text);
        events.any(|(event, _)| !matches!(event, Event::Text(_)))
    };
    if has_tags(body) {
        let ended = |line| [line, if has_tags(line) { blank } else { "" }, "\n"];
        *body = body.lines().flat_map(ended).collect();
    }
}

/// A document that starts with `head`, to ask how it would be read.
fn sample(head: &str, encoding: &'static Encoding) -> Result<Document<'static>> {
    let builder = Document::builder().title("Sample").encoding(encoding);
    let builder = builder.compression(Compression::None).text(head);
    builder.build().map_err(Error::refused)
}
