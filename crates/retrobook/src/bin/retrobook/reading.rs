//! The options for reading, which all commands share.

use std::path::Path;

use retrobook::{Limits, ReadOptions, Source, amb::CodePage, palmdoc::encoding_rs::Encoding};

use crate::failure::{Context, Outcome};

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

    pub(crate) fn open(&self, path: &Path) -> Outcome<Source<'static>> {
        Source::open(path, self.options()).about(path)
    }

    pub(crate) fn bytes(&self, path: &Path) -> Outcome<Vec<u8>> {
        self.limits()
            .read_file::<retrobook::Error>(path)
            .about(path)
    }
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
