//! The words that annotations point to, taken from their book.

use bytes_util::{Limits, text::decode};
use encoding_rs::{Encoding, UTF_8};
use mbp_annotations::{Annotation, Kind};
use palmdoc::{Document, MobiBook};

use crate::{Foreign, ReadOptions, Result, book::Adapter, format::describe, import::html};

/// Whether the annotation marks words and does not hold them.
pub(super) fn is_wanted(annotation: &Annotation) -> bool {
    annotation.quote.as_ref().is_none_or(String::is_empty)
        && !matches!(annotation.kind, Kind::Bookmark | Kind::Drawing(_))
}

/// A book's text as annotations count it: in bytes, with its markup.
pub(super) struct Text {
    pub(super) title: Option<String>,
    id: Option<u32>,
    raw: Vec<u8>,
    encoding: &'static Encoding,
    is_html: bool,
    limits: Limits,
}

impl Text {
    pub(super) fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let mut text = if MobiBook::sniff(bytes) {
            Self::of_mobi(bytes, options.limits)?
        } else if palmdoc::sniff(bytes) {
            Self::of_palmdoc(bytes, options)?
        } else {
            return Err(Foreign::new(describe(bytes), "a PalmDoc or Mobipocket book").into());
        };
        text.encoding = options.web_encoding()?.unwrap_or(text.encoding);
        Ok(text)
    }

    fn of_mobi(bytes: &[u8], limits: Limits) -> Result<Self> {
        let book = MobiBook::parse_with(bytes, limits)?;
        Ok(Self {
            title: book.title(),
            id: book.unique_id(),
            raw: book.raw_text()?,
            encoding: book.encoding(),
            is_html: true,
            limits,
        })
    }

    fn of_palmdoc(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let limits = options.limits;
        let mut document = Document::parse_with(bytes, limits)?;
        let mut kept = None;
        if options.encoding.is_none() {
            document.guess_encoding(&mut kept);
        }
        Ok(Self {
            title: document.title(),
            id: None,
            raw: kept.map_or_else(|| document.raw_text(), Ok)?,
            encoding: document.encoding(),
            is_html: document.is_html(),
            limits,
        })
    }

    /// Quotes the book for each annotation that has no quote, and gives warnings.
    pub(super) fn fill(
        &self,
        annotations: &mut [Annotation],
        id: Option<u32>,
    ) -> Result<Vec<String>> {
        let mut budget = self.limits.budget();
        let mut outside = 0_usize;
        for annotation in annotations
            .iter_mut()
            .filter(|annotation| is_wanted(annotation))
        {
            let bytes = match self.encoding {
                encoding if encoding == UTF_8 => annotation.slice_utf8(&self.raw),
                _ => annotation.slice(&self.raw),
            };
            let Some(bytes) = bytes else {
                outside += 1;
                continue;
            };
            // A quote is held several times over, and escaped, before it is written.
            budget.spend(bytes.len().saturating_mul(8))?;
            let quote = self.words(bytes, annotation.range().start);
            annotation.quote = Some(quote).filter(|quote| !quote.is_empty());
        }

        let mut warnings = Vec::new();
        if id
            .zip(self.id)
            .is_some_and(|(wanted, found)| wanted != found)
        {
            warnings.push("the annotations name another book, so quotes may be wrong".to_owned());
        }
        if outside > 0 {
            warnings.push(format!(
                "{outside} of the annotations lie outside this book's text"
            ));
        }
        Ok(warnings)
    }

    fn words(&self, bytes: &[u8], start: usize) -> String {
        const LONGEST_TAG: usize = 1024;
        let text = decode(bytes, self.encoding);
        if !self.is_html {
            return text.into_owned();
        }
        // A range can start inside a tag, whose remainder is no text.
        let mut before = self.raw.iter().take(start).rev().take(LONGEST_TAG);
        match before.find(|byte| matches!(byte, b'<' | b'>')) {
            Some(b'<') => html::excerpt(text.split_once('>').map_or("", |(_, rest)| rest)),
            _ => html::excerpt(&text),
        }
    }
}
