//! `retrobook text`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use retrobook::Error;

use crate::{
    failure::{Context, Outcome, check_whole},
    output,
    reading::Reading,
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
    let source = args.reading.open(file)?;
    let book = source.book().about(file)?;
    if args.raw {
        let raw = book.raw_text().about(file)?;
        if io::stdout().is_terminal() {
            let text = String::from_utf8_lossy(&raw)
                .replace("\r\n", "\n")
                .replace(['\r', '\x0C'], "\n");
            let is_unsafe = |c: char| c.is_control() && !matches!(c, '\t' | '\n');
            output::print(text.replace(is_unsafe, "\u{FFFD}").as_bytes())?;
        } else {
            output::print(&raw)?;
        }
    } else {
        let written = output::with_stdout(|out| match book.write_text(out) {
            Err(Error::Io(error)) => Err(error.into()),
            of_the_book => Ok(of_the_book),
        })?;
        written.about(file)?;
    }
    check_whole(file, &book)?;
    terminal::warn(file, book.warnings());
    Ok(())
}
