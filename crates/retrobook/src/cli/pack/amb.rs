//! AMB from a folder of articles or from one text file.

use std::path::Path;

use amb::{Archive, Builder, CodePage, EntryKind};

use super::{
    Args,
    source::{self, Sources, tidy, unicode_form},
};
use crate::cli::failure::{Context, Failure, Outcome};

const LONGEST_TITLE: usize = 64;

pub(super) fn pack(args: &Args, sources: &mut Sources<'_>) -> Outcome<Vec<u8>> {
    let source = &args.source;
    let mut builder = Archive::builder()
        .compress(args.compress)
        .word_index(args.index);
    if let Some(label) = &args.code_page {
        let unknown = || Failure::Usage(format!("AMB cannot be written in {label}"));
        builder = builder.encoding(CodePage::for_label(label).ok_or_else(unknown)?);
    }
    if source.is_dir() {
        builder = add_folder(builder, args, sources)?;
    } else {
        let bytes = sources.bytes(source)?;
        let text = decode(source, &bytes, args, sources)?;
        builder = match source::extension(source).as_str() {
            "ama" | "amc" => builder.article("index.ama", text),
            _ => builder.plain_text("index.ama", text),
        };
        builder = builder.title(
            args.title
                .clone()
                .unwrap_or(args.default_title(LONGEST_TITLE)),
        );
    }
    builder
        .build()
        .and_then(|book| book.serialize())
        .about(source)
}

fn add_folder(mut builder: Builder, args: &Args, sources: &mut Sources<'_>) -> Outcome<Builder> {
    let folder = &args.source;
    let has_map = sources.find(folder, "unicode.map").is_some();
    let chosen = args.reading.encoding.is_some();
    if let Some(title) = &args.title {
        builder = builder.title(title);
    }
    for path in source::files(folder)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let kind = EntryKind::of(&name);
        if path.parent() != Some(folder) {
            sources.warn(&path, "left out, since AMB has no folders");
            continue;
        } else if kind == EntryKind::Title && args.title.is_some() {
            continue;
        }
        let bytes = sources.bytes(&path)?;
        // Text that is ready for the book goes in untouched, so that `extract` is undone exactly.
        let ready = unicode_form(&bytes).is_none()
            && (bytes.is_ascii() || (has_map && !chosen))
            && (bytes.contains(&b'\n') || !bytes.contains(&b'\r'))
            && !bytes.ends_with(b"\x1A");
        builder = match kind {
            EntryKind::Article if !ready => {
                builder.article(name, decode(&path, &bytes, args, sources)?)
            }
            EntryKind::Title if !ready => {
                builder.title(decode(&path, &bytes, args, sources)?.trim_end())
            }
            _ => builder.entry(name, bytes),
        };
    }
    Ok(builder)
}

/// Decodes text that may also be in a DOS code page.
fn decode(path: &Path, bytes: &[u8], args: &Args, sources: &mut Sources<'_>) -> Outcome<String> {
    let legacy = unicode_form(bytes).is_none() && !bytes.is_ascii();
    let map = sources.find(&args.source, "unicode.map");
    let page = match (&args.reading.encoding, map) {
        (Some(label), _) if encoding_rs::Encoding::for_bom(bytes).is_none() => {
            CodePage::for_label(label).filter(|page| *page != CodePage::UTF_8)
        }
        (None, Some(map)) if legacy => Some(CodePage::from_map(&sources.bytes(&map)?).about(&map)?),
        (None, None) if legacy && looks_like_dos(bytes) => {
            sources.warn(path, "read as cp437; --encoding names another");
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
