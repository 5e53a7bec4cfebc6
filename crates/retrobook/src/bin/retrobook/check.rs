//! `retrobook check`.

use std::path::{Path, PathBuf};

use retrobook::{Problem, Severity};
use serde_json::{Value, json};

use crate::{
    batch::Batch,
    failure::{Context, Failure, Outcome},
    listing::JsonList,
    output,
    reading::Reading,
    shelf::Opened,
    terminal::{printable, spelled},
};

#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 1 if a file has an error, and 0 if there are only warnings.

Example:
  retrobook check story.pdb old-books")]
pub(crate) struct Args {
    /// Books, annotation files, archives and folders
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut list = JsonList::default();
    let tally = args.batch.read(
        &args.files,
        &args.reading.options(),
        validate,
        |(file, problems), tally| {
            if args.json {
                print_verdict(&list.item(&as_json(&file, &problems)))?;
            } else {
                print_verdict(&for_people(&file, &problems))?;
            }
            let error = problems
                .iter()
                .find(|problem| problem.severity == Severity::Error);
            error.map_or(Ok(()), |error| {
                tally.fail(Failure::file(&file, &error.fault))
            })
        },
    )?;
    if args.json {
        print_verdict(list.end())?;
    }
    tally.outcome()
}

fn validate(Opened { path, source, .. }: Opened<'_>) -> Outcome<(PathBuf, Vec<Problem>)> {
    let problems = match source.and_then(|source| source.book().about(path)) {
        Ok(book) => book.validate(),
        Err(Failure::File { cause, .. }) => {
            vec![Problem::new(Severity::Error, "file".to_owned(), cause)]
        }
        Err(failure) => return Err(failure),
    };
    Ok((path.to_owned(), problems))
}

/// The exit status is the verdict too, so a closed pipe must not turn it into a success.
fn print_verdict(text: &str) -> Outcome {
    match output::print(text) {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

fn for_people(file: &Path, problems: &[Problem]) -> String {
    let file = printable(spelled(file));
    if problems.is_empty() {
        return format!("{file}: ok\n");
    }
    let line = |problem| format!("{file}: {}\n", printable(problem));
    problems.iter().map(line).collect()
}

fn as_json(file: &Path, problems: &[Problem]) -> Value {
    let problem = |problem: &Problem| {
        json!({
            "severity": problem.severity.to_string(),
            "place": problem.place,
            "message": problem.fault,
        })
    };
    json!({
        "file": spelled(file),
        "problems": problems.iter().map(problem).collect::<Value>(),
    })
}
