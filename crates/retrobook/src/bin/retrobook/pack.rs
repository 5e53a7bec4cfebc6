//! `retrobook pack`.

use std::path::PathBuf;

use clap::ValueEnum;
use retrobook::{Format, Input};

use crate::{
    failure::{Context, Failure, Outcome},
    making::Making,
    output::{self, Inputs, Writing},
    reading::{self, Reading},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "\
Text may be UTF-8, UTF-16 or a legacy code page (--encoding names it), with any line ends.

Examples:
  retrobook pack articles -o help.amb         a folder of .ama files
  retrobook pack site/index.html -o story.rb  HTML and the pages and images it refers to
  retrobook pack story.pml -o story.pdb       PML, with its images in story_img
  retrobook pack story.txt -o story.pdb       text to PalmDoc
  retrobook pack story.txt -o story.amb       text to AMB
  retrobook pack story.RES -o story.imp       an unpacked IMP book")]
pub(crate) struct Args {
    /// A file or folder
    source: PathBuf,
    /// The book to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to build [default: by the extension of OUT and the kind of SOURCE]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Target>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    making: Making,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    Amb,
    #[value(alias = "rb")]
    Rocketbook,
    #[value(alias = "imp")]
    SoftbookImp,
    Ereader,
    Palmdoc,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let (path, output) = (&args.source, &args.output);
    let mut source = reading::open(path, args.making.read_options(&args.reading)?)?;
    let format = args.format(source.kind().ok())?;
    output::check_binary(output)?;
    args.writing.check(output, &Inputs::of([path]))?;

    // A book that an earlier run left there is no source. Any other file is, and stays as it is.
    if output.is_file() && Format::detect_path(output).is_ok_and(|found| found.is_some()) {
        source.leave_out(output);
    }
    let (bytes, warnings) = source
        .pack(format, &args.making.write_options()?)
        .about(path)?;
    let inputs = Inputs::of(source.paths_read().iter().chain(&args.making.cover));
    args.writing.write(output, &inputs, &bytes)?;
    for warning in &warnings {
        terminal::say(terminal::warning_within(path, output, warning));
    }
    Ok(())
}

impl Args {
    fn format(&self, source: Option<Input>) -> Outcome<Format> {
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_string_lossy();
        let by_extension = match extension.to_lowercase().as_str() {
            "pdb" | "prc" if source == Some(Input::Pml) => Some(Target::Ereader),
            "pdb" if matches!(source, Some(Input::Book(_) | Input::Epub | Input::Pmlz)) => {
                Some(Target::Ereader)
            }
            "pdb" | "prc" => Some(Target::Palmdoc),
            other => Target::from_str(other, true).ok(),
        };
        let Some(target) = self.to.or(by_extension) else {
            let help = "end it in .amb, .rb, .pdb or .imp, or give --to";
            return Err(Failure::Usage(format!(
                "{} names no format: {help}",
                self.output.display()
            )));
        };
        Ok(match target {
            Target::Amb => Format::Amb,
            Target::Rocketbook => Format::Rocketbook,
            Target::SoftbookImp => Format::SoftbookImp,
            Target::Ereader => Format::Ereader,
            Target::Palmdoc => Format::Palmdoc,
        })
    }
}
