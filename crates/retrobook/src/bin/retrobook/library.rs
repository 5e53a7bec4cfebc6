//! `retrobook convert` for many books.

use std::{
    collections::HashMap,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use indicatif::ProgressBar;
use rayon::prelude::*;
use retrobook::Format;
use walkdir::WalkDir;

use crate::{
    failure::{Failure, Outcome},
    names::{Unique, folded},
    terminal,
};

/// A file with one of these that is no book is worth a message, where a picture is not.
const BOOK_EXTENSIONS: [&str; 5] = ["amb", "imp", "pdb", "prc", "rb"];

struct Job {
    input: PathBuf,
    /// Relative to the output folder.
    output: PathBuf,
}

#[derive(Default)]
struct Plan {
    jobs: Vec<Job>,
    skipped: usize,
    failures: Vec<Failure>,
}

/// Whether `path` is a folder of books rather than one unpacked book.
pub(crate) fn is_library(path: &Path) -> bool {
    path.is_dir() && !matches!(Format::detect_path(path), Ok(Some(_)))
}

pub(crate) fn run(
    inputs: &[PathBuf],
    jobs: Option<NonZeroUsize>,
    extension: &str,
    convert: impl Fn(&Path, &Path) -> Outcome<Vec<String>> + Sync,
) -> Outcome {
    let mut plan = Plan::default();
    for input in inputs {
        // Several folders keep their own names, so that their contents do not mix.
        let name = input
            .canonicalize()
            .ok()
            .and_then(|path| Some(path.file_name()?.into()));
        match (is_library(input), inputs.len()) {
            (true, 1) => plan.add_folder(input, Path::new("")),
            (true, _) => plan.add_folder(input, &name.unwrap_or_else(PathBuf::new)),
            (false, _) => plan.jobs.push(Job {
                input: input.clone(),
                output: name.unwrap_or_default(),
            }),
        }
    }
    plan.name_outputs(extension);

    let progress = ProgressBar::new(plan.jobs.len() as u64);
    let convert = |job: &Job| {
        let result = convert(&job.input, &job.output);
        progress.inc(1);
        match result {
            Ok(warnings) if warnings.is_empty() => {}
            Ok(warnings) => progress.suspend(|| terminal::warn(&job.input, warnings)),
            Err(failure) => return Some(failure),
        }
        None
    };
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, NonZeroUsize::get))
        .build()
        .map_err(|error| Failure::Usage(error.to_string()))?;
    // Books differ a thousandfold in size, so each is a task of its own.
    let failed: Vec<Failure> = threads.install(|| {
        plan.jobs
            .par_iter()
            .with_max_len(1)
            .filter_map(convert)
            .collect()
    });
    progress.finish_and_clear();

    let converted = plan.jobs.len() - failed.len();
    plan.failures.extend(failed);
    for failure in &plan.failures {
        failure.report();
    }
    let (failed, skipped) = (plan.failures.len(), plan.skipped);
    terminal::say(format_args!(
        "{converted} converted, {failed} failed, {skipped} skipped as not books"
    ));
    if failed == 0 {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

impl Plan {
    fn add_folder(&mut self, root: &Path, prefix: &Path) {
        let walk = WalkDir::new(root).follow_links(true).min_depth(1);
        let mut walk = walk.sort_by_file_name().into_iter();
        while let Some(entry) = walk.next() {
            let entry = match entry {
                Ok(entry) => entry,
                // A link back up the tree leads to books that are already planned.
                Err(error) if error.loop_ancestor().is_some() => continue,
                Err(error) => {
                    self.failures
                        .push(Failure::file(error.path().unwrap_or(root), &error));
                    continue;
                }
            };
            let (path, is_folder) = (entry.path(), entry.file_type().is_dir());
            // Opening a pipe or a device could wait for ever.
            let readable = is_folder || entry.file_type().is_file();
            match readable.then(|| Format::detect_path(path)) {
                Some(Ok(None) | Err(_)) if is_folder => {}
                Some(Ok(Some(Format::Mbp))) | None => self.skipped += 1,
                Some(Ok(None)) if !is_named_as_book(path) => self.skipped += 1,
                Some(_) => {
                    if is_folder {
                        walk.skip_current_dir();
                    }
                    self.jobs.push(Job {
                        input: path.to_owned(),
                        output: prefix.join(path.strip_prefix(root).unwrap_or(path)),
                    });
                }
            }
        }
    }

    /// `story.rb` becomes `story.epub`, or `story.rb.epub` if there is also a `story.pdb`.
    fn name_outputs(&mut self, extension: &str) {
        let mut wanted: HashMap<String, usize> = HashMap::new();
        for job in &self.jobs {
            *wanted
                .entry(folded(&job.output.with_extension(extension)))
                .or_default() += 1;
        }
        let mut unique = Unique::default();
        for job in &mut self.jobs {
            let mut output = job.output.with_extension(extension);
            if wanted[&folded(&output)] > 1 {
                output.clone_from(&job.output);
                output.as_mut_os_string().push(format!(".{extension}"));
            }
            job.output = unique.claim(&output);
        }
    }
}

fn is_named_as_book(path: &Path) -> bool {
    let name = folded(path.file_name().unwrap_or_default().as_ref());
    // macOS leaves a hidden `._story.pdb` beside each file that it copies.
    !name.starts_with('.')
        && name
            .rsplit_once('.')
            .is_some_and(|(_, end)| BOOK_EXTENSIONS.contains(&end))
}
