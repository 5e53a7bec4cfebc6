//! PalmDoc from text.

use bytes_util::text::encode;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use palmdoc::{Document, Level};

use crate::{Error, Result, WriteOptions, files::Sources};

/// The bytes that the name of a Palm database holds.
const LONGEST_NAME: usize = 31;

pub(super) fn pack(
    path: &str,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<u8>> {
    let (text, found) = sources.text(path)?;
    let mut title = sources
        .options
        .title
        .clone()
        .unwrap_or(sources.default_title(LONGEST_NAME));
    let encoding = options.web_code_page()?.unwrap_or_else(|| {
        let holds =
            |&page: &&'static Encoding| encode(&text, page).is_ok() && encode(&title, page).is_ok();
        let encoding = [WINDOWS_1252, found]
            .into_iter()
            .find(holds)
            .unwrap_or(UTF_8);
        if encoding != WINDOWS_1252 {
            let name = encoding.name();
            let warning =
                "which a Palm shows only with other fonts; the option `code_page` names another";
            sources.warn_of_book(format_args!("written in {name}, {warning}"));
        }
        encoding
    });
    while sources.options.title.is_none() && encoding.encode(&title).0.len() > LONGEST_NAME {
        title.pop();
    }
    let builder = Document::builder().encoding(encoding).level(Level::Best);
    let document = builder.title(title).text(text).build();
    document
        .and_then(|document| document.serialize())
        .map_err(Error::refused)
}
