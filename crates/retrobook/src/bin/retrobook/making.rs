//! The options for making a book, which `convert` and `pack` share.

use std::{env, path::PathBuf};

use clap::ValueEnum;
use retrobook::{Input, ReadOptions, WriteOptions, softbook_imp};

use crate::{
    failure::{Failure, Outcome},
    reading::{Reading, encoding_label},
};

#[derive(clap::Args)]
pub(crate) struct Making {
    /// The kind of source: epub, html, markdown, text, pml, pmlz or ama [default: by its content, then its extension]
    #[arg(long, value_name = "KIND")]
    from: Option<Input>,
    /// Keep the layout of AMB, PalmDoc and plain text, and guess no headings or emphasis
    #[arg(long)]
    verbatim: bool,
    /// The title [default: the source's own, or else its name]
    #[arg(long)]
    title: Option<String>,
    /// The author
    #[arg(long)]
    author: Option<String>,
    /// The language, such as en or pt-BR
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// The cover image
    #[arg(long, value_name = "FILE")]
    pub(crate) cover: Option<PathBuf>,
    #[command(flatten)]
    old: OldFormats,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Old formats")]
struct OldFormats {
    /// The code page of the book, such as cp850 for AMB or windows-1251 for the others
    #[arg(long, value_name = "NAME", value_parser = encoding_label)]
    code_page: Option<String>,
    /// Leave images as they are, in place of scaling and reducing them for the device
    #[arg(long)]
    keep_images: bool,
    /// AMB: compress the articles, which readers from before 2025 cannot open
    #[arg(long)]
    compress: bool,
    /// AMB: add a word index. Rocket: make the book a dictionary
    #[arg(long)]
    index: bool,
    /// Rocket, IMP: write the title and author in UTF-8, as calibre expects them
    #[arg(long)]
    utf8_info: bool,
    /// IMP: the device to lay the pages out for [default: ebw1150]
    #[arg(long, ignore_case = true)]
    device: Option<Device>,
    /// PalmDoc: store the text uncompressed
    #[arg(long, alias = "uncompressed")]
    no_compress: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Device {
    /// The eBookwise 1150, with a small grey screen
    #[value(alias = "1150", alias = "ebookwise")]
    Ebw1150,
    /// The REB1200, with a large colour screen
    #[value(alias = "1200")]
    Reb1200,
}

impl Making {
    pub(crate) fn read_options(&self, reading: &Reading) -> Outcome<ReadOptions> {
        let mut options = reading.options();
        options.from = self.from;
        options.verbatim = self.verbatim;
        options.title.clone_from(&self.title);
        options.author.clone_from(&self.author);
        options.language.clone_from(&self.language);
        options.cover = self
            .cover
            .as_deref()
            .map(|path| reading.bytes(path))
            .transpose()?;
        Ok(options)
    }

    pub(crate) fn write_options(&self) -> Outcome<WriteOptions> {
        let (old, mut options) = (&self.old, WriteOptions::default());
        options.code_page.clone_from(&old.code_page);
        options.keep_images = old.keep_images;
        options.compress = old.compress;
        options.index = old.index;
        options.utf8_info = old.utf8_info;
        options.no_compress = old.no_compress;
        options.device = old.device.map(|device| match device {
            Device::Ebw1150 => softbook_imp::Device::Ebw1150,
            Device::Reb1200 => softbook_imp::Device::Reb1200,
        });
        options.date = source_date()?;
        Ok(options)
    }
}

/// The date that reproducible builds give their tools.
fn source_date() -> Outcome<Option<i64>> {
    let Some(text) = env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse().ok());
    let malformed = || {
        Failure::Usage(format!(
            "SOURCE_DATE_EPOCH is {text:?}, not a number of seconds"
        ))
    };
    seconds.map(Some).ok_or_else(malformed)
}
