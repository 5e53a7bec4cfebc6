//! `retrobook convert`.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use retrobook::{Format, Input, Output, Source};

use crate::{
    failure::{Context, Failure, Outcome},
    library,
    making::Making,
    output::{self, Writing},
    reading::Reading,
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  retrobook convert story.rb -o story.epub
  retrobook convert story.pdb --encoding windows-1251 -o story.html
  retrobook convert old-books more-books --to epub -o new-books")]
pub(crate) struct Args {
    /// A book, or several books and folders of books
    #[arg(required = true, value_name = "INPUT")]
    pub(crate) inputs: Vec<PathBuf>,
    /// The file to write (- for standard output), or the folder for several books
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// What to write [default: by the extension of OUT; epub for a folder]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Output>,
    /// Convert a book even if a part of its text is damaged, leaving that part out
    #[arg(long)]
    salvage: bool,
    /// How many books to convert at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    making: Making,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let by_extension = args
        .output
        .extension()
        .and_then(|extension| extension.to_str())
        .and_then(|extension| extension.parse().ok());
    match &*args.inputs {
        [input]
            if (!library::is_library(input) || by_extension.is_some())
                && !is_folder(&args.output) =>
        {
            let target = args.to.or(by_extension).ok_or_else(|| {
                let help = "end it in .epub, .html, .md or .txt, or give --to";
                Failure::Usage(format!("{} names no format: {help}", args.output.display()))
            })?;
            if !matches!(target, Output::Html | Output::Markdown | Output::Text) {
                output::check_binary(&args.output)?;
            }
            terminal::warn(input, convert(args, input, &args.output, target)?);
            Ok(())
        }
        _ if output::is_stdout(&args.output)
            || (args.to.is_none() && by_extension.is_some() && !is_folder(&args.output)) =>
        {
            let message = "several books need a folder as -o, and --to for their format";
            Err(Failure::Usage(message.to_owned()))
        }
        _ => {
            let output = args.to.unwrap_or(Output::Epub);
            let convert =
                |input: &Path, to: &Path| convert(args, input, &args.output.join(to), output);
            library::run(&args.inputs, args.jobs, output.extension(), convert)
        }
    }
}

fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Converts one book and gives its warnings.
pub(crate) fn convert(
    args: &Args,
    input: &Path,
    to: &Path,
    output: Output,
) -> Outcome<Vec<String>> {
    let source = Source::open(input, args.making.read_options(&args.reading)?).about(input)?;
    if source.kind().about(input)? == Input::Book(Format::Mbp) {
        return Err(Failure::file(
            input,
            "annotations, not a book (`retrobook notes` exports them)",
        ));
    }
    args.writing.check(to, input)?;
    let (document, warnings) = source.read().about(input)?;
    let mut warnings: Vec<String> = warnings.iter().map(ToString::to_string).collect();
    let options = args.making.write_options()?;
    drop(source);
    if let Some(damage) = document.damage().filter(|_| !args.salvage) {
        return Err(Failure::file(
            input,
            format_args!("{damage} (--salvage converts the rest)"),
        ));
    }
    let losses = args
        .writing
        .write(to, input, |out| document.export_with(output, &options, out))?;
    warnings.extend(
        document
            .losses
            .iter()
            .chain(&losses)
            .map(ToString::to_string),
    );
    Ok(warnings)
}
