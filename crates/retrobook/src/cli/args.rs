//! The commands, and the options that they share.

use std::path::Path;

use crate::{Book, Limits};
use clap::{Parser, Subcommand};

use super::{
    check, convert, extract,
    failure::{Context, Failure, Outcome},
    info, notes, pack, search, text,
};

const EXAMPLES: &str = "\
Examples:
  retrobook convert story.rb -o story.epub
  retrobook convert old-books --to epub -o new-books
  retrobook info --json story.pdb
  retrobook notes story.mbp --book story.prc
  retrobook pack story.pml -o story.pdb

Exit status: 0 for success, 1 for a bad file, 2 for bad usage.";

/// Convert, check, search and build AMB, Rocket eBook, SoftBook IMP, eReader and PalmDoc books,
/// and export Mobipocket and Kindle annotations. Formats are told by content, not by extension.
#[derive(Parser)]
#[command(name = "retrobook", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Convert a book, or folders of books, to EPUB, HTML, Markdown or text
    Convert(convert::Args),
    /// Show a file's format, title, author and warnings
    Info(info::Args),
    /// Print a book's text
    Text(text::Args),
    /// Write every entry, page and image of a book to a folder
    Extract(extract::Args),
    /// Export the highlights, notes and drawings of an .mbp file
    Notes(notes::Args),
    /// List what is wrong in files
    Check(check::Args),
    /// Find a word or phrase in a book
    Search(search::Args),
    /// Build a book from its sources
    Pack(pack::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(retrobook completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// How input is read.
#[derive(clap::Args)]
pub(crate) struct Reading {
    /// Read text in this code page, such as windows-1251, shift_jis or (for AMB) cp850
    #[arg(long, value_name = "NAME", value_parser = encoding_label)]
    pub(crate) encoding: Option<String>,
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

    pub(crate) fn open(&self, path: &Path) -> Outcome<Book<'static>> {
        let mut book = crate::open_with(path, self.limits()).about(path)?;
        if let Some(label) = &self.encoding {
            book.set_encoding(label).about(path)?;
        }
        Ok(book)
    }

    /// The chosen encoding, for text that is not in an AMB book.
    pub(crate) fn web_encoding(&self) -> Outcome<Option<&'static encoding_rs::Encoding>> {
        let known = |label: &String| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Failure::Usage(format!("{label} is for AMB books only")))
        };
        self.encoding.as_ref().map(known).transpose()
    }
}

pub(crate) fn encoding_label(label: &str) -> Result<String, &'static str> {
    let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).is_some()
        || amb::CodePage::for_label(label).is_some();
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
