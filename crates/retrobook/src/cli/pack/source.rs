//! Source files as people save them: in any encoding, with any line ends, named in any case.

use std::{
    collections::HashMap,
    io::Cursor,
    path::{Path, PathBuf},
};

use bytes_util::{Budget, text::decode};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use image::ImageFormat;
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use crate::{
    Error,
    cli::{
        args::Reading,
        failure::{Context, Failure, Outcome},
        names::folded,
    },
    encoding::guess_encoding,
};

pub(super) fn extension(path: &Path) -> String {
    folded(path.extension().unwrap_or_default().as_ref())
}

/// `text` with each accent joined to its letter, as code pages have them and macOS does not.
pub(super) fn composed(text: &str) -> String {
    if text.is_ascii() {
        text.to_owned()
    } else {
        text.nfc().collect()
    }
}

/// The files below `folder` in the order of their names, without those that systems leave around.
pub(super) fn files(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let walk = WalkDir::new(folder)
        .follow_links(true)
        .min_depth(1)
        .sort_by_file_name();
    let mut files = Vec::new();
    for entry in walk.into_iter().filter_entry(|entry| {
        let name = folded(entry.file_name().as_ref());
        entry.depth() == 0
            || !(name.starts_with('.')
                || ["thumbs.db", "desktop.ini", "__macosx"].contains(&&*name))
    }) {
        let entry = entry.about(folder)?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

/// Reads the sources of one book, which together must keep to the size limit.
pub(super) struct Sources<'a> {
    reading: &'a Reading,
    budget: Budget,
    /// The entries of each folder that has been searched, by their folded names.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
    pub(super) warnings: Vec<(PathBuf, String)>,
}

impl<'a> Sources<'a> {
    pub(super) fn new(reading: &'a Reading) -> Self {
        Self {
            reading,
            budget: reading.limits().budget(),
            listings: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn warn(&mut self, path: &Path, warning: impl ToString) {
        self.warnings.push((path.to_owned(), warning.to_string()));
    }

    /// The file at the relative path `name`, in any letter case. It is never outside `folder`.
    pub(super) fn find(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        let key = |name: &str| composed(name).to_lowercase();
        let (mut path, mut depth) = (folder.to_owned(), 0_usize);
        for step in name
            .split(['/', '\\'])
            .filter(|step| !matches!(*step, "" | "."))
        {
            if step == ".." {
                depth = depth.checked_sub(1)?;
                path.pop();
                continue;
            }
            let listing = self.listings.entry(path.clone()).or_insert_with(|| {
                let names = path.join(".").read_dir().into_iter().flatten().flatten();
                let mut names: Vec<PathBuf> = names.map(|e| e.file_name().into()).collect();
                names.sort();
                names
                    .into_iter()
                    .map(|name| (key(&name.to_string_lossy()), name))
                    .collect()
            });
            let found = listing.get(&key(step))?;
            path = Some(path.join(step))
                .filter(|exact| exact.exists())
                .unwrap_or(path.join(found));
            depth += 1;
        }
        path.is_file().then_some(path)
    }

    pub(super) fn bytes(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let bytes = self.reading.limits().read_file::<Error>(path).about(path)?;
        self.budget.spend(bytes.len()).about(path)?;
        Ok(bytes)
    }

    /// An image as PNG: the file itself, or a GIF, JPEG or BMP converted.
    pub(super) fn png(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let bytes = self.bytes(path)?;
        if image::guess_format(&bytes).about(path)? == ImageFormat::Png {
            return Ok(bytes);
        }
        let mut png = Cursor::new(Vec::new());
        let pixels = image::load_from_memory(&bytes).about(path)?;
        pixels.write_to(&mut png, ImageFormat::Png).about(path)?;
        Ok(png.into_inner())
    }

    /// A text file with LF line ends, and the encoding that it was in.
    pub(super) fn text(&mut self, path: &Path) -> Outcome<(String, &'static Encoding)> {
        let bytes = self.bytes(path)?;
        self.decode(path, &bytes, None)
    }

    /// Decodes a text file. `declared` is what the text says of itself, which editors leave stale.
    pub(super) fn decode(
        &mut self,
        path: &Path,
        bytes: &[u8],
        declared: Option<&'static Encoding>,
    ) -> Outcome<(String, &'static Encoding)> {
        let known = match Encoding::for_bom(bytes) {
            Some((marked, _)) => Some(marked),
            None => self.reading.web_encoding()?.or(unicode_form(bytes)),
        };
        let encoding = known
            .or(declared.filter(|&e| e != UTF_8))
            .unwrap_or_else(|| {
                let guess = guess_encoding(bytes);
                if !bytes.is_ascii() {
                    self.warn(
                        path,
                        format_args!("read as {}; --encoding names another", guess.name()),
                    );
                }
                guess
            });

        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
            let lossy = decode(bytes, encoding);
            let line = lossy
                .lines()
                .position(|line| line.contains('\u{FFFD}'))
                .unwrap_or(0)
                + 1;
            let name = encoding.name();
            let cause = format_args!("line {line} is not valid {name}; --encoding names another");
            return Err(Failure::file(path, cause));
        };
        let text = tidy(&text);
        if text.contains('\0') {
            let cause = "holds NUL bytes, so it is binary or UTF-32; save it as UTF-8 text";
            return Err(Failure::file(path, cause));
        }
        if text.trim().is_empty() {
            self.warn(path, "holds no text");
        }
        Ok((text, encoding))
    }
}

/// `text` with LF line ends, and without a byte-order mark or DOS's end-of-file mark.
pub(super) fn tidy(text: &str) -> String {
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\x1A', '\0']);
    composed(
        &text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n"),
    )
}

/// The form of Unicode that `bytes` are evidently in. ASCII is evidence of none.
pub(super) fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // In UTF-16, spaces and line ends put zeros at every other byte only.
    let zeros = |start| {
        bytes
            .iter()
            .skip(start)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let evident = |high: usize, low: usize| high > 1 + 8 * low && high >= bytes.len() / 32;
    match (zeros(0), zeros(1)) {
        (even, odd) if evident(odd, even) => Some(UTF_16LE),
        (even, odd) if evident(even, odd) => Some(UTF_16BE),
        _ => (!bytes.is_ascii() && str::from_utf8(bytes).is_ok()).then_some(UTF_8),
    }
}
