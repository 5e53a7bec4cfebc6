//! `retrobook pack`.

mod amb;
mod palm;
mod rocketbook;
mod source;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use encoding_rs::Encoding;

use self::source::{Sources, extension};
use super::{
    args::{Reading, encoding_label},
    failure::{Context, Failure, Outcome},
    output::{self, Writing},
    terminal,
};
use crate::{Book, Format, encoding::ascii_superset};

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
    let (source, output) = (&args.source, &args.output);
    source.metadata().about(source)?;
    let target = args.target()?;
    output::check_binary(output)?;
    args.writing.check(output, source)?;

    let mut sources = Sources::new(&args.reading);
    let bytes = match target {
        Target::Amb => amb::pack(args, &mut sources)?,
        Target::Rocketbook => rocketbook::pack(args, &mut sources)?,
        Target::Ereader => palm::pack_ereader(args, &mut sources)?,
        Target::Palmdoc => palm::pack_palmdoc(args, &mut sources)?,
        Target::SoftbookImp => pack_imp(args).about(source)?,
    };
    let problems = Book::parse_with(&bytes, args.reading.limits())
        .about(source)?
        .validate();
    args.writing.write_bytes(output, source, &bytes)?;
    for (path, warning) in sources.warnings {
        terminal::warn(&path, [warning]);
    }
    terminal::warn(
        output,
        problems.iter().map(|p| format!("{}: {}", p.place, p.fault)),
    );
    Ok(())
}

fn pack_imp(args: &Args) -> softbook_imp::Result<Vec<u8>> {
    let mut book = softbook_imp::Book::open_with(&args.source, args.reading.limits())?;
    terminal::warn(&args.source, book.warnings());
    if let Some(title) = &args.title {
        book.set_title(title)?;
    }
    if let Some(author) = &args.author {
        book.set_author(author)?;
    }
    book.serialize()
}

impl Args {
    fn target(&self) -> Outcome<Target> {
        let natural = natural_target(&self.source)?;
        let by_extension = match extension(&self.output).as_str() {
            "pdb" | "prc" if natural == Target::Ereader => Some(Target::Ereader),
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
        let is_text = natural == Target::Palmdoc;
        let needs = match target {
            _ if target == natural => None,
            Target::Amb | Target::Ereader if is_text => None,
            Target::Palmdoc if !self.source.is_dir() => None,
            Target::Amb => Some("AMB is built from a folder of .ama files or from a text file"),
            Target::Rocketbook => Some("a Rocket eBook is built from HTML"),
            Target::Ereader => Some("an eReader book is built from a .pml file"),
            Target::Palmdoc => Some("PalmDoc is built from a text file"),
            Target::SoftbookImp => Some("IMP is built from a .RES folder"),
        };
        if let Some(needs) = needs {
            return Err(Failure::file(&self.source, needs));
        }

        let options = [
            (
                "--author",
                self.author.is_some(),
                !matches!(target, Target::Amb | Target::Palmdoc),
            ),
            (
                "--code-page",
                self.code_page.is_some(),
                target != Target::SoftbookImp,
            ),
            ("--compress", self.compress, target == Target::Amb),
            ("--utf8-info", self.utf8_info, target == Target::Rocketbook),
            (
                "--index",
                self.index,
                matches!(target, Target::Amb | Target::Rocketbook),
            ),
        ];
        for (option, _, _) in options
            .iter()
            .filter(|(_, given, applies)| *given && !applies)
        {
            terminal::warn(
                &self.output,
                [format_args!("this format has no use for {option}")],
            );
        }
        Ok(target)
    }

    /// The chosen code page, for a book that is not AMB.
    fn web_code_page(&self) -> Outcome<Option<&'static Encoding>> {
        let usable = |label: &String| {
            ascii_superset(label)
                .ok_or_else(|| Failure::Usage(format!("this format cannot be written in {label}")))
        };
        self.code_page.as_ref().map(usable).transpose()
    }

    /// The name of the source, for a book that has no other title. It is cut to `most` characters.
    fn default_title(&self, most: usize) -> String {
        let path = self
            .source
            .canonicalize()
            .unwrap_or_else(|_| self.source.clone());
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        source::composed(&name).chars().take(most).collect()
    }
}

/// The format that a source of this kind is usually for.
fn natural_target(source: &Path) -> Outcome<Target> {
    let by_extension = |path: &Path| match extension(path).as_str() {
        "ama" | "amc" => Some(Target::Amb),
        "pml" => Some(Target::Ereader),
        "htm" | "html" | "xhtml" => Some(Target::Rocketbook),
        _ => None,
    };
    if !source.is_dir() {
        return Ok(by_extension(source).unwrap_or(Target::Palmdoc));
    }
    if Format::detect_path(source).about(source)?.is_some() {
        return Ok(Target::SoftbookImp);
    }
    let found: Vec<Target> = source::files(source)?
        .iter()
        .filter_map(|path| by_extension(path))
        .collect();
    let mut likeliest_first = [Target::Amb, Target::Ereader, Target::Rocketbook].into_iter();
    likeliest_first
        .find(|target| found.contains(target))
        .ok_or_else(|| Failure::file(source, "holds no .ama, .pml or HTML file and no RSRC.INF"))
}
