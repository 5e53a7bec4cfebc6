//! `retrobook check`.

use std::path::{Path, PathBuf};

use retrobook::{Problem, Severity};
use serde_json::{Value, json};

use crate::{
    failure::{Context, Failure, Outcome},
    output,
    reading::Reading,
    terminal::{self, printable},
};

#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 1 if a file has an error, and 0 if there are only warnings.

Example:
  retrobook check *.pdb")]
pub(crate) struct Args {
    /// Books or annotation files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut reports: Vec<Value> = Vec::new();
    let mut outcome = Ok(());
    for file in &args.files {
        let problems = match validate(args, file) {
            Ok(problems) => problems,
            Err(Failure::File { cause, .. }) => {
                vec![Problem::new(Severity::Error, "file".to_owned(), cause)]
            }
            Err(failure) => return Err(failure),
        };
        if args.json {
            reports.push(as_json(file, &problems));
        } else {
            print_verdict(&for_people(file, &problems))?;
        }
        if let Some(error) = problems
            .iter()
            .find(|problem| problem.severity == Severity::Error)
        {
            Failure::file(file, &error.fault).report();
            outcome = Err(Failure::Reported);
        }
    }
    if args.json {
        print_verdict(&terminal::json(&format!("{:#}\n", Value::from(reports))))?;
    }
    outcome
}

fn validate(args: &Args, file: &Path) -> Outcome<Vec<Problem>> {
    Ok(args.reading.open(file)?.book().about(file)?.validate())
}

/// The exit status is the verdict too, so a closed pipe must not turn it into a success.
fn print_verdict(text: &str) -> Outcome {
    match output::print(text.as_bytes()) {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

fn for_people(file: &Path, problems: &[Problem]) -> String {
    let file = printable(file.display());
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
        "file": file.to_string_lossy(),
        "problems": problems.iter().map(problem).collect::<Value>(),
    })
}
