//! HTML5 tokens, cut down to the attributes that a conversion looks at.

use html5gum::{
    Span, Tokenizer,
    emitters::callback::{CallbackEmitter, CallbackEvent},
};

const ATTRIBUTES: &[&str] = &[
    "align",
    "alt",
    "bgcolor",
    "border",
    "cellpadding",
    "color",
    "colspan",
    "face",
    "filepos",
    "height",
    "href",
    "id",
    "name",
    "recindex",
    "rowspan",
    "size",
    "src",
    "start",
    "style",
    "type",
    "valign",
    "width",
];

pub(super) enum Token {
    Start(Tag),
    End(String),
    Text(String),
}

#[derive(Default)]
pub(crate) struct Tag {
    /// In lower case.
    pub(crate) name: String,
    pub(super) self_closing: bool,
    attributes: Vec<(&'static str, String)>,
}

impl Tag {
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        debug_assert!(ATTRIBUTES.contains(&name));
        let (_, value) = self.attributes.iter().find(|(known, _)| *known == name)?;
        Some(value.trim())
    }

    pub(crate) fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.parse().ok()
    }
}

/// Whether the content of `<script>`, `<style>` and `<title>` is text up to their end tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RawText {
    AsInHtml5,
    Never,
}

/// The tokens of `html`, each with the offset of its end.
pub(super) fn tokens(html: &str, raw_text: RawText) -> impl Iterator<Item = (Token, usize)> {
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut tag = Tag::default();
    let mut wanted = false;
    let mut emitter = CallbackEmitter::new(move |event: CallbackEvent<'_>, span: Span<usize>| {
        match event {
            CallbackEvent::OpenStartTag { name } => {
                tag = Tag::default();
                tag.name = string(name);
            }
            CallbackEvent::AttributeName { name } => {
                let known = ATTRIBUTES.iter().find(|known| known.as_bytes() == name);
                let new = known.filter(|known| tag.get(known).is_none());
                wanted = new.is_some();
                tag.attributes
                    .extend(new.map(|&name| (name, String::new())));
            }
            CallbackEvent::AttributeValue { value } if wanted => {
                if let Some((_, text)) = tag.attributes.last_mut() {
                    text.push_str(&string(value));
                }
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                tag.self_closing = self_closing;
                return Some((Token::Start(std::mem::take(&mut tag)), span.end));
            }
            CallbackEvent::EndTag { name } => return Some((Token::End(string(name)), span.end)),
            CallbackEvent::String { value } => return Some((Token::Text(string(value)), span.end)),
            _ => {}
        }
        None
    });
    emitter.naively_switch_states(raw_text == RawText::AsInHtml5);
    Tokenizer::new_with_emitter(html, emitter).map(|Ok(token)| token)
}
