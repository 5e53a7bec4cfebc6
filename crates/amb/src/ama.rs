//! AMA, the markup of articles: lines of text with two-character `%` codes.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::iter::FusedIterator;

use crate::{CodePage, Error, Result};

/// The characters of a line that a reader shows. It cuts off the rest.
pub const LINE_WIDTH: usize = 78;
pub(crate) const END_MARK: u8 = 0x1A;

/// What a span of text is. Its look is up to the reader.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style<'a> {
    /// `%t`, and the start of every line.
    #[default]
    Normal,
    /// `%h`.
    Heading,
    /// `%l`, with the target as written. [`Archive::resolve`](crate::Archive::resolve) finds it.
    Link(Cow<'a, str>),
    /// `%!`: a notice or warning.
    Notice,
    /// `%b`: text of little interest, usually dimmed.
    Boring,
}

/// A run of text in one style.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span<'a> {
    /// The style.
    pub style: Style<'a>,
    /// The visible text. In a parsed line, only a link's can be empty.
    pub text: Cow<'a, str>,
}

impl<'a> Span<'a> {
    /// Makes a span.
    pub fn new(style: Style<'a>, text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        Self { style, text }
    }
}

/// One line of an article. Styles do not carry over to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Line<'a> {
    /// From left to right. In a parsed line, neighbours differ in style unless they are links.
    pub spans: Vec<Span<'a>>,
}

impl Line<'_> {
    /// The visible text, in full even past [`LINE_WIDTH`].
    pub fn text(&self) -> String {
        self.spans.iter().map(|span| &*span.text).collect()
    }

    /// The markup of this line, ended by LF.
    ///
    /// ```
    /// use amb::{Line, Span, Style};
    ///
    /// let link = Span::new(Style::Link("sale.ama".into()), "50% off");
    /// let line = Line { spans: vec![link, Span::new(Style::Normal, " today")] };
    /// assert_eq!(line.to_ama()?, "%lsale.ama:50%% off%t today\n");
    /// # Ok::<(), amb::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a span holds CR, LF or NUL, or a link target holds one of those or a colon.
    pub fn to_ama(&self) -> Result<String> {
        let mut ama = String::new();
        for (index, span) in self.spans.iter().enumerate() {
            match &span.style {
                Style::Normal if index == 0 => {}
                Style::Normal => ama.push_str("%t"),
                Style::Heading => ama.push_str("%h"),
                Style::Notice => ama.push_str("%!"),
                Style::Boring => ama.push_str("%b"),
                Style::Link(target) => {
                    forbid(target, "\r\n\0:", "a link target")?;
                    ama.extend(["%l", target, ":"]);
                }
            }
            forbid(&span.text, "\r\n\0", "a span")?;
            ama.push_str(&escape(&span.text));
        }
        ama.push('\n');
        Ok(ama)
    }
}

/// Doubles each `%`, so that `text` shows as it is.
pub fn escape(text: &str) -> Cow<'_, str> {
    if text.contains('%') {
        return Cow::Owned(text.replace('%', "%%"));
    }
    Cow::Borrowed(text)
}

/// U+FEFF draws nothing and is in no code page.
pub(crate) fn without_boms(text: String) -> String {
    if text.contains('\u{FEFF}') {
        return text.replace('\u{FEFF}', "");
    }
    text
}

/// DOS editors end a file with Ctrl-Z. Anywhere else that byte is an arrow.
pub(crate) fn without_end_mark(mut text: &[u8]) -> &[u8] {
    while let [rest @ .., END_MARK] = text {
        text = rest;
    }
    text
}

/// Checks that `text`, which an error calls `place`, has none of the `forbidden` characters.
pub(crate) fn forbid(text: &str, forbidden: &str, place: &str) -> Result<()> {
    let is_used = |&character: &char| text.contains(character);
    match forbidden.chars().find(is_used) {
        Some(character) => {
            let place = place.into();
            Err(Error::ForbiddenCharacter { place, character })
        }
        None => Ok(()),
    }
}

/// Reads AMA markup that is not in a book. Any bytes are valid.
pub fn lines<'a>(ama: &'a [u8], encoding: &'a CodePage) -> Lines<'a> {
    Lines(Tokens::new(ama, encoding))
}

/// The lines of an article.
#[derive(Clone, Debug)]
pub struct Lines<'a>(Tokens<'a>);

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let mut spans: Vec<Span<'a>> = Vec::new();
        // `None` goes on with the last span, so a long target is not compared for each piece.
        let mut next_style = Some(Style::Normal);
        loop {
            match self.0.next()? {
                Token::Text(bytes) => {
                    let text = self.0.encoding.decode(bytes);
                    match (next_style.take(), spans.last_mut()) {
                        (Some(style), last) if last.as_ref().is_none_or(|s| s.style != style) => {
                            spans.push(Span::new(style, text));
                        }
                        (_, Some(last)) if last.text.is_empty() => last.text = text,
                        (_, Some(last)) => last.text.to_mut().push_str(&text),
                        (_, None) => {}
                    }
                }
                Token::Style(style) => next_style = Some(style),
                Token::Link(target) => {
                    let target = match target {
                        Cow::Borrowed(bytes) => self.0.encoding.decode(bytes),
                        Cow::Owned(bytes) => self.0.encoding.decode(&bytes).into_owned().into(),
                    };
                    spans.push(Span::new(Style::Link(target), ""));
                    next_style = None;
                }
                Token::UnknownCode(_) => {}
                Token::LineEnd => return Some(Line { spans }),
            }
        }
    }
}

impl FusedIterator for Lines<'_> {}

pub(crate) enum Token<'a> {
    Text(&'a [u8]),
    Style(Style<'static>),
    Link(Cow<'a, [u8]>),
    /// What follows the `%`: one character, or nothing at the end of a line. Neither is shown.
    UnknownCode(&'a [u8]),
    /// Also given after a last line that lacks its LF.
    LineEnd,
}

/// Splits markup as the reference reader does, on bytes, so that no map can forge a code.
#[derive(Clone, Debug)]
pub(crate) struct Tokens<'a> {
    rest: &'a [u8],
    encoding: &'a CodePage,
    in_line: bool,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(ama: &'a [u8], encoding: &'a CodePage) -> Self {
        Self {
            rest: without_end_mark(ama),
            encoding,
            in_line: false,
        }
    }

    fn take(&mut self, len: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }

    fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> &'a [u8] {
        // Without an early exit, the compiler tests a whole block in a few vector instructions.
        let is_clear =
            |block: &&[u8; 16]| !block.iter().fold(false, |any, &byte| any | stops(byte));
        let clear = 16 * self.rest.as_chunks().0.iter().take_while(is_clear).count();
        let more = self.rest[clear..].iter().take_while(|&&byte| !stops(byte));
        self.take(clear + more.count())
    }

    /// The next byte that counts. A CR is dropped wherever it is, and NUL ends the article.
    fn peek(&mut self) -> Option<u8> {
        while let [b'\r', rest @ ..] = self.rest {
            self.rest = rest;
        }
        self.rest.first().copied().filter(|&byte| byte != 0)
    }

    fn code(&mut self) -> Token<'a> {
        if matches!(self.peek(), None | Some(b'\n')) {
            return Token::UnknownCode(&[]);
        }
        let len = match self.rest[0] {
            ..0x80 => 1,
            _ => self.encoding.first_len(self.rest),
        };
        match self.take(len) {
            b"t" => Token::Style(Style::Normal),
            b"h" => Token::Style(Style::Heading),
            b"!" => Token::Style(Style::Notice),
            b"b" => Token::Style(Style::Boring),
            b"l" => {
                let mut target =
                    Cow::from(self.take_until(|byte| matches!(byte, b':' | b'\n' | 0)));
                if target.contains(&b'\r') {
                    target.to_mut().retain(|&byte| byte != b'\r');
                }
                self.rest = self.rest.strip_prefix(b":").unwrap_or(self.rest);
                Token::Link(target)
            }
            percent @ b"%" => Token::Text(percent),
            unknown => Token::UnknownCode(unknown),
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let token = match self.peek() {
            None if self.in_line => Token::LineEnd,
            None => return None,
            Some(b'\n') => {
                self.take(1);
                Token::LineEnd
            }
            Some(b'%') => {
                self.take(1);
                self.code()
            }
            Some(_) => Token::Text(self.take_until(|byte| {
                (byte == b'%') | (byte == b'\n') | (byte == b'\r') | (byte == 0)
            })),
        };
        self.in_line = !matches!(token, Token::LineEnd);
        Some(token)
    }
}
