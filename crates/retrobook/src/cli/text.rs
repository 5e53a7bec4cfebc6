//! `retrobook text`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use crate::Output;

use super::{
    args::Reading,
    failure::{Context, Failure, Outcome, check_whole},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  retrobook text story.imp | less
  retrobook text --raw story.pdb > story.pml")]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// Print the main text of an IMP, eReader or PalmDoc book decompressed and otherwise untouched
    #[arg(long)]
    raw: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    let book = args.reading.open(file)?;
    if args.raw {
        let raw = book.raw_text().about(file)?;
        if io::stdout().is_terminal() {
            terminal::print(terminal::printable_lines(&String::from_utf8_lossy(&raw)).as_bytes())?;
        } else {
            terminal::print(&raw)?;
        }
    } else if let Some(text) = book.verbatim_text() {
        let line_end = if text.is_empty() || text.ends_with('\n') {
            ""
        } else {
            "\n"
        };
        let mut pieces = terminal::printable_pieces(&text).chain([line_end]);
        terminal::with_stdout(|out| {
            Ok(pieces.try_for_each(|piece| out.write_all(piece.as_bytes()))?)
        })?;
    } else {
        let document = book.to_document().about(file)?;
        terminal::with_stdout(|out| document.export(Output::Text, out))?;
        if let Some(damage) = document.damage() {
            return Err(Failure::file(file, damage));
        }
    }
    check_whole(file, &book)?;
    terminal::warn(file, book.warnings());
    Ok(())
}
