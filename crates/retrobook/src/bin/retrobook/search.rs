//! `retrobook search`.

use std::path::PathBuf;

use crate::{
    failure::{Context, Failure, Outcome},
    output,
    reading::Reading,
    terminal::printable,
};

#[derive(clap::Args)]
#[command(after_help = "\
Whole words match, in any letter case. A match is shown as PART:LINE: TEXT.

Examples:
  retrobook search help.amb mouse
  retrobook search -l story.rb \"lamp keeper\"")]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// The word or phrase to find
    word: String,
    /// Print only the names of the matching parts
    #[arg(short, long)]
    list: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    if args.word.trim().is_empty() {
        return Err(Failure::Usage("the word to search for is empty".to_owned()));
    }
    let mut options = args.reading.options();
    options.verbatim = true;
    let source = retrobook::Source::open(file, options).about(file)?;
    let document = source
        .book()
        .and_then(|book| book.to_document())
        .about(file)?;
    output::with_stdout(|out| {
        let mut listed = None;
        for found in document.search(&args.word) {
            let part = printable(found.part);
            if !args.list {
                writeln!(out, "{part}:{}: {}", found.line, found.excerpt)?;
            } else if listed.replace(found.part) != Some(found.part) {
                writeln!(out, "{part}")?;
            }
        }
        Ok(())
    })?;
    document
        .damage()
        .map_or(Ok(()), |damage| Err(Failure::file(file, damage)))
}
