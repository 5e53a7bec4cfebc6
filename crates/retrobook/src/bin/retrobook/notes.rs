//! `retrobook notes`.

use std::path::PathBuf;

use retrobook::Notes;

use crate::{
    failure::{Context, Outcome},
    output::Writing,
    reading::Reading,
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "\
E-ink Kindles store no quoted text, so their highlights need --book.

Examples:
  retrobook notes story.mbp --book story.prc > story.md
  retrobook notes story.mbp --csv -o story.csv")]
pub(crate) struct Args {
    /// An annotation file
    file: PathBuf,
    /// Write CSV instead of Markdown
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write JSON instead of Markdown
    #[arg(long)]
    json: bool,
    /// Fill in quoted text from this PalmDoc or DRM-free Mobipocket book
    #[arg(long, value_name = "FILE")]
    book: Option<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    let bytes = args.reading.bytes(file)?;
    let mut notes = Notes::parse(&bytes, args.reading.limits()).about(file)?;
    if let Some(path) = &args.book {
        args.writing.check(&args.output, path)?;
        let book = args.reading.bytes(path)?;
        terminal::warn(
            path,
            notes
                .quote_from(&book, &args.reading.options())
                .about(path)?,
        );
    }
    let text = if args.json {
        terminal::json(&notes.to_json())
    } else if args.csv {
        notes.to_csv()
    } else {
        notes.to_markdown()
    };
    args.writing
        .write_bytes(&args.output, file, text.as_bytes())?;
    terminal::warn(file, notes.warnings());
    if let (count @ 1.., None) = (notes.unquoted(), &args.book) {
        let hint = "--book takes it from the book that they were made in";
        terminal::warn(
            file,
            [format_args!(
                "{count} of the annotations quote no text; {hint}"
            )],
        );
    }
    Ok(())
}
