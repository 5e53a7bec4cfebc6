//! `retrobook extract`.

use std::{fs, path::PathBuf};

use crate::{
    failure::{Context, Failure, Outcome, check_whole},
    output::{Inputs, Writing},
    reading::Reading,
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  retrobook extract help.amb help")]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// The folder to write to, which is made if need be
    dir: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    let source = args.reading.open(file)?;
    let book = source.book().about(file)?;
    let (parts, renamed) = book.unpack().about(file)?;

    // Every path is checked first, so that a refusal leaves the folder as it was.
    let inputs = Inputs::of(source.paths_read());
    let mut paths = Vec::new();
    for part in &parts {
        let path = args
            .dir
            .join(PathBuf::from_iter(&part.folder))
            .join(&part.name);
        args.writing.check(&path, &inputs)?;
        paths.push(path);
    }

    fs::create_dir_all(&args.dir).about(&args.dir)?;
    let mut first_damaged = None;
    for (part, path) in parts.iter().zip(paths) {
        match &part.data {
            Ok(data) => args.writing.write(&path, &inputs, data)?,
            Err(error) => first_damaged = first_damaged.or(Some(error)),
        }
    }
    if let Some(error) = first_damaged {
        let written = parts.iter().filter(|part| part.data.is_ok()).count();
        let cause = format_args!("{error} ({written} of {} parts were written)", parts.len());
        return Err(Failure::file(file, cause));
    }
    check_whole(file, &book)?;
    terminal::warn(file, book.warnings());
    terminal::warn(file, renamed);
    Ok(())
}
