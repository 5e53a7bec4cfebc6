//! `retrobook edit`.

use std::path::{Path, PathBuf};

use clap::ArgGroup;
use retrobook::{Book, Format, Severity, Source};

use crate::{
    failure::{Context, Failure, Outcome, check_whole},
    output::{self, Inputs, Writing},
    reading::Reading,
    terminal,
};

#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("change").required(true).multiple(true),
    group = ArgGroup::new("place").required(true),
    after_help = "\
Examples:
  retrobook edit story.pdb --title \"The Ferry\" --in-place
  retrobook edit story.rb --author \"Ann Oak\" -o signed.rb"
)]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// The new title
    #[arg(long, group = "change")]
    title: Option<String>,
    /// The new author
    #[arg(long, group = "change")]
    author: Option<String>,
    /// Rocket and IMP: store the title and author in UTF-8, as calibre expects them
    #[arg(long, group = "change")]
    utf8_info: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT", group = "place")]
    output: Option<PathBuf>,
    /// Replace FILE
    #[arg(long, group = "place")]
    in_place: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    let source = args.reading.open(file)?;
    let old = source.book().about(file)?;
    check_whole(file, &old)?;
    let bytes = edited(old.clone(), args).about(file)?;
    verify(&old, &bytes, args)?;
    match &args.output {
        Some(output) => {
            output::check_binary(output)?;
            args.writing
                .write(output, &Inputs::of(source.paths_read()), &bytes)?;
        }
        None if is_plain_book(file) => Writing::IN_PLACE.write(file, &Inputs::default(), &bytes)?,
        None => {
            return Err(Failure::file(
                file,
                "only a book that is a file of its own can be edited in place; give -o",
            ));
        }
    }
    terminal::warn(file, old.warnings());
    Ok(())
}

fn is_plain_book(file: &Path) -> bool {
    !output::is_standard(file) && file.is_file() && matches!(Format::detect_path(file), Ok(Some(_)))
}

fn edited(mut book: Book<'_>, args: &Args) -> retrobook::Result<Vec<u8>> {
    if args.utf8_info {
        book.use_utf8_info()?;
    }
    if let Some(title) = &args.title {
        book.set_title(title)?;
    }
    if let Some(author) = &args.author {
        book.set_author(author)?;
    }
    book.serialize()
}

/// Reads the new file as anyone will, since it may take the place of the only copy.
fn verify(old: &Book<'_>, bytes: &[u8], args: &Args) -> Outcome {
    let file = &args.file;
    let source = Source::bytes("", bytes, args.reading.options()).about(file)?;
    let new = source.book().about(file)?;
    let errors = |book: &Book<'_>| {
        book.validate()
            .iter()
            .filter(|problem| problem.severity == Severity::Error)
            .count()
    };
    if errors(&new) > errors(old) {
        return Err(Failure::file(
            file,
            "the edit would damage the book, so nothing was written",
        ));
    }
    for (wanted, found) in [(&args.title, new.title()), (&args.author, new.author())] {
        let found = found.unwrap_or_default();
        if let Some(wanted) = wanted
            .as_ref()
            .filter(|wanted| !wanted.split_whitespace().eq(found.split_whitespace()))
        {
            return Err(Failure::file(
                file,
                format_args!("{wanted:?} would read back as {found:?}, so nothing was written"),
            ));
        }
    }
    Ok(())
}
