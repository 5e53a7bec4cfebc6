//! IMP from a `.RES` folder.

use crate::{Book, Native, Result, files::Sources};

pub(crate) fn book(sources: &mut Sources<'_>) -> Result<Book<'static>> {
    let mut files = Vec::new();
    for name in sources.list("")? {
        // Any other file is only named in a warning, so it need not be read.
        let may_belong = name.len() <= "DATA.FRK".len() && !name.ends_with('/');
        let bytes = if may_belong {
            sources.bytes(&name)?
        } else {
            Vec::new()
        };
        files.push((name, bytes));
    }
    let book = softbook_imp::Book::from_files(sources.name(), files, sources.options.limits)?;
    Book::new(Native::SoftbookImp(book), sources.options)
}

pub(super) fn pack(sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let mut book = book(sources)?;
    for warning in book.warnings() {
        sources.warn_of_book(warning);
    }
    if let Some(title) = &sources.options.title {
        book.set_title(title)?;
    }
    if let Some(author) = &sources.options.author {
        book.set_author(author)?;
    }
    book.serialize()
}
