//! The options for reading, which all commands share.

use std::{
    io::{self, Read},
    path::Path,
};

use retrobook::{Limits, ReadOptions, Source, amb::CodePage, palmdoc::encoding_rs::Encoding};

use crate::{
    failure::{Context, Failure, Outcome},
    output::is_standard,
};

/// How input is read.
#[derive(clap::Args)]
pub(crate) struct Reading {
    /// Read text in this code page, such as windows-1251, shift_jis or (for AMB) cp850
    #[arg(long, value_name = "NAME", value_parser = encoding_label)]
    encoding: Option<String>,
    /// The most that a file may hold or decode to, such as 512M or 2G
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "256M")]
    max_size: usize,
}

impl Reading {
    pub(crate) fn limits(&self) -> Limits {
        Limits::default()
            .with_max_input(self.max_size)
            .with_max_decoded(self.max_size)
    }

    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.limits = self.limits();
        options.encoding.clone_from(&self.encoding);
        options
    }

    /// For the commands that show the text as it is stored.
    pub(crate) fn verbatim_options(&self) -> ReadOptions {
        let mut options = self.options();
        options.verbatim = true;
        options
    }

    pub(crate) fn open(&self, path: &Path) -> Outcome<Source<'static>> {
        open(path, self.options())
    }

    pub(crate) fn bytes(&self, path: &Path) -> Outcome<Vec<u8>> {
        self.limits()
            .read_file::<retrobook::Error>(path)
            .about(path)
    }
}

/// Opens a file, a folder, a file in an archive such as `books.zip/story.rb`, or standard input.
pub(crate) fn open(path: &Path, options: ReadOptions) -> Outcome<Source<'static>> {
    if is_standard(path) {
        let (most, mut bytes) = (options.limits.max_input as u64, Vec::new());
        io::stdin()
            .take(most.saturating_add(1))
            .read_to_end(&mut bytes)
            .about(path)?;
        return Source::bytes("Untitled", bytes, options).about(path);
    }
    let Some(archive) = path.ancestors().skip(1).find(|outer| outer.is_file()) else {
        return Source::open(path, options).about(path);
    };
    let source = Source::open(archive, options).about(archive)?;
    let members = source.members().about(archive)?;
    let member = members
        .iter()
        .find(|member| archive.join(member.name()) == path);
    source
        .member(member.ok_or_else(|| Failure::file(path, "there is no such file"))?)
        .about(path)
}

pub(crate) fn encoding_label(label: &str) -> Result<String, &'static str> {
    let known = Encoding::for_label_no_replacement(label.as_bytes()).is_some()
        || CodePage::for_label(label).is_some();
    known
        .then(|| label.to_owned())
        .ok_or("unknown encoding; try a name such as utf-8, windows-1251, koi8-r or cp850")
}

fn size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, with K, M or G after it if you like";
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return Err(EXPECTED),
    };
    let number: usize = digits.parse().map_err(|_| EXPECTED)?;
    Ok(number.saturating_mul(1 << shift))
}
