//! A format's own sources to a book and back, with nothing lost.

mod amb;
mod ereader;
pub(crate) mod imp;
mod palmdoc;
mod rocketbook;
mod unpack;

use crate::{Book, Error, Format, Input, Result, WriteOptions, files::Sources};

pub(crate) fn build(
    kind: Input,
    format: Format,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<u8>> {
    let refuse = |reason: &str| Err(Error::Refused(reason.into()));
    let bytes = match (format, kind, sources.main()) {
        (Format::Amb, Input::Ama | Input::Text, _) => amb::pack(options, sources),
        (Format::Amb, ..) => refuse("AMB is built from a folder of .ama files or from a text file"),
        (Format::Rocketbook, Input::Html, _) => rocketbook::pack(options, sources),
        (Format::Rocketbook, ..) => refuse("a Rocket eBook is built from HTML"),
        (Format::Ereader, Input::Pml | Input::Text, _) => ereader::pack(options, sources),
        (Format::Ereader, ..) => refuse("an eReader book is built from a .pml file"),
        (Format::Palmdoc, _, Some(main)) => palmdoc::pack(main, options, sources),
        (Format::Palmdoc, ..) => refuse("PalmDoc is built from a text file"),
        (Format::SoftbookImp, Input::Book(_), None) => imp::pack(sources),
        (Format::SoftbookImp, ..) => refuse("IMP is built from a .RES folder"),
        (Format::Mbp, ..) => refuse("annotations are no book"),
    }?;

    let has_author = !matches!(format, Format::Amb | Format::Palmdoc);
    for (option, given, applies) in [
        ("author", sources.options.author.is_some(), has_author),
        (
            "code_page",
            options.code_page.is_some(),
            format != Format::SoftbookImp,
        ),
        ("compress", options.compress, format == Format::Amb),
        ("utf8_info", options.utf8_info, format == Format::Rocketbook),
        (
            "index",
            options.index,
            matches!(format, Format::Amb | Format::Rocketbook),
        ),
    ] {
        if given && !applies {
            sources.warn_of_book(format_args!(
                "this format has no use for the option `{option}`"
            ));
        }
    }
    for problem in Book::parse_with(&bytes, sources.options.limits)?.validate() {
        sources.warn_of_book(format_args!("{}: {}", problem.place, problem.fault));
    }
    Ok(bytes)
}
