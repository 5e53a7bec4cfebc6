//! The `retrobook` command: arguments, terminal, files and progress. The library does the rest.

mod batch;
mod check;
mod conversion;
mod convert;
mod edit;
mod extract;
mod failure;
mod info;
mod listing;
mod making;
mod names;
mod notes;
mod output;
mod pack;
mod reading;
mod search;
mod shelf;
mod temporary;
mod terminal;
mod text;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Outcome;

const EXAMPLES: &str = "\
Examples:
  retrobook convert story.rb -o story.epub
  retrobook convert story.epub -o story.imp
  retrobook convert old-books --to epub -o new-books
  retrobook info --json story.pdb
  retrobook notes story.mbp --book story.prc
  retrobook pack story.pml -o story.pdb

Exit status: 0 for success, 1 for a bad file, 2 for bad usage.";

/// Convert, check, search, edit and build AMB, Rocket eBook, SoftBook IMP, eReader and PalmDoc books,
/// and export Mobipocket and Kindle annotations. Books may be inside .zip and .gz files.
#[derive(Parser)]
#[command(name = "retrobook", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Convert a book, or folders of books, to a modern format or an old one
    Convert(convert::Args),
    /// Show the format, title, author and warnings of files, or make a catalogue
    Info(info::Args),
    /// Print a book's text
    Text(text::Args),
    /// Write every entry, page and image of a book to a folder
    Extract(extract::Args),
    /// Export the highlights, notes and drawings of an .mbp file
    Notes(notes::Args),
    /// List what is wrong in files
    Check(check::Args),
    /// Find a word or phrase in books
    Search(search::Args),
    /// Change the title or the author of a book
    Edit(edit::Args),
    /// Build a book from its sources
    Pack(pack::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(retrobook completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    match run(&Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(command: &Command) -> Outcome {
    match command {
        Command::Info(args) => info::run(args),
        Command::Text(args) => text::run(args),
        Command::Extract(args) => extract::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Notes(args) => notes::run(args),
        Command::Check(args) => check::run(args),
        Command::Search(args) => search::run(args),
        Command::Edit(args) => edit::run(args),
        Command::Pack(args) => pack::run(args),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "retrobook", &mut script);
            output::print(&script)
        }
    }
}
