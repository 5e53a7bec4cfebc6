//! HTML5 tokens, which also serve for XML that need not be well-formed.

use std::{collections::VecDeque, mem};

use html5gum::{Emitter, State, Tokenizer};

/// No real tag has more, and each look at one goes through them all.
const MOST_ATTRIBUTES: usize = 64;

/// The elements that would swallow or hide the rest of a page if they were never closed, and how
/// the content of each is read.
const ENCLOSING: [(&str, Option<State>); 12] = [
    ("title", Some(State::RcData)),
    ("textarea", Some(State::RcData)),
    ("script", Some(State::RawText)),
    ("style", Some(State::RawText)),
    ("iframe", Some(State::RawText)),
    ("head", None),
    ("metadata", None),
    ("dc-metadata", None),
    ("x-metadata", None),
    ("template", None),
    ("select", None),
    ("desc", None),
];

pub(crate) enum Token {
    Start(Tag),
    End(String),
    Text(String),
}

#[derive(Clone, Default)]
pub(crate) struct Tag {
    /// In lower case.
    pub(crate) name: String,
    pub(super) self_closing: bool,
    attributes: Vec<(Vec<u8>, String)>,
}

impl Tag {
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        let mut attributes = self.attributes.iter();
        let (_, value) = attributes.find(|(known, _)| known == name.as_bytes())?;
        Some(value.trim())
    }

    pub(crate) fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.parse().ok()
    }

    /// The words of an attribute such as `class`.
    pub(crate) fn words(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.get(name).unwrap_or_default().split_ascii_whitespace()
    }

    /// The bytes that it takes in memory.
    pub(super) fn size(&self) -> usize {
        let each = |(name, value): &(Vec<u8>, String)| 96 + name.len() + value.len();
        size_of::<Self>() + self.name.len() + self.attributes.iter().map(each).sum::<usize>()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Html,
    /// Has CDATA sections, and prefixes such as `svg:`, which are dropped from the names of elements.
    Xml,
}

/// The tokens of `html`, each with the offset of its end.
pub(super) fn tokens(html: &str, syntax: Syntax) -> impl Iterator<Item = (Token, usize)> {
    let collector = Collector {
        html,
        syntax,
        position: 0,
        text: Vec::new(),
        text_end: 0,
        name: Vec::new(),
        is_end: false,
        tag: Tag::default(),
        attribute: Default::default(),
        last_start: Vec::new(),
        ends: [Some(0); ENCLOSING.len()],
        ready: VecDeque::new(),
    };
    Tokenizer::new_with_emitter(html, collector).map(|Ok(token)| token)
}

/// The offset of each `<` in `html` that `name` follows, in any letter case.
pub(super) fn offsets_of(html: &str, name: &str) -> impl DoubleEndedIterator<Item = usize> {
    let brackets = memchr::memchr_iter(b'<', html.as_bytes());
    brackets.filter(move |at| {
        let after = html.as_bytes().get(at + 1..at + 1 + name.len());
        after.is_some_and(|after| after.eq_ignore_ascii_case(name.as_bytes()))
    })
}

struct Collector<'a> {
    html: &'a str,
    syntax: Syntax,
    position: usize,
    text: Vec<u8>,
    text_end: usize,
    name: Vec<u8>,
    is_end: bool,
    tag: Tag,
    attribute: (Vec<u8>, Vec<u8>),
    last_start: Vec<u8>,
    /// The latest end tag found for each of [`ENCLOSING`], or `None` once there are no more.
    ends: [Option<usize>; ENCLOSING.len()],
    ready: VecDeque<(Token, usize)>,
}

fn string(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into())
}

impl Collector<'_> {
    fn end_text(&mut self) {
        if !self.text.is_empty() {
            let text = string(mem::take(&mut self.text));
            self.ready.push_back((Token::Text(text), self.text_end));
        }
    }

    fn end_attribute(&mut self) {
        let (name, value) = mem::take(&mut self.attribute);
        if !name.is_empty() && self.tag.attributes.len() < MOST_ATTRIBUTES {
            self.tag.attributes.push((name, string(value)));
        }
    }

    fn begin_tag(&mut self, is_end: bool) {
        (self.tag, self.is_end) = (Tag::default(), is_end);
        self.name.clear();
    }

    /// How the content of the element that starts here is read. One with no end is taken as empty.
    fn content(&mut self) -> Option<State> {
        let index = ENCLOSING.iter().position(|(n, _)| *n == self.tag.name);
        let (Some(index), false) = (index, self.tag.self_closing) else {
            return match &*self.tag.name {
                "plaintext" => Some(State::PlainText),
                "xmp" if !self.tag.self_closing => Some(State::RawText),
                _ => None,
            };
        };
        let end = &mut self.ends[index];
        if end.is_some_and(|end| end < self.position) {
            let rest = self.html.get(self.position..).unwrap_or_default();
            let closer = format!("/{}", String::from_utf8_lossy(&self.last_start));
            let state = ENCLOSING[index].1;
            let body = || offsets_of(rest, "body").next().filter(|_| state.is_none());
            let found = offsets_of(rest, &closer).next().or_else(body);
            *end = found.map(|at| self.position + at);
        }
        self.tag.self_closing = end.is_none();
        // XML has tags and CDATA sections even in a title.
        let counts = |state: &State| self.syntax == Syntax::Html || !matches!(state, State::RcData);
        end.and(ENCLOSING[index].1).filter(counts)
    }
}

impl Emitter for Collector<'_> {
    type Token = (Token, usize);

    fn move_position(&mut self, offset: isize) {
        self.position = self.position.saturating_add_signed(offset);
    }

    fn pop_token(&mut self) -> Option<Self::Token> {
        self.ready.pop_front()
    }

    fn emit_string(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
        self.text_end = self.position;
    }

    fn emit_eof(&mut self) {
        self.end_text();
    }

    fn init_start_tag(&mut self) {
        self.begin_tag(false);
    }

    fn init_end_tag(&mut self) {
        self.begin_tag(true);
    }

    fn push_tag_name(&mut self, name: &[u8]) {
        self.name.extend_from_slice(name);
    }

    fn set_self_closing(&mut self) {
        self.tag.self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.end_attribute();
    }

    fn push_attribute_name(&mut self, name: &[u8]) {
        self.attribute.0.extend_from_slice(name);
    }

    fn push_attribute_value(&mut self, value: &[u8]) {
        self.attribute.1.extend_from_slice(value);
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.end_text();
        self.end_attribute();
        let is_prefix_end = |&byte: &u8| byte == b':' && self.syntax == Syntax::Xml;
        let local = self.name.rsplit(is_prefix_end).next().unwrap_or_default();
        let name = string(local.to_vec());
        if self.is_end {
            self.ready.push_back((Token::End(name), self.position));
            return None;
        }
        self.tag.name = name;
        mem::swap(&mut self.last_start, &mut self.name);
        let state = self.content();
        let tag = mem::take(&mut self.tag);
        self.ready.push_back((Token::Start(tag), self.position));
        state
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.is_end && self.name == self.last_start
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.syntax == Syntax::Xml
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_error(&mut self, _: html5gum::Error) {}
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn emit_current_comment(&mut self) {}
    fn init_doctype(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn set_force_quirks(&mut self) {}
    fn emit_current_doctype(&mut self) {}
    fn init_processing_instruction(&mut self) {}
    fn push_processing_instruction_target(&mut self, _: &[u8]) {}
    fn push_processing_instruction_data(&mut self, _: &[u8]) {}
    fn emit_current_processing_instruction(&mut self) {}
}
