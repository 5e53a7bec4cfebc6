//! Work on many books: on all cores, with progress on a terminal, and reported in their order.

use std::{
    io::{self, IsTerminal},
    num::NonZeroUsize,
    path::PathBuf,
};

use indicatif::ProgressBar;
use rayon::prelude::*;
use retrobook::ReadOptions;

use crate::{
    failure::{Failure, Outcome},
    shelf::{self, Entry, OLD_FILES, Opened},
    terminal::{self, spelled},
};

/// So many files are worked on between two reports, which bounds the memory of a run of any size.
const AT_ONCE: usize = 128;

#[derive(clap::Args)]
pub(crate) struct Batch {
    /// How many cores to use [default: all]
    #[arg(short, long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

/// The files that gave no result.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) failed: usize,
    pub(crate) skipped: usize,
    pub(crate) other_books: usize,
}

impl Tally {
    pub(crate) fn outcome(&self) -> Outcome {
        if self.failed == 0 {
            Ok(())
        } else {
            Err(Failure::Reported)
        }
    }

    /// Counts and names a file that gave no result, or else gives that.
    fn note<T>(&mut self, entry: Entry<T>) -> Outcome<Option<T>> {
        match entry {
            Entry::Book(result) => return Ok(Some(result)),
            Entry::Skipped(_, None) => self.skipped += 1,
            Entry::Skipped(path, Some(kind)) => {
                self.other_books += 1;
                terminal::say(format_args!(
                    "retrobook: {}: skipped: we do not read {kind} books",
                    spelled(&path)
                ));
            }
            Entry::Failed(failure) => self.fail(failure)?,
        }
        Ok(None)
    }

    /// A bad file does not stop the run, but bad usage does.
    pub(crate) fn fail(&mut self, failure: Failure) -> Outcome {
        if !matches!(failure, Failure::File { .. }) {
            return Err(failure);
        }
        failure.report();
        self.failed += 1;
        Ok(())
    }
}

impl Batch {
    /// Does the `work` for each of the `files` on some core, and has it reported on this thread.
    pub(crate) fn run<F: Send, T: Send>(
        &self,
        mut files: impl Iterator<Item = Entry<F>>,
        count: impl FnOnce() -> usize,
        work: impl Fn(F, &ProgressBar) -> Vec<Entry<T>> + Sync,
        mut report: impl FnMut(T, &mut Tally) -> Outcome,
    ) -> Outcome<Tally> {
        let count = io::stderr()
            .is_terminal()
            .then(count)
            .filter(|&count| count > 1);
        let progress =
            count.map_or_else(ProgressBar::hidden, |count| ProgressBar::new(count as u64));
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, NonZeroUsize::get));
        let pool = pool
            .build()
            .map_err(|error| Failure::Usage(error.to_string()))?;
        let work = |file: Entry<F>| {
            let results = match file {
                Entry::Book(file) => work(file, &progress),
                Entry::Skipped(path, kind) => vec![Entry::Skipped(path, kind)],
                Entry::Failed(failure) => vec![Entry::Failed(failure)],
            };
            progress.inc(1);
            results
        };
        let mut tally = Tally::default();
        let outcome = loop {
            let some: Vec<Entry<F>> = files.by_ref().take(AT_ONCE).collect();
            if some.is_empty() {
                break Ok(());
            }
            // Books differ a thousandfold in size, so each is a task of its own.
            let results: Vec<Entry<T>> = pool.install(|| {
                some.into_par_iter()
                    .with_max_len(1)
                    .flat_map_iter(work)
                    .collect()
            });
            let reported = progress.suspend(|| {
                results
                    .into_iter()
                    .try_for_each(|entry| match tally.note(entry)? {
                        Some(result) => report(result, &mut tally),
                        None => Ok(()),
                    })
            });
            if reported.is_err() {
                break reported;
            }
        };
        progress.finish_and_clear();
        outcome.map(|()| tally)
    }

    /// Reads each file of an old format among the `inputs`.
    pub(crate) fn read<T: Send>(
        &self,
        inputs: &[PathBuf],
        options: &ReadOptions,
        work: impl Fn(Opened<'_>) -> Outcome<T> + Sync,
        report: impl FnMut(T, &mut Tally) -> Outcome,
    ) -> Outcome<Tally> {
        let work = |file: shelf::Shelved, _: &ProgressBar| {
            let mut results = Vec::new();
            file.open(options, OLD_FILES, |entry| {
                results.push(entry.and_then(&work))
            });
            results
        };
        let files = || shelf::walk(inputs, OLD_FILES);
        self.run(files(), || files().count(), work, report)
    }
}

/// Whether the command line names one file or unpacked book, and no collection.
pub(crate) fn is_single(inputs: &[PathBuf]) -> bool {
    matches!(inputs, [input] if !shelf::is_shelf(input))
}
