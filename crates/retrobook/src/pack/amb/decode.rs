//! Text files that may also be in a DOS code page.

use amb::CodePage;
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::{
    Result,
    encoding::guess_encoding,
    files::{Sources, tidy, unicode_form},
};

/// Reads those of a book's files that are not Unicode in one code page.
pub(super) struct Decoder(Page);

enum Page {
    Named(CodePage),
    Mapped(CodePage),
    Guessed(CodePage),
    /// Not one of DOS, so the usual guess applies.
    Other,
}

impl Decoder {
    /// `is_unpacked` says that the files seem to come from a book, which without a map is in CP437.
    pub(super) fn new<'f>(
        files: impl IntoIterator<Item = &'f [u8]>,
        map: Option<CodePage>,
        is_unpacked: bool,
        sources: &Sources<'_>,
    ) -> Self {
        let named = |label: &String| CodePage::for_label(label).filter(|p| *p != CodePage::UTF_8);
        Self(match (&sources.options.encoding, map) {
            (Some(label), _) => named(label).map_or(Page::Other, Page::Named),
            (None, Some(map)) => Page::Mapped(map),
            (None, None) => {
                let legacy: Vec<&[u8]> = files.into_iter().filter(|f| is_legacy(f)).collect();
                let votes: isize = legacy.iter().map(|file| votes_for_dos(file)).sum();
                let is_western = || guess_encoding(&legacy.concat()) == WINDOWS_1252;
                if votes > 0 || (votes == 0 && is_unpacked && is_western()) {
                    Page::Guessed(CodePage::default())
                } else {
                    Page::Other
                }
            }
        })
    }

    /// The page that this file is in, unless it is read as any other text is.
    pub(super) fn page_of(&self, bytes: &[u8]) -> Option<&CodePage> {
        match &self.0 {
            Page::Named(page) if Encoding::for_bom(bytes).is_none() => Some(page),
            Page::Mapped(page) | Page::Guessed(page) if is_legacy(bytes) => Some(page),
            _ => None,
        }
    }

    pub(super) fn text(
        &self,
        path: &str,
        bytes: &[u8],
        sources: &mut Sources<'_>,
    ) -> Result<String> {
        let Some(page) = self.page_of(bytes) else {
            return Ok(sources.decode(path, bytes, None)?.0.into_owned());
        };
        if matches!(self.0, Page::Guessed(_)) {
            sources.warn(path, "read as cp437; the option `encoding` names another");
        }
        // The mark at the end of a DOS file would be read as an arrow.
        let end = bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1A));
        Ok(tidy(&page.decode(&bytes[..end.map_or(0, |last| last + 1)])).into_owned())
    }
}

fn is_legacy(bytes: &[u8]) -> bool {
    unicode_form(bytes).is_none() && !bytes.is_ascii()
}

/// DOS has its accented letters where Windows has punctuation, and draws lines with runs of a byte.
fn votes_for_dos(bytes: &[u8]) -> isize {
    let votes = bytes.windows(3).map(|three| match *three {
        [a, b @ (0xB0..=0xB2 | 0xC4 | 0xCD | 0xDB), c] if a == b && b == c => 1,
        [
            b'a'..=b'z',
            0x81..=0x84 | 0x86..=0x91 | 0x93..=0x95 | 0xA1..=0xA4,
            b'a'..=b'z',
        ] => 1,
        [b'a'..=b'z', 0x92 | 0xDF | 0xE0 | 0xE2..=0xFF, _] | [b' ' | b'\n', 0x93 | 0x96, _] => -1,
        _ => 0,
    });
    votes.sum()
}
