//! AMB from a folder of articles or from one text file.

use amb::{Archive, Builder, CodePage, EntryKind};

use crate::{
    Error, Result, WriteOptions,
    files::{Sources, extension, tidy, unicode_form},
};

const LONGEST_TITLE: usize = 64;

pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let mut builder = Archive::builder()
        .compress(options.compress)
        .word_index(options.index);
    if let Some(label) = &options.code_page {
        let unknown = || Error::BadOption(format!("AMB cannot be written in {label}"));
        builder = builder.encoding(CodePage::for_label(label).ok_or_else(unknown)?);
    }
    if let Some(source) = sources.main() {
        let bytes = sources.bytes(source)?;
        let text = decode(source, &bytes, sources)?;
        builder = match extension(source).as_str() {
            "ama" | "amc" => builder.article("index.ama", text),
            _ => builder.plain_text("index.ama", text),
        };
        builder = builder.title(
            sources
                .options
                .title
                .clone()
                .unwrap_or(sources.default_title(LONGEST_TITLE)),
        );
    } else {
        builder = add_folder(builder, sources)?;
    }
    builder
        .build()
        .and_then(|book| book.serialize())
        .map_err(Error::refused)
}

fn add_folder(mut builder: Builder, sources: &mut Sources<'_>) -> Result<Builder> {
    let has_map = sources.find("unicode.map").is_some();
    let chosen = sources.options.encoding.is_some();
    if let Some(title) = &sources.options.title {
        builder = builder.title(title);
    }
    for path in sources.all()? {
        let kind = EntryKind::of(&path);
        if path.contains('/') {
            sources.warn(&path, "left out, since AMB has no folders");
            continue;
        } else if kind == EntryKind::Title && sources.options.title.is_some() {
            continue;
        }
        let bytes = sources.bytes(&path)?;
        // Text that is ready for the book goes in untouched, so that `extract` is undone exactly.
        let ready = unicode_form(&bytes).is_none()
            && (bytes.is_ascii() || (has_map && !chosen))
            && (bytes.contains(&b'\n') || !bytes.contains(&b'\r'))
            && !bytes.ends_with(b"\x1A");
        builder = match kind {
            EntryKind::Article if !ready => builder.article(&path, decode(&path, &bytes, sources)?),
            EntryKind::Title if !ready => builder.title(decode(&path, &bytes, sources)?.trim_end()),
            _ => builder.entry(&path, bytes),
        };
    }
    Ok(builder)
}

/// Decodes text that may also be in a DOS code page.
fn decode(path: &str, bytes: &[u8], sources: &mut Sources<'_>) -> Result<String> {
    let legacy = unicode_form(bytes).is_none() && !bytes.is_ascii();
    let map = sources
        .find("unicode.map")
        .filter(|_| sources.main().is_none());
    let page = match (&sources.options.encoding, map) {
        (Some(label), _) if encoding_rs::Encoding::for_bom(bytes).is_none() => {
            CodePage::for_label(label).filter(|page| *page != CodePage::UTF_8)
        }
        (None, Some(map)) if legacy => Some(
            CodePage::from_map(&sources.bytes(&map)?)
                .map_err(|error| Error::bad_file(&map, error))?,
        ),
        (None, None) if legacy && looks_like_dos(bytes) => {
            sources.warn(path, "read as cp437; the option `encoding` names another");
            Some(CodePage::default())
        }
        _ => None,
    };
    match page {
        Some(page) => Ok(tidy(&page.decode(bytes))),
        None => Ok(sources.decode(path, bytes, None)?.0),
    }
}

/// DOS has its accented letters where Windows has punctuation, and draws lines with runs of a byte.
fn looks_like_dos(bytes: &[u8]) -> bool {
    let votes = bytes.windows(3).map(|three| match *three {
        [a, b @ (0xB0..=0xB2 | 0xC4 | 0xCD | 0xDB), c] if a == b && b == c => 1,
        [
            b'a'..=b'z',
            0x81..=0x84 | 0x86..=0x91 | 0x93..=0x95 | 0xA1..=0xA4,
            b'a'..=b'z',
        ] => 1,
        [b'a'..=b'z', 0x92 | 0xDF | 0xE0 | 0xE2..=0xFF, _] => -1,
        _ => 0,
    });
    votes.sum::<isize>() > 0
}
