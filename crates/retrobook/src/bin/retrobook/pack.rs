//! `retrobook pack`.

use std::path::PathBuf;

use clap::ValueEnum;
use retrobook::{Format, Input, Source, WriteOptions};

use crate::{
    failure::{Context, Failure, Outcome},
    output::{self, Writing},
    reading::{Reading, encoding_label},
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
    /// The title [default: the one in the sources, or else the name of SOURCE]
    #[arg(long)]
    title: Option<String>,
    /// The author, for Rocket, eReader and IMP
    #[arg(long)]
    author: Option<String>,
    /// The code page of the book, such as cp850 for AMB or windows-1251 for the others
    #[arg(long, value_name = "NAME", value_parser = encoding_label)]
    code_page: Option<String>,
    /// AMB: compress the articles, which readers from before 2025 cannot open
    #[arg(long)]
    compress: bool,
    /// AMB: add a word index. Rocket: make the book a dictionary
    #[arg(long)]
    index: bool,
    /// Rocket: write the title and author in UTF-8, as calibre expects them
    #[arg(long)]
    utf8_info: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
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
    let mut reading = args.reading.options();
    reading.title.clone_from(&args.title);
    reading.author.clone_from(&args.author);
    let source = Source::open(path, reading).about(path)?;
    let format = args.format(source.kind().about(path)?)?;
    output::check_binary(output)?;
    args.writing.check(output, path)?;

    let mut options = WriteOptions::default();
    options.code_page.clone_from(&args.code_page);
    options.compress = args.compress;
    options.index = args.index;
    options.utf8_info = args.utf8_info;
    let (bytes, warnings) = source.pack(format, &options).about(path)?;
    args.writing.write_bytes(output, path, &bytes)?;
    terminal::warn_each(path, output, &warnings);
    Ok(())
}

impl Args {
    fn format(&self, source: Input) -> Outcome<Format> {
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_string_lossy();
        let by_extension = match extension.to_lowercase().as_str() {
            "pdb" | "prc" if source == Input::Pml => Some(Target::Ereader),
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
