//! `retrobook info`.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::{
    failure::{Context, Outcome, check_whole},
    output,
    reading::Reading,
    terminal::{self, printable},
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  retrobook info --json story.pdb")]
pub(crate) struct Args {
    /// A book or an annotation file
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let source = args.reading.open(&args.file)?;
    let book = source.book().about(&args.file)?;
    let metadata = book.metadata();
    let facts = json!({
        "format": book.format().name(),
        "title": metadata.title,
        "author": metadata.author,
        "publisher": metadata.publisher,
        "rights": metadata.rights,
        "identifier": metadata.identifier,
        "language": metadata.language,
        "subject": metadata.subject,
        "encoding": book.encoding(),
        "encrypted": book.is_encrypted(),
        "warnings": book.warnings(),
    });
    let text = if args.json {
        terminal::json(&format!("{facts:#}\n"))
    } else {
        for_people(&facts)
    };
    output::print(text.as_bytes())?;
    check_whole(&args.file, &book)
}

fn for_people(facts: &Value) -> String {
    let mut text = String::new();
    let mut line = |name: &str, value: &str| {
        text += &format!("{:12}{}\n", format!("{name}:"), printable(value));
    };
    for (name, value) in facts.as_object().into_iter().flatten() {
        match value {
            Value::String(value) => line(name, value),
            Value::Bool(value) => line(name, if *value { "yes" } else { "no" }),
            Value::Array(all) => all
                .iter()
                .flat_map(Value::as_str)
                .for_each(|w| line("warning", w)),
            _ => {}
        }
    }
    text
}
