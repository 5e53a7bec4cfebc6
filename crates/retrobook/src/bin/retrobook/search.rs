//! `retrobook search`.

use std::{fmt::Write, path::PathBuf};

use crate::{
    batch::{self, Batch},
    failure::{Context, Failure, Outcome},
    output,
    reading::Reading,
    shelf::Opened,
    terminal::{printable, spelled},
};

#[derive(clap::Args)]
#[command(after_help = "\
Whole words match, in any letter case. A match is shown as PART:LINE: TEXT, after its FILE: if there are several.

Examples:
  retrobook search help.amb mouse
  retrobook search -l old-books \"lamp keeper\"")]
pub(crate) struct Args {
    /// Books, archives and folders
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The word or phrase to find
    #[arg(required = true)]
    word: String,
    /// Print only the names of the matching parts
    #[arg(short, long)]
    list: bool,
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if args.word.trim().is_empty() {
        return Err(Failure::Usage("the word to search for is empty".to_owned()));
    }
    let is_single = batch::is_single(&args.files);
    let work = |book: Opened<'_>| search(book, is_single, args);
    let tally = args.batch.read(
        &args.files,
        &args.reading.verbatim_options(),
        work,
        |(lines, damage), tally| {
            output::print(lines)?;
            damage.map_or(Ok(()), |damage| tally.fail(damage))
        },
    );
    tally?.outcome()
}

/// The lines to print, and the damage that kept a part of the book from being searched.
fn search(
    Opened {
        path,
        among_others,
        source,
    }: Opened<'_>,
    is_single: bool,
    args: &Args,
) -> Outcome<(String, Option<Failure>)> {
    let (document, _) = source?.read().about(path)?;
    let file = if is_single && among_others.is_none() {
        String::new()
    } else {
        printable(spelled(path)) + ":"
    };
    let (mut lines, mut listed) = (String::new(), None);
    for found in document.search(&args.word) {
        let part = printable(found.part);
        if !args.list {
            let _ = writeln!(lines, "{file}{part}:{}: {}", found.line, found.excerpt);
        } else if listed.replace(found.part) != Some(found.part) {
            let _ = writeln!(lines, "{file}{part}");
        }
    }
    Ok((
        lines,
        document.damage().map(|damage| Failure::file(path, damage)),
    ))
}
