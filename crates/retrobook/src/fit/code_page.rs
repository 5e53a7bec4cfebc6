//! The code page of a Rocket, eReader or PalmDoc book. None of them can state it.

use bytes_util::text::{decode, encode};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use super::characters::{Census, Repertoire};
use crate::{
    Result, WriteOptions,
    encoding::guess_encoding,
    model::{Document, LossKind, Losses},
};

/// The pages that add-on fonts and localised devices had.
const OTHERS: [&Encoding; 12] = {
    use encoding_rs::*;
    [
        WINDOWS_1250,
        WINDOWS_1251,
        WINDOWS_1253,
        WINDOWS_1254,
        WINDOWS_1255,
        WINDOWS_1256,
        WINDOWS_1257,
        WINDOWS_874,
        SHIFT_JIS,
        EUC_KR,
        BIG5,
        GBK,
    ]
};

impl Repertoire for &'static Encoding {
    fn name(&self) -> &str {
        match *self == MACINTOSH {
            true => "Mac Roman",
            false => Encoding::name(self),
        }
    }

    /// Some encoders fold look-alikes together, so the character must also come back.
    fn holds(&self, character: char) -> bool {
        let text = character.to_string();
        encode(&text, self).is_ok_and(|bytes| decode(&bytes, self) == text)
    }
}

/// Windows-1252, which every device shows, unless the book's language needs another.
pub(crate) fn choose(census: &Census) -> &'static Encoding {
    /// Hungarian, the nearest such language, has twice this share outside Windows-1252. Names and
    /// quotations in a Western book have less.
    const ONE_LETTER_IN: usize = 200;
    /// In a short text, one foreign name would be that share.
    const FEW: usize = 12;
    let lacking = census.lacking(&WINDOWS_1252);
    let is_western = lacking * ONE_LETTER_IN <= census.letters()
        || (lacking <= FEW && 2 * lacking < census.letters());
    if is_western {
        return WINDOWS_1252;
    }
    // The wide pages hold Greek and Cyrillic too, in a form that nobody reads them in.
    let cost = |page: &&'static Encoding| {
        census.lacking(page)
            + if page.is_single_byte() {
                0
            } else {
                census.letters() / 50
            }
    };
    let best = OTHERS.into_iter().min_by_key(cost);
    best.filter(|page| 2 * census.lacking(page) < lacking)
        .unwrap_or(WINDOWS_1252)
}

/// Gives the code page of the book, and spells in it whatever it lacks.
pub(crate) fn settle(
    document: &mut Document,
    options: &WriteOptions,
    losses: &mut Losses,
) -> Result<&'static Encoding> {
    let census = Census::of(document);
    let encoding = options.web_code_page()?.unwrap_or_else(|| choose(&census));
    census.respell(document, &encoding, losses)?;
    Ok(encoding)
}

/// Says so if a device or a later reading of `stored` would take its code page for another.
pub(crate) fn report(stored: &[u8], encoding: &'static Encoding, losses: &mut Losses) {
    let (name, guess) = (encoding.name(), guess_encoding(stored));
    let mut doubts = Vec::new();
    if encoding != WINDOWS_1252 {
        doubts.push(
            "the device shows only with other fonts (the option `code_page` names another)"
                .to_owned(),
        );
    }
    if guess != encoding && decode(stored, guess) != decode(stored, encoding) {
        doubts.push(format!(
            "is taken for {} when read without the option `encoding`",
            guess.name()
        ));
    }
    if !doubts.is_empty() {
        losses.add(
            LossKind::CodePage,
            format_args!("{name}, which {}", doubts.join(" and which ")),
        );
    }
}
