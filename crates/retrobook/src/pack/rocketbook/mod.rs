//! A Rocket eBook from pages in the device's HTML, or from the parts of one that was unpacked.

mod pages;
mod unpacked;

use rocketbook::{
    Book, Html,
    html::{Element, Event},
};

pub(super) use self::unpacked::facts;
use super::images;
use crate::{Error, Result, WriteOptions, book::Adapter, files::Sources, fit::Screen};

/// Gives `None` for HTML beyond the device's.
pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Option<Vec<u8>>> {
    let book = match unpacked::book(options, sources)? {
        None => pages::book(options, sources)?,
        book => book,
    };
    let Some(mut book) = book else {
        return Ok(None);
    };
    let given = sources.options;
    let info = [
        ("TITLE", &given.title),
        ("AUTHOR", &given.author),
        ("TITLE_LANGUAGE", &given.language_tag()?),
    ];
    for (key, value) in info {
        if let Some(value) = value {
            book.set_info(key, value).map_err(Error::refused)?;
        }
    }
    if let Some(date) = options.rocket_date()? {
        book.set_date(date);
    }
    if let Some(cover) = images::cover(Screen::ROCKET, options, sources)? {
        set_cover(&mut book, cover).map_err(Error::refused)?;
    }
    if options.utf8_info {
        book.set_utf8_info(true).map_err(Error::refused)?;
    }
    state_encoding(&mut book).map_err(Error::refused)?;
    book.serialize().map(Some).map_err(Error::refused)
}

/// The device shows a cover only where a page has it, so a new one opens the first page.
fn set_cover(book: &mut Book<'_>, png: Vec<u8>) -> rocketbook::Result<()> {
    if let Some(name) = book.cover().map(|cover| cover.name().to_owned()) {
        return book.replace_image(&name, png);
    }
    book.add_image("cover.png", png)?;
    let root = book.root().ok_or(rocketbook::Error::NoRoot)?;
    let (name, mut page) = (root.name().to_owned(), root.html()?.decode().into_owned());
    let body = Html::from(&*page).events().find_map(|event| match event {
        Event::Start(tag) if tag.element() == Element::Body => Some(tag.span().end),
        _ => None,
    });
    let cover = r#"<P ALIGN="CENTER"><IMG SRC="cover.png"></P><HR SIZE="0">"#;
    page.insert_str(body.unwrap_or(0), cover);
    book.replace_page(&name, &page)
}

/// Names the code page on the info page if a later reading might take it for another.
fn state_encoding(book: &mut Book<'_>) -> rocketbook::Result<()> {
    let encoding = book.encoding();
    let is_clear = match Adapter::guess_encoding(book, &mut None) {
        Some(guess) => guess.encoding == encoding && !guess.is_close,
        None => book.info().page_encoding() == Some(encoding),
    };
    book.set_encoding(encoding);
    match is_clear {
        true => Ok(()),
        false => book.set_info("CHARSET", encoding.name()),
    }
}
