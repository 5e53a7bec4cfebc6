//! `retrobook info`.

use std::path::{Path, PathBuf};

use retrobook::{Book, Native, mbp_annotations::Field};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{
    batch::{self, Batch},
    failure::{Context, Failure, Outcome, check_whole},
    listing::{JsonList, csv_row},
    output,
    reading::Reading,
    shelf::Opened,
    terminal::{self, printable, spelled},
};

const COLUMNS: [&str; 8] = [
    "path",
    "format",
    "title",
    "author",
    "encoding",
    "size",
    "encrypted",
    "text_hash",
];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  retrobook info --json story.pdb
  retrobook info --csv old-books > catalogue.csv")]
pub(crate) struct Args {
    /// Books, annotation files, archives and folders
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print JSON: an object for one book, and else a list
    #[arg(long)]
    json: bool,
    /// Print a catalogue, in which books with the same words have the same text_hash
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    reading: Reading,
}

struct Facts {
    /// An object. One that is about the only book asked for has no `path`.
    values: Value,
    damage: Option<Failure>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if args.csv {
        output::print(csv_row(COLUMNS))?;
    }
    let (mut list, mut is_list, mut gap) =
        (JsonList::default(), !batch::is_single(&args.files), "");
    let is_single = !is_list && !args.csv;
    let work = |book: Opened<'_>| facts(book, is_single, args.csv);
    let tally = args.batch.read(
        &args.files,
        &args.reading.options(),
        work,
        |Facts { values, damage }, tally| {
            is_list = values.get("path").is_some();
            if args.csv {
                output::print(csv_row(COLUMNS.map(|column| cell(&values[column]))))?;
            } else if !args.json {
                output::print(std::mem::replace(&mut gap, "\n").to_owned() + &for_people(&values))?;
            } else if is_list {
                output::print(list.item(&values))?;
            } else {
                output::print(terminal::json(values) + "\n")?;
            }
            damage.map_or(Ok(()), |damage| tally.fail(damage))
        },
    )?;
    if args.json && is_list {
        output::print(list.end())?;
    }
    tally.outcome()
}

fn facts(
    Opened {
        path,
        among_others,
        source,
    }: Opened<'_>,
    is_single: bool,
    for_catalogue: bool,
) -> Outcome<Facts> {
    let source = source?;
    let book = source.book().about(path)?;
    let (metadata, mut damage) = (book.metadata(), check_whole(path, &book).err());
    let mut values = json!({
        "path": spelled(path),
        "format": book.format().name(),
        "title": metadata.title,
        "author": metadata.author,
        "publisher": metadata.publisher,
        "rights": metadata.rights,
        "identifier": metadata.identifier,
        "language": metadata.language,
        "subject": metadata.subject,
        "description": metadata.description,
        "date": metadata.date,
    });
    let (encoding, is_encrypted, warnings) =
        (book.encoding(), book.is_encrypted(), book.warnings());
    if for_catalogue {
        let size = source.content().map(<[u8]>::len);
        values["size"] = size.or_else(|| Some(book.serialize().ok()?.len())).into();
        match text_hash(&book, path) {
            Ok(hash) => values["text_hash"] = hash.into(),
            Err(failure) => damage = Some(failure),
        }
    } else if let Native::Mbp(annotations) = book.into_native() {
        values["category"] = annotations.metadata(Field::Category).into();
        values["cover"] = annotations.metadata(Field::Cover).into();
    }
    values["encoding"] = encoding.into();
    values["encrypted"] = is_encrypted.into();
    values["warnings"] = warnings.into();
    if let Some(object) = values
        .as_object_mut()
        .filter(|_| is_single && among_others.is_none())
    {
        object.shift_remove("path");
    }
    Ok(Facts { values, damage })
}

/// SHA-256 of the words, each with a space after it, so that line ends and wrapping do not count.
fn text_hash(book: &Book<'_>, path: &Path) -> Outcome<Option<String>> {
    if book.is_encrypted() {
        return Ok(None);
    }
    let mut text = Vec::new();
    book.write_text(&mut text).about(path)?;
    let text = String::from_utf8_lossy(&text);
    let mut hash = Sha256::new();
    for word in text.split_whitespace() {
        hash.update(word);
        hash.update(" ");
    }
    let hex = hash
        .finalize()
        .into_iter()
        .map(|byte| format!("{byte:02x}"));
    Ok((!text.trim().is_empty()).then(|| hex.collect()))
}

fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Bool(is_true) => String::from(if *is_true { "yes" } else { "no" }),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

fn for_people(facts: &Value) -> String {
    let line = |name: &str, value: &Value| {
        format!("{:11} {}\n", format!("{name}:"), printable(cell(value)))
    };
    let mut text = String::new();
    for (name, value) in facts.as_object().into_iter().flatten() {
        match value {
            Value::Null => {}
            Value::Array(warnings) => {
                text.extend(warnings.iter().map(|warning| line("warning", warning)))
            }
            value => text += &line(name, value),
        }
    }
    text
}
