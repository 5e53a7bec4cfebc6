//! Text files as articles, line for line.

use amb::CodePage;

use super::decode::Decoder;
use crate::{
    Output, Result, WriteOptions,
    compose::Composer,
    export::amb::LONGEST_TITLE,
    files::{Sources, reading_order},
    fit::{characters::Census, dos_page},
    import::text::text_in,
    model::{Document, Losses, Metadata, Role},
    pack::unkept,
};

/// Packs a folder of text files, with an index of links.
///
/// One file is left to be converted, unless it is in a DOS code page or in a script that DOS lacks.
pub(in crate::pack) fn pack(
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Option<Vec<u8>>> {
    let files = text_files(sources)?;
    let decoder = Decoder::new(files.iter().map(|(_, b)| &**b), None, false, sources);
    let (mut texts, mut census, mut is_dos) = (Vec::new(), Census::default(), false);
    for (path, bytes) in files {
        let page = decoder.page_of(&bytes).and_then(CodePage::name);
        is_dos |= page.is_some_and(|name| name.starts_with("cp"));
        let text = decoder.text(&path, &bytes, sources)?;
        census.add(&text);
        texts.push((path, text));
    }
    let mut options = options.clone();
    let is_chosen = options.code_page.is_some();
    let windows = (!is_chosen)
        .then(|| windows_page(&census, sources))
        .flatten();
    match windows {
        Some(page) => options.code_page = page.name().map(str::to_owned),
        None if sources.main().is_some() && !is_dos && sources.options.web_encoding().is_ok() => {
            return Ok(None);
        }
        None => {}
    }

    let (document, mut file) = (compose(&texts, sources)?, Vec::new());
    let losses = document.export_with(Output::Amb, &options, &mut file)?;
    sources.warn_of_losses(&Losses::of_both(&document.losses, losses));
    unkept::warn(sources, &[]);
    Ok(Some(file))
}

/// The page of a book whose script is in no DOS page, with a warning.
pub(super) fn windows_page(census: &Census, sources: &mut Sources<'_>) -> Option<CodePage> {
    let page = dos_page::beyond_dos(census)?;
    sources.warn_of_book(format_args!(
        "written in {}, which the DOS reader shows garbled, since no DOS code page has this script",
        page.name()?
    ));
    Some(page)
}

fn text_files(sources: &mut Sources<'_>) -> Result<Vec<(String, Vec<u8>)>> {
    if let Some(path) = sources.main() {
        return Ok(vec![(path.to_owned(), sources.bytes(path)?)]);
    }
    let (mut paths, mut files) = (sources.all()?, Vec::new());
    paths.sort_by_cached_key(|path| reading_order(path));
    for path in paths {
        match text_in(&path, sources)? {
            Some(bytes) => files.push((path, bytes)),
            None => sources.warn(&path, "left out, since it is no text file"),
        }
    }
    Ok(files)
}

fn compose(texts: &[(String, String)], sources: &Sources<'_>) -> Result<Document> {
    let title = sources.options.title.clone();
    let metadata = Metadata {
        title: title.or_else(|| Some(sources.default_title(LONGEST_TITLE))),
        ..Metadata::default()
    };
    let mut out = Composer::new(metadata, sources.options.limits);
    for (index, (path, text)) in texts.iter().enumerate() {
        let anchor = index.to_string();
        out.anchor(&anchor)?;
        out.contents_entry(path, 0, &anchor)?;
        if texts.len() > 1 {
            out.pen.role = Role::Heading(3);
            out.text(path)?;
            out.end_paragraph()?;
        }
        out.pen.role = Role::Preformatted;
        for line in text.split(['\n', '\x0C']) {
            out.text(line)?;
            out.line_break()?;
        }
        out.end_section(path)?;
    }
    out.finish()
}
