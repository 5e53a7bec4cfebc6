//! `retrobook convert`.

use std::{
    fs::File,
    path::{Path, PathBuf},
    slice, thread,
};

use indicatif::ProgressBar;
use retrobook::{Format, Glance, Input, Output, Source};

use crate::{
    batch::{self, Batch, Tally},
    conversion::{Conversion, Done, Settings},
    failure::{Failure, Outcome},
    names::{Names, renamed},
    output::{self, Inputs},
    reading,
    shelf::{self, Entry, OLD_FILES, Opened, Shelved, Wanted},
    terminal::{self, spelled},
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  retrobook convert story.rb
  retrobook convert story.epub -o story.imp
  retrobook convert story.pdb --encoding windows-1251 -o story.html
  retrobook convert old-books more-books --to epub -o new-books --skip-existing")]
pub(crate) struct Args {
    /// A book (- for standard input), or several books, archives and folders
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The file to write (- for standard output), or the folder for several books [default: the same name, here]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write: epub, html, markdown, text, amb, rocketbook, softbook-imp, ereader or palmdoc [default: by the extension of OUT, or else epub]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Output>,
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    let (first, default) = (&args.inputs[0], args.to.unwrap_or(Output::Epub));
    let is_single = batch::is_single(&args.inputs);
    let archive = is_single.then(|| open_archive(first, args)).flatten();
    let several = archive
        .as_ref()
        .is_some_and(|archive| holds_several(archive, default));
    let is_one_book = is_single && !several;
    let Some(out) = args.output.as_deref().filter(|out| !is_folder(out)) else {
        return match args.output.as_deref() {
            _ if args.inputs.iter().any(|input| output::is_standard(input)) => {
                usage("standard input has no name to give the book; name a file with -o")
            }
            None if is_one_book => {
                let name = first.file_name().map(PathBuf::from);
                let name = name.or_else(|| Some(first.canonicalize().ok()?.file_name()?.into()));
                let name = renamed(&name.unwrap_or_default(), default.extension());
                one(args, archive, &name, default)
            }
            folder => many(args, folder.unwrap_or(".".as_ref()), default),
        };
    };
    let by_extension = out
        .extension()
        .and_then(|extension| extension.to_str()?.parse().ok());
    let names_a_file = by_extension.is_some() || output::is_standard(out);
    if is_one_book || (names_a_file && is_folder_of_sources(&args.inputs)) {
        let help = "end it in .epub, .html, .md, .txt, .amb, .rb, .imp, .pdb or .prc, or give --to";
        match args.to.or(by_extension) {
            Some(output) => one(args, archive, out, output),
            None => usage(&format!("{} names no format: {help}", spelled(out))),
        }
    } else if output::is_standard(out) || (args.to.is_none() && names_a_file) {
        usage("several books need a folder as -o, and --to for their format")
    } else {
        many(args, out, default)
    }
}

fn is_folder(path: &Path) -> bool {
    !output::is_standard(path)
        && (path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator))
}

/// Whether the input is a folder of pages or texts that make one book, with no old book among them.
fn is_folder_of_sources(inputs: &[PathBuf]) -> bool {
    let is_book = |entry| matches!(entry, Entry::Book(Shelved { glance, .. }) if glance != Some(Glance::Archive));
    let books: Wanted = |kind| OLD_FILES(kind) || matches!(kind, Input::Epub | Input::Pmlz);
    matches!(inputs, [input] if input.is_dir()) && !shelf::walk(inputs, books).any(is_book)
}

/// The input, if it is an archive. Whatever is wrong with one is reported when it is converted.
fn open_archive(input: &Path, args: &Args) -> Option<Source<'static>> {
    let file = input.is_file().then(|| File::open(input).ok())??;
    let glance = Glance::at(&input.to_string_lossy(), file).ok()?;
    let options = (glance == Glance::Archive).then(|| args.settings.read_options().ok())??;
    reading::open(input, options).ok()
}

fn holds_several(archive: &Source<'_>, output: Output) -> bool {
    let members = archive.members().unwrap_or_default();
    let mut books = members
        .iter()
        .filter(|member| shelf::takes(member, wanted(output)));
    books.nth(1).is_some()
}

/// Loose text, HTML and Markdown are read only when named, since any folder has some.
fn wanted(output: Output) -> Wanted {
    fn is_old_book(kind: Input) -> bool {
        matches!(kind, Input::Book(_) | Input::Pml | Input::Pmlz)
            && kind != Input::Book(Format::Mbp)
    }
    match output {
        Output::Epub | Output::Html | Output::Markdown | Output::Text => is_old_book,
        _ => |kind| is_old_book(kind) || kind == Input::Epub,
    }
}

/// `archive` is the input, if that is open already.
fn one(args: &Args, archive: Option<Source<'_>>, to: &Path, output: Output) -> Outcome {
    let input = &args.inputs[0];
    if !matches!(output, Output::Html | Output::Markdown | Output::Text) {
        output::check_binary(to)?;
    }
    let mut conversion =
        Conversion::new(&args.settings, output, Inputs::of(slice::from_ref(input)))?;
    conversion.of_one_book(args.batch.jobs.or(thread::available_parallelism().ok()));
    let source = archive.map_or_else(|| reading::open(input, conversion.reading.clone()), Ok)?;
    match conversion.run(input, &source, to)? {
        Done::Converted(warnings) => {
            warnings.iter().for_each(terminal::say);
            if args.output.is_none() {
                terminal::say(format_args!("wrote {}", spelled(to)));
            }
        }
        Done::AlreadyThere => terminal::say(format_args!("{} is already there", spelled(to))),
    }
    Ok(())
}

fn many(args: &Args, folder: &Path, output: Output) -> Outcome {
    let files = plan(&args.inputs, folder, output);
    let inputs = files.iter().filter_map(|entry| match entry {
        Entry::Book((file, _)) => Some(&file.path),
        _ => None,
    });
    let conversion = Conversion::new(&args.settings, output, Inputs::of(inputs))?;
    let work = |(file, name): (Shelved, PathBuf), progress: &ProgressBar| {
        let to = folder.join(name);
        if file.glance != Some(Glance::Archive) && conversion.is_done(&to) {
            return vec![Entry::Book(Done::AlreadyThere)];
        }
        // The books of a larger archive go into a folder of its name.
        let (within, mut names, mut results) = (
            folder.join(&file.relative),
            Names::new(output.extension()),
            Vec::new(),
        );
        file.open(&conversion.reading, wanted(output), |entry| {
            results.push(entry.and_then(
                |Opened {
                     path,
                     among_others,
                     source,
                 }| {
                    let own = among_others.map(|name| {
                        shelf_folder(&within, &file.path).join(&names.give(&[&harmless(name)])[0])
                    });
                    let done = conversion.run(path, source?, own.as_ref().unwrap_or(&to))?;
                    // At once, since a resumed run will not come back to this book.
                    if let Done::Converted(warnings) = &done
                        && !warnings.is_empty()
                    {
                        progress.suspend(|| warnings.iter().for_each(terminal::say));
                    }
                    Ok(done)
                },
            ));
        });
        results
    };

    let (count, mut converted, mut there) = (files.len(), 0_usize, 0_usize);
    let tally = args.batch.run(
        files.into_iter(),
        || count,
        work,
        |done, _| {
            match done {
                Done::Converted(_) => converted += 1,
                Done::AlreadyThere => there += 1,
            }
            Ok(())
        },
    )?;
    let Tally {
        failed,
        skipped,
        other_books,
    } = tally;
    let mut summary =
        format!("{converted} converted, {failed} failed, {skipped} skipped as not books");
    for (count, what) in [
        (other_books, "skipped as e-books of other kinds"),
        (there, "already there"),
    ] {
        summary.extend((count > 0).then(|| format!(", {count} {what}")));
    }
    summary.extend(args.output.is_none().then_some(", in the current folder"));
    terminal::say(summary);
    tally.outcome()
}

/// `folder`, unless the archive itself stands there because the run writes among its inputs.
fn shelf_folder(folder: &Path, archive: &Path) -> PathBuf {
    let mut folder = folder.to_owned();
    if Inputs::of([archive]).check(&folder).is_err() {
        folder.as_mut_os_string().push(".books");
    }
    folder
}

/// The path of a file in an archive, without what Windows would take for a drive or refuse.
fn harmless(name: &str) -> PathBuf {
    name.replace(|c: char| c.is_control() || ":*?\"<>|".contains(c), "_")
        .into()
}

/// Every file with the name of its output, relative to `folder`.
fn plan(inputs: &[PathBuf], folder: &Path, output: Output) -> Vec<Entry<(Shelved, PathBuf)>> {
    // What an earlier run wrote into a folder below the input is not converted again.
    let real = |path: &Path| path.canonicalize().ok();
    let written = real(folder).filter(|folder| {
        !inputs
            .iter()
            .filter_map(|input| real(input))
            .any(|input| input.starts_with(folder))
    });
    let is_written = |path: &Path| {
        written
            .as_ref()
            .is_some_and(|folder| real(path).is_some_and(|path| path.starts_with(folder)))
    };
    let mut files: Vec<Entry<(Shelved, PathBuf)>> = shelf::walk(inputs, wanted(output))
        .filter(|entry| !matches!(entry, Entry::Book(Shelved { path, .. }) | Entry::Skipped(path, _) if is_written(path)))
        .map(|entry| entry.and_then(|file| Ok((file, PathBuf::new()))))
        .collect();

    // An old book that lies open keeps the plain name from its source or its archive beside it.
    let is_open_book = |file: &Shelved| {
        matches!(
            file.glance,
            None | Some(Glance::Source(Input::Book(_)) | Glance::Unknown)
        ) && renamed(&file.path, "") == file.path.with_extension("")
    };
    let mut names = Names::new(output.extension());
    for is_first in [true, false] {
        let books = files.iter_mut().filter_map(|entry| match entry {
            Entry::Book((file, name)) if is_open_book(file) == is_first => {
                Some((&*file.relative, name))
            }
            _ => None,
        });
        let (relatives, places): (Vec<&Path>, Vec<&mut PathBuf>) = books.unzip();
        places
            .into_iter()
            .zip(names.give(&relatives))
            .for_each(|(place, name)| *place = name);
    }
    files
}
