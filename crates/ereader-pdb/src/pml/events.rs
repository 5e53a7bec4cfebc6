use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{
    iter::{self, FusedIterator},
    ops::Range,
};

use encoding_rs::{Encoding, UTF_8};

use super::{
    Event, LinkKind, Style,
    lexer::{self, Lexer, Token},
};

/// The events of some PML, each with the range of bytes that it came from.
///
/// Any input is accepted, and the ranges cover it without gap or overlap. An end that has no tag of
/// its own has an empty range: that of a font ended by `\n`, of a link ended by the next link, and
/// of whatever is still open when the text ends.
#[derive(Clone, Debug)]
pub struct Events<'a> {
    pml: Cow<'a, [u8]>,
    encoding: &'static Encoding,
    position: usize,
    /// In the order in which they were opened. No pair is here twice, so the list stays short.
    open: Vec<Pair>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pair {
    Style(Style),
    Link(LinkKind),
}

impl<'a> Events<'a> {
    /// Parses PML that is already Unicode.
    pub fn new(pml: &'a str) -> Self {
        Self::from_bytes(pml.as_bytes(), UTF_8)
    }

    /// Parses PML as it is stored. Tags are ASCII in any encoding, so UTF-16 cannot be read.
    pub fn from_bytes(pml: impl Into<Cow<'a, [u8]>>, encoding: &'static Encoding) -> Self {
        Self {
            pml: pml.into(),
            encoding,
            position: 0,
            open: Vec::new(),
        }
    }

    /// What the remaining events draw, as plain text with LF line ends.
    ///
    /// A page break, a rule and a `\x` title begin a new line, and `\T` separates words.
    pub fn text(self) -> String {
        let mut text = String::with_capacity(lexer::max_utf8_len(&self.pml[self.position..]));
        let events = Events {
            pml: Cow::Borrowed(&self.pml),
            ..self
        };
        // Held back until text follows, so that markup at the end of a line adds nothing to it.
        let mut separator = None;
        for (event, _) in events {
            match event {
                Event::Text(run) => {
                    let at_line_start = text.is_empty() || text.ends_with('\n');
                    text.extend(separator.take().filter(|_| !at_line_start));
                    text += &run;
                }
                Event::LineBreak => text.push('\n'),
                Event::PageBreak | Event::Rule { .. } | Event::Start(Style::Chapter) => {
                    separator = Some('\n');
                }
                Event::Tab { .. } => separator = separator.or(Some('\t')),
                _ => {}
            }
        }
        text
    }

    /// Passes over text and line breaks without decoding them.
    pub(crate) fn skip_to_tag(&mut self) {
        self.position = Lexer::at(&self.pml, self.encoding, self.position).next_tag();
    }

    /// Only the events that tags and escapes give.
    pub(crate) fn tags(mut self) -> impl Iterator<Item = (Event<'a>, Range<usize>)> {
        iter::from_fn(move || {
            self.skip_to_tag();
            self.next()
        })
    }

    /// The events that the comment at `range` would give if it were not hidden.
    pub(crate) fn within_comment(&self, range: &Range<usize>) -> Events<'_> {
        Events::from_bytes(&self.pml[lexer::comment_content(range)], self.encoding)
    }

    fn decode_run(&self, range: Range<usize>) -> Cow<'a, str> {
        match &self.pml {
            Cow::Borrowed(pml) => lexer::decode(&pml[range], self.encoding),
            Cow::Owned(pml) => Cow::Owned(lexer::decode(&pml[range], self.encoding).into_owned()),
        }
    }

    fn unescaped(&self, range: Range<usize>) -> Cow<'a, str> {
        let bytes = &self.pml[range.clone()];
        if bytes.contains(&b'\\') || bytes.contains(&b'\r') {
            return Lexer::new(bytes, self.encoding).unescape().into();
        }
        self.decode_run(range)
    }

    fn title(&self, range: Range<usize>) -> Cow<'a, str> {
        let bytes = &self.pml[range];
        let mut title = String::new();
        for (token, range) in Lexer::new(bytes, self.encoding) {
            match token {
                Token::Text => title += &lexer::decode(&bytes[range], self.encoding),
                other => title.extend(other.escaped()),
            }
        }
        title.into()
    }

    fn percent(&self, value: Range<usize>) -> Option<u8> {
        let digits = self.pml[value].trim_ascii_start().iter();
        let digits = digits.map_while(|&digit| char::from(digit).to_digit(10));
        let percent = digits.reduce(|number, digit| (number * 10 + digit).min(100))?;
        u8::try_from(percent).ok()
    }

    /// Ends the innermost open pair that is `wanted`.
    fn close(&mut self, wanted: impl Fn(Pair) -> bool) -> Option<Event<'a>> {
        let index = self.open.iter().rposition(|&pair| wanted(pair))?;
        Some(match self.open.remove(index) {
            Pair::Style(style) => Event::End(style),
            Pair::Link(kind) => Event::LinkEnd(kind),
        })
    }

    /// Ends something that cannot stay open across `next`, which is `None` at the end of the text.
    fn close_before(&mut self, next: Option<&Token>) -> Option<Event<'a>> {
        match next {
            None => self.close(|_| true),
            Some(Token::NormalFont) => {
                self.close(|pair| matches!(pair, Pair::Style(style) if style.is_font()))
            }
            Some(&Token::LinkStart(kind, _)) => self.close(|pair| pair == Pair::Link(kind)),
            Some(_) => None,
        }
    }

    /// What `token` means here, if anything.
    fn event(&mut self, token: Token, range: Range<usize>) -> Option<Event<'a>> {
        Some(match token {
            Token::Text => Event::Text(self.decode_run(range)),
            Token::Byte(_) | Token::Char(_) => Event::Text(String::from(token.escaped()?).into()),
            Token::LineBreak => Event::LineBreak,
            Token::PageBreak => Event::PageBreak,
            Token::SoftHyphen => Event::SoftHyphen,
            Token::NormalFont => Event::NormalFont,
            Token::Hide => {
                // A comment that never ends would hide the rest of the book.
                let end = Lexer::at(&self.pml, self.encoding, range.end).end_of_hidden()?;
                self.position = end + range.len();
                Event::Hidden(self.unescaped(range.end..end))
            }
            Token::Switch(style) => {
                let pair = Pair::Style(style);
                self.close(|open| open == pair).unwrap_or_else(|| {
                    self.open.push(pair);
                    Event::Start(style)
                })
            }
            Token::LinkStart(kind, mut value) => {
                if kind == LinkKind::Anchor && self.pml[value.clone()].starts_with(b"#") {
                    value.start += 1;
                }
                self.open.push(Pair::Link(kind));
                let target = self.unescaped(value);
                Event::LinkStart { kind, target }
            }
            Token::LinkEnd(kind) => self.close(|open| open == Pair::Link(kind))?,
            Token::Anchor(value) => Event::Anchor(self.unescaped(value)),
            Token::Image(value) => Event::Image(self.unescaped(value)),
            Token::ContentsEntry(depth, value) => {
                let title = self.title(value);
                Event::ContentsEntry { depth, title }
            }
            Token::Rule(value) => Event::Rule {
                percent: self.percent(value).unwrap_or(100),
            },
            Token::Tab(value) => Event::Tab {
                percent: self.percent(value).unwrap_or(0),
            },
            Token::Unknown => return None,
        })
    }
}

impl<'a> Iterator for Events<'a> {
    type Item = (Event<'a>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.position;
        let next = Lexer::at(&self.pml, self.encoding, start).next();
        if let Some(end) = self.close_before(next.as_ref().map(|(token, _)| token)) {
            return Some((end, start..start));
        }
        let (token, range) = next?;
        self.position = range.end;
        let event = self
            .event(token, range.clone())
            .unwrap_or_else(|| Event::Invalid(self.decode_run(range)));
        Some((event, start..self.position))
    }
}

impl FusedIterator for Events<'_> {}
