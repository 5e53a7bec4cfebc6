//! `retrobook extract`.

use std::{fs, path::PathBuf};

use super::{
    args::Reading,
    failure::{Context, Failure, Outcome, check_whole},
    names::{Unique, safe},
    output::Writing,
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
    let book = args.reading.open(file)?;
    let mut warnings = book.warnings();
    let parts = book.parts().about(file)?;

    // Every name is settled first, so that a refusal leaves the folder as it was.
    let mut unique = Unique::default();
    let mut paths = Vec::new();
    for part in &parts {
        let folder = PathBuf::from_iter(part.folder.as_deref().map(safe));
        let name = unique.claim(&folder.join(safe(&part.name)));
        if part.folder.is_none() && name.as_os_str() != part.name.as_str() {
            warnings.push(format!("{:?} is written as {name:?}", part.name));
        }
        let path = args.dir.join(name);
        args.writing.check(&path, file)?;
        paths.push(path);
    }

    fs::create_dir_all(&args.dir).about(&args.dir)?;
    let mut first_damaged = None;
    for (part, path) in parts.iter().zip(paths) {
        match &part.data {
            Ok(data) => args.writing.write_bytes(&path, file, data)?,
            Err(error) => first_damaged = first_damaged.or(Some(error)),
        }
    }
    if let Some(error) = first_damaged {
        let written = parts.iter().filter(|part| part.data.is_ok()).count();
        let cause = format_args!("{error} ({written} of {} parts were written)", parts.len());
        return Err(Failure::file(file, cause));
    }
    check_whole(file, &book)?;
    terminal::warn(file, warnings);
    Ok(())
}
