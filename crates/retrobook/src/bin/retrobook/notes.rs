//! `retrobook notes`.

use std::path::{Path, PathBuf};

use retrobook::{Format, Glance, Input, Notes};

use crate::{
    failure::{Context, Failure, Outcome},
    output::{Inputs, Writing},
    reading::Reading,
    terminal,
};

const ANNOTATIONS: Glance = Glance::Source(Input::Book(Format::Mbp));
const PALMDOC: Glance = Glance::Source(Input::Book(Format::Palmdoc));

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
    let stored = content(file, &args.reading, |glance| glance == ANNOTATIONS)?;
    let mut notes = Notes::parse(&stored, args.reading.limits()).about(file)?;
    let paths = [file].into_iter().chain(&args.book);
    let inputs = Inputs::of(paths.flat_map(|path| path.ancestors().find(|path| path.is_file())));
    if let Some(path) = &args.book {
        let book = content(path, &args.reading, |glance| {
            matches!(glance, PALMDOC | Glance::OtherBook(_))
        })?;
        terminal::warn(
            path,
            notes
                .quote_from(&book, &args.reading.options())
                .about(path)?,
        );
    }
    let text = if args.json {
        terminal::json(notes.to_json())
    } else if args.csv {
        notes.to_csv()
    } else {
        notes.to_markdown()
    };
    args.writing.write(&args.output, &inputs, text.as_bytes())?;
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

/// The file, or the one in that archive that `is_meant`.
fn content(path: &Path, reading: &Reading, is_meant: fn(Glance) -> bool) -> Outcome<Vec<u8>> {
    let source = reading.open(path)?;
    let mut members = source.members().about(path)?;
    members.retain(|member| is_meant(member.glance()));
    let inner = match &*members {
        [] => None,
        [member] => Some(source.member(member).about(path)?),
        [first, ..] => {
            let cause = format_args!(
                "holds several such files; name one as {:?}",
                path.join(first.name())
            );
            return Err(Failure::file(path, cause));
        }
    };
    let content = inner.as_ref().unwrap_or(&source).content();
    content
        .map(<[u8]>::to_vec)
        .ok_or_else(|| Failure::file(path, "a folder, not a file"))
}
