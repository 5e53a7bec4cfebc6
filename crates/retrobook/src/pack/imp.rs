//! IMP from a `.RES` folder, or from the folder that `extract` wrote around one.

use encoding_rs::MACINTOSH;

use crate::{
    Book, Error, Foreign, Native, Result, WriteOptions,
    files::{Sources, join, stem},
    fit::characters::Speller,
    format::OLD_FORMAT,
    import::res_folder,
    model::{Losses, Role},
};

pub(crate) fn book(sources: &mut Sources<'_>) -> Result<Book<'static>> {
    Book::new(Native::SoftbookImp(native(sources)?), sources.options)
}

fn native(sources: &mut Sources<'_>) -> Result<softbook_imp::Book<'static>> {
    let foreign = || Foreign::new("a folder with no RSRC.INF", OLD_FORMAT);
    let folder = res_folder(sources).ok_or_else(foreign)?;
    let mut files = Vec::new();
    for name in sources.list(&folder)? {
        // Any other file is only named in a warning, so it need not be read.
        let may_belong = name.len() <= "DATA.FRK".len() && !name.ends_with('/');
        let bytes = if may_belong {
            sources.bytes(&join(&folder, &name))?
        } else {
            Vec::new()
        };
        files.push((name, bytes));
    }
    // The device keeps each book under this name, and every extracted one is in `book.RES`.
    let name = match &*folder {
        "" => sources.name().to_owned(),
        _ => format!("{}.RES", stem(sources.name())),
    };
    let limits = sources.options.limits;
    Ok(softbook_imp::Book::from_files(&name, files, limits)?)
}

pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let (given, mut book) = (sources.options, native(sources)?);
    let whole = Book::new(Native::SoftbookImp(book.clone()), given)?;
    for warning in whole.warnings() {
        sources.warn_of_book(warning);
    }
    if res_folder(sources).is_some_and(|folder| !folder.is_empty()) {
        compare_copies(&whole, sources)?;
    }
    let unused = [
        ("language", given.language.is_some()),
        ("cover", given.cover.is_some()),
        (
            "device",
            options.device.is_some_and(|it| it != book.device()),
        ),
    ];
    for (option, _) in unused.into_iter().filter(|&(_, is_given)| is_given) {
        sources.warn_of_book(format_args!(
            "a .RES folder is packed with its pages as they are, so the option `{option}` has no effect"
        ));
    }

    if let Some(encoding) = given.web_encoding()? {
        book.set_encoding(encoding);
    }
    if options.utf8_info {
        book.set_utf8_properties(true).map_err(Error::refused)?;
    }
    let is_mac_roman = !options.utf8_info && given.encoding.is_none();
    let mut losses = Losses::default();
    let mut spelled = |text: &str| match is_mac_roman {
        true => Speller::new(&MACINTOSH, &mut losses).text(text, Role::Body),
        false => text.to_owned(),
    };
    if let Some(title) = &given.title {
        book.set_title(&spelled(title)).map_err(Error::refused)?;
    }
    if let Some(author) = &given.author {
        book.set_author(&spelled(author)).map_err(Error::refused)?;
    }
    sources.warn_of_losses(&losses);
    book.serialize().map_err(Error::refused)
}

/// The text and the images beside `book.RES` are only for looking at, which an edit must not hide.
fn compare_copies(book: &Book<'_>, sources: &mut Sources<'_>) -> Result<()> {
    for part in book.parts()?.iter().filter(|part| part.folder.is_none()) {
        if let (Some(path), Ok(data)) = (sources.find(&part.name), &part.data)
            && sources.bytes(&path)? != **data
        {
            sources.warn(
                &path,
                "differs from what book.RES holds, and only that is packed",
            );
        }
    }
    Ok(())
}
