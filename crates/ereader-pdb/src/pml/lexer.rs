//! Cuts PML into tokens. It works on bytes, because the indexes of a book count bytes.

use alloc::{borrow::Cow, string::String};
use core::ops::Range;

use bytes_util::palm;
use encoding_rs::{BIG5, CoderResult, Encoding, GB18030, GBK, SHIFT_JIS, WINDOWS_1252};

use super::{LinkKind, Style};
use crate::NoteKind;

/// Where a tag's value lies, without its quotes.
type Value = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Text,
    /// `\aNNN`.
    Byte(u8),
    /// `\UXXXX` or `\\`.
    Char(char),
    LineBreak,
    PageBreak,
    SoftHyphen,
    NormalFont,
    Hide,
    Switch(Style),
    LinkStart(LinkKind, Value),
    LinkEnd(LinkKind),
    Anchor(Value),
    Image(Value),
    ContentsEntry(u8, Value),
    Rule(Value),
    Tab(Value),
    Unknown,
}

impl Token {
    /// The character that an escape stands for.
    pub(crate) fn escaped(&self) -> Option<char> {
        match *self {
            Self::Byte(byte) => palm::decode(&[byte], WINDOWS_1252).chars().next(),
            Self::Char(character) => Some(character),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    pml: &'a [u8],
    encoding: &'static Encoding,
    position: usize,
}

impl Iterator for Lexer<'_> {
    type Item = (Token, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.position;
        let token = match self.rest() {
            [] => return None,
            [b'\r', b'\n', ..] => self.pass(2, Token::LineBreak),
            [b'\r' | b'\n', ..] => self.pass(1, Token::LineBreak),
            [b'\\', ..] => self.tag(),
            _ => {
                self.position = self.seek(start, |byte| matches!(byte, b'\\' | b'\r' | b'\n'));
                Token::Text
            }
        };
        Some((token, start..self.position))
    }
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(pml: &'a [u8], encoding: &'static Encoding) -> Self {
        Self::at(pml, encoding, 0)
    }

    pub(crate) fn at(pml: &'a [u8], encoding: &'static Encoding, position: usize) -> Self {
        Self {
            pml,
            encoding,
            position,
        }
    }

    /// Where the next tag or escape is, or else the end.
    pub(crate) fn next_tag(&self) -> usize {
        self.seek(self.position, |byte| byte == b'\\')
    }

    /// Where the next `\v` is. Quotes do not count, since a comment need not balance them.
    pub(crate) fn end_of_hidden(&self) -> Option<usize> {
        let mut at = self.position;
        loop {
            at = self.seek(at, |byte| byte == b'\\');
            at += match self.pml.get(at + 1)? {
                b'v' => return Some(at),
                b'\\' => 2,
                _ => 1,
            };
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.pml[self.position..]
    }

    fn pass(&mut self, len: usize, token: Token) -> Token {
        self.position += len;
        token
    }

    /// The first character from `start` on whose first byte is `wanted`, or the end.
    fn seek(&self, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
        // In these encodings the second byte of a character can look like a backslash.
        let is_lead: fn(u8) -> bool = if self.encoding == SHIFT_JIS {
            |byte| matches!(byte, 0x81..=0x9F | 0xE0..=0xFC)
        } else if [BIG5, GBK, GB18030].contains(&self.encoding) {
            |byte| matches!(byte, 0x81..=0xFE)
        } else {
            return start + len_before(&self.pml[start..], wanted);
        };
        let mut at = start;
        while let Some(&byte) = self.pml.get(at).filter(|&&byte| !wanted(byte)) {
            let has_trail = is_lead(byte) && self.pml.get(at + 1) >= Some(&0x40);
            at += 1 + usize::from(has_trail);
        }
        at
    }

    fn tag(&mut self) -> Token {
        if let Some((len, token)) = escape(self.rest()) {
            return self.pass(len, token);
        }
        self.position += 1;
        match *self.rest() {
            [b'p', ..] => self.pass(1, Token::PageBreak),
            [b'-', ..] => self.pass(1, Token::SoftHyphen),
            [b'n', ..] => self.pass(1, Token::NormalFont),
            [b'v', ..] => self.pass(1, Token::Hide),
            [b'S', b'p', ..] => self.pass(2, Token::Switch(Style::Superscript)),
            [b'S', b'b', ..] => self.pass(2, Token::Switch(Style::Subscript)),
            [b'X', depth @ b'0'..=b'9', ..] => {
                self.pass(2, Token::Switch(Style::Heading(depth - b'0')))
            }
            [b'C', depth @ b'0'..=b'9', ..] => {
                Token::ContentsEntry(depth - b'0', self.value(2, |_| true))
            }
            [b'Q', ..] => Token::Anchor(self.value(1, in_name)),
            [b'm', ..] => Token::Image(self.value(1, in_name)),
            [b'w', ..] => Token::Rule(self.value(1, in_percentage)),
            [b'T', ..] => Token::Tab(self.value(1, in_percentage)),
            [b'q', ..] => self.link(1, LinkKind::Anchor),
            [b'F', b'n', ..] => self.link(2, LinkKind::Note(NoteKind::Footnote)),
            [b'S', b'd', ..] => self.link(2, LinkKind::Note(NoteKind::Sidebar)),
            [letter, ..] if letter.is_ascii_alphabetic() => {
                self.pass(1, style(letter).map_or(Token::Unknown, Token::Switch))
            }
            _ => Token::Unknown,
        }
    }

    fn link(&mut self, name_len: usize, kind: LinkKind) -> Token {
        // The text after a closing tag may well begin with an equals sign, so a quote must follow.
        match self.after_equals(self.position + name_len) {
            Some(at) if self.pml.get(at) == Some(&b'"') => {
                Token::LinkStart(kind, self.value(name_len, in_name))
            }
            _ => self.pass(name_len, Token::LinkEnd(kind)),
        }
    }

    fn after_equals(&self, start: usize) -> Option<usize> {
        let skip_spaces = |at| self.seek(at, |byte| byte != b' ');
        let at = skip_spaces(start);
        (self.pml.get(at) == Some(&b'=')).then(|| skip_spaces(at + 1))
    }

    /// Reads a tag's name and `="value"`. If a quote is missing, `belongs` says where it ends.
    fn value(&mut self, name_len: usize, belongs: fn(u8) -> bool) -> Value {
        self.position += name_len;
        let Some(mut start) = self.after_equals(self.position) else {
            return self.position..self.position;
        };
        if self.pml.get(start) == Some(&b'"') {
            start += 1;
            let end = self.seek(start, |byte| matches!(byte, b'"' | b'\r' | b'\n'));
            let value = self.pml[start..end].trim_ascii_end();
            let opens_next_value = value.ends_with(b"=") && value.contains(&b'\\');
            if self.pml.get(end) == Some(&b'"') && !opens_next_value {
                self.position = end + 1;
                return start..end;
            }
        }
        self.position = self.seek(start, |byte| !belongs(byte) || b"\\\r\n".contains(&byte));
        start..self.position
    }

    /// Everything up to the end, with escapes resolved and line ends as LF. Tags stay as written.
    pub(crate) fn unescape(mut self) -> String {
        let mut text = String::new();
        while !self.rest().is_empty() {
            let start = self.position;
            let token = match (escape(self.rest()), self.rest()) {
                (Some((len, token)), _) => self.pass(len, token),
                (None, [b'\\', ..]) => self.pass(1, Token::Text),
                (None, _) => self.next().map_or(Token::Text, |(token, _)| token),
            };
            match token.escaped() {
                Some(character) => text.push(character),
                None if token == Token::LineBreak => text.push('\n'),
                None => text += &decode(&self.pml[start..self.position], self.encoding),
            }
        }
        text
    }
}

/// The offset of the first byte that is `wanted`, or else the length.
pub(super) fn len_before(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    // With no early exit inside a chunk, the compiler tests all of its bytes at once.
    const CHUNK: usize = 16;
    let is_clear =
        |chunk: &&[u8; CHUNK]| !chunk.iter().fold(false, |any, &byte| any | wanted(byte));
    let clear = CHUNK * bytes.as_chunks().0.iter().take_while(is_clear).count();
    let more = bytes[clear..].iter().take_while(|&&byte| !wanted(byte));
    clear + more.count()
}

/// What lies between the two `\v` of the comment at `range`.
pub(crate) fn comment_content(range: &Range<usize>) -> Range<usize> {
    range.start + 2..range.end - 2
}

/// Decodes a run of text.
pub(crate) fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    // Left to itself, a decoder reserves three times its input, which matters for a huge run.
    const HUGE: usize = 1 << 16;
    if bytes.len() < HUGE || bytes.is_ascii() {
        return palm::decode(bytes, encoding);
    }
    if encoding.is_single_byte() {
        let mut text = String::with_capacity(max_utf8_len(bytes));
        text.extend(
            bytes
                .chunks(HUGE)
                .map(|chunk| palm::decode(chunk, encoding)),
        );
        return text.into();
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes);
    loop {
        // The decoder stops a few bytes short of the end of its room.
        text.reserve(max_utf8_len(rest).saturating_add(8));
        match decoder.decode_to_string(rest, &mut text, true) {
            (CoderResult::InputEmpty, ..) => return text.into(),
            (CoderResult::OutputFull, read, _) => rest = &rest[read..],
        }
    }
}

/// The most that `bytes` decode to: one beyond ASCII, or one of Palm's, can take three in UTF-8.
pub(crate) fn max_utf8_len(bytes: &[u8]) -> usize {
    let wide = bytes
        .iter()
        .filter(|byte| matches!(byte, 0x18 | 0x19 | 0x80..))
        .count();
    bytes.len().saturating_add(wide.saturating_mul(2))
}

/// The length and meaning of the escape that `pml` begins with, if it does.
pub(crate) fn escape(pml: &[u8]) -> Option<(usize, Token)> {
    let number = |digits: &[u8], radix| {
        digits.iter().try_fold(0, |number, &digit| {
            Some(number * radix + char::from(digit).to_digit(radix)?)
        })
    };
    let unit = |at: usize| {
        let digits = pml.get(at..at + 6)?.strip_prefix(br"\U")?;
        u16::try_from(number(digits, 16)?).ok()
    };
    match pml {
        [b'\\', b'\\', ..] => Some((2, Token::Char('\\'))),
        [b'\\', b'a', digits @ ..] => {
            let byte = u8::try_from(number(digits.get(..3)?, 10)?).ok()?;
            Some((5, Token::Byte(byte)))
        }
        [b'\\', b'U', ..] => {
            // Four digits reach a character above U+FFFF only as a surrogate pair.
            let units = [0, 6].into_iter().map_while(unit);
            let character = char::decode_utf16(units).next()?;
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            Some((6 * character.len_utf16(), Token::Char(character)))
        }
        _ => None,
    }
}

fn style(letter: u8) -> Option<Style> {
    Some(match letter {
        b'x' => Style::Chapter,
        b'c' => Style::Center,
        b'r' => Style::Right,
        b't' => Style::Indent,
        b'i' => Style::Italic,
        b'u' => Style::Underline,
        b'o' => Style::Strikeout,
        b'B' => Style::Bold,
        b'b' => Style::BoldFont,
        b's' => Style::StandardFont,
        b'l' => Style::LargeFont,
        b'k' => Style::SmallCaps,
        b'I' => Style::IndexTerm,
        _ => return None,
    })
}

fn in_name(byte: u8) -> bool {
    byte.is_ascii_graphic() || !byte.is_ascii()
}

fn in_percentage(byte: u8) -> bool {
    byte.is_ascii_digit() || byte == b'%'
}
