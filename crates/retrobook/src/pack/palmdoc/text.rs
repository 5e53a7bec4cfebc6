//! A text file, stored as it is.

use bytes_util::palm;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::{
    Error, Input, Result, WriteOptions,
    encoding::guess_encoding,
    export::palmdoc::{builder, holds, name},
    files::{Sources, extension},
    fit::{characters::Census, code_page},
    model::Losses,
    pack::unkept,
};

pub(super) fn pack(
    path: &str,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<u8>> {
    let (text, found) = sources.text(path)?;
    let text = text.replace('\u{FEFF}', "");
    let given = sources.options.title.as_deref();
    let encoding = match options.web_code_page()? {
        Some(encoding) => encoding,
        None => exact_page(&text, given.unwrap_or_default(), found),
    };
    let mut losses = Losses::default();
    let title = match given {
        Some(title) => title.to_owned(),
        None => name(
            sources.default_title(usize::MAX).trim(),
            encoding,
            &mut losses,
        ),
    };
    let builder = builder(options)?.encoding(encoding).title(&title);
    let document = builder.text(&*text).build().map_err(Error::refused)?;

    code_page::report(&document.raw_text()?, encoding, &mut losses);
    if text.is_ascii() && !title.is_ascii() && encoding != WINDOWS_1252 {
        sources.warn_of_book("the title is misread without the option `encoding`");
    }
    sources.warn_of_losses(&losses);
    let is_page = extension(path).parse() == Ok(Input::Html);
    if document.is_html() && !is_page {
        sources.warn(
            path,
            "looks like HTML, and readers that know HTML will show it so",
        );
    } else if !document.is_html() && document.text()? != text {
        sources.warn(
            path,
            "holds TealDoc tags or control codes, which readers will act on",
        );
    }
    unkept::warn(sources, &[]);
    document.serialize().map_err(Error::refused)
}

/// Windows-1252 if it holds every character; else a page that does and is recognised; else UTF-8.
fn exact_page(text: &str, title: &str, found: &'static Encoding) -> &'static Encoding {
    let fits = |page| palm::encode(text, page).is_ok() && holds(title, page);
    if fits(WINDOWS_1252) {
        return WINDOWS_1252;
    }
    // A file in an old code page is in the one that its owner's Palm has.
    if found.output_encoding() != UTF_8 && fits(found) {
        return found;
    }
    let mut census = Census::default();
    census.add(text);
    let page = code_page::choose(&census);
    let is_recognised = palm::encode(text, page).is_ok_and(|bytes| guess_encoding(&bytes) == page);
    if is_recognised && holds(text, page) && fits(page) {
        page
    } else {
        UTF_8
    }
}
