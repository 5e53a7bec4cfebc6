//! The info page: lines of `KEY=value`.

use alloc::{format, string::String, vec::Vec};

use bytes_util::text;
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use crate::{Error, Result};

/// What rbmake writes for a title or an author that it was not given.
pub(crate) const UNKNOWN: &str = "<unknown>";

pub(crate) const CHARSET: &str = "CHARSET";

/// The metadata of a book, as ordered pairs.
///
/// The named accessors trim their value, and give `None` if it is absent, blank or `<unknown>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Info {
    text: String,
    pub(crate) encoding: &'static Encoding,
}

macro_rules! accessors {
    ($($(#[$doc:meta])* $name:ident = $key:literal;)*) => {$(
        $(#[$doc])*
        #[doc = concat!("(`", $key, "`).")]
        pub fn $name(&self) -> Option<&str> {
            self.get($key).map(str::trim).filter(|&value| !value.is_empty() && value != UNKNOWN)
        }
    )*};
}

impl Info {
    pub(crate) fn empty(encoding: &'static Encoding) -> Self {
        Self {
            text: String::new(),
            encoding,
        }
    }

    /// calibre writes UTF-8; everything else writes the code page of the book.
    pub(crate) fn parse(bytes: &[u8], legacy: &'static Encoding) -> Self {
        let decode = |encoding: &'static Encoding| {
            let text = decode_lines(bytes, encoding)?;
            Some(Self { text, encoding })
        };
        let by_calibre = |info: &Self| info.generator().is_some_and(|by| by.starts_with("calibre"));
        // A last letter in a code page looks like a cut one in UTF-8, so only whole ones count.
        let is_utf8 = |info: &Self| !info.text.is_ascii() || (by_calibre(info) && bytes.is_ascii());
        decode(UTF_8)
            .filter(is_utf8)
            .or_else(|| decode(legacy))
            .or_else(|| decode(WINDOWS_1252))
            .unwrap_or(Self::empty(legacy))
    }

    /// The page in its own encoding, or in UTF-8 if that is the only way to read it back.
    pub(crate) fn serialize(&self) -> Vec<u8> {
        match text::encode(&self.text, self.encoding) {
            Ok(bytes) if str::from_utf8(&bytes).is_err() => bytes.into_owned(),
            _ => self.text.clone().into_bytes(),
        }
    }

    /// Every key with its value as stored, in order. Lines without `=` are passed over.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.lines().filter_map(pair)
    }

    /// The first value of `key`, as stored. Keys match in any letter case.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs()
            .find(|(other, _)| other.eq_ignore_ascii_case(key))
            .map(|(_, value)| value)
    }

    accessors! {
        /// The title
        title = "TITLE";
        /// The author; calibre joins several with ` & `
        author = "AUTHOR";
        /// The publisher
        publisher = "PUB_NAME";
        /// The ISBN, with its dashes
        isbn = "ISBN";
        /// The language, such as `en-us`
        language = "TITLE_LANGUAGE";
        /// The genre
        genre = "GENRE";
        /// The copyright notice
        copyright = "COPYRIGHT";
        /// A remark, which is seldom about the content
        comment = "COMMENT";
        /// The identifier under which library software files the book
        url = "URL";
        /// The program that wrote the book
        generator = "GENERATOR";
        /// The name of the root page
        root = "BODY";
        /// The name of the page that holds the "Go To" menu
        menu = "MENUMARK";
    }

    /// The encoding of the HTML pages (`CHARSET`). The format has no place for it, so only books
    /// from our builder record it, and only if they have text outside ASCII.
    pub fn page_encoding(&self) -> Option<&'static Encoding> {
        let encoding = Encoding::for_label(self.get(CHARSET)?.as_bytes())?;
        encoding.is_ascii_compatible().then_some(encoding)
    }

    /// Whether the book declares that it has headwords to look up (`HKEY`).
    pub fn is_dictionary(&self) -> bool {
        self.get("HKEY").is_some_and(|value| value.trim() == "1")
    }

    /// Replaces the first value of `key`, or adds a line. All other lines stay as they are.
    pub(crate) fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let breaks = |text: &str| text.contains(['\n', '\r', '\0']);
        if key.is_empty() || key.trim() != key || key.contains('=') || breaks(key) || breaks(value)
        {
            return Err(Error::BadInfo(key.into()));
        }
        let mut start = 0;
        let found = self.lines().find_map(|line| {
            let span = start..start + line.trim_end_matches(LINE_ENDS).len();
            start += line.len();
            has_key(line, key).then_some(span)
        });
        let line = format!("{key}={value}").replace('\u{FEFF}', "");
        match found {
            Some(span) => self.text.replace_range(span, &line),
            None if self.text.is_empty() || self.text.ends_with('\n') => {
                self.text.extend([&line, "\n"]);
            }
            None => self.text.extend(["\n", &line, "\n"]),
        }
        Ok(())
    }

    pub(crate) fn set_or_remove(&mut self, key: &str, value: Option<&str>) -> Result<()> {
        match value {
            Some(value) => self.set(key, value)?,
            None => self.remove(key),
        }
        Ok(())
    }

    pub(crate) fn remove(&mut self, key: &str) {
        self.text = self.lines().filter(|line| !has_key(line, key)).collect();
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.split_inclusive(['\n', '\0'])
    }
}

const LINE_ENDS: [char; 3] = ['\n', '\r', '\0'];

/// Gives `None` if `bytes` are not in `encoding`. A value that was cut to a number of bytes may end
/// inside a character, which is left out.
fn decode_lines(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    if !encoding.is_ascii_compatible() {
        return None;
    }
    let mut text = String::new();
    for line in bytes.split_inclusive(|&byte| LINE_ENDS.contains(&byte.into())) {
        let end = line.last().map(|&byte| char::from(byte));
        let end = end.filter(|end| LINE_ENDS.contains(end));
        let value = &line[..line.len() - usize::from(end.is_some())];
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(value.len())?;
        let mut part = String::with_capacity(room);
        let (result, _) = decoder.decode_to_string_without_replacement(value, &mut part, false);
        if result != DecoderResult::InputEmpty {
            return None;
        }
        text.push_str(&part);
        text.extend(end);
    }
    Some(text)
}

fn pair(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.trim_end_matches(LINE_ENDS).split_once('=')?;
    Some((key.trim_start_matches('\u{FEFF}').trim(), value))
}

fn has_key(line: &str, key: &str) -> bool {
    pair(line).is_some_and(|(other, _)| other.eq_ignore_ascii_case(key))
}
