//! Annotations as Markdown, CSV and JSON.

use base64::{Engine, engine::general_purpose::STANDARD};
use mbp_annotations::{Annotation, Annotations};
use serde_json::{Value, json};

use super::svg;
use crate::{
    export::markdown::escaped,
    model::{Color, one_line, printable_lines},
};

fn kind(annotation: &Annotation) -> String {
    match &annotation.kind {
        mbp_annotations::Kind::Unknown(_) => "unknown".to_owned(),
        kind => kind.to_string(),
    }
}

pub(super) fn as_json(stored: &Annotations<'_>, annotations: &[Annotation]) -> Value {
    let object = |annotation: &Annotation| {
        let mut object = json!({
            "kind": kind(annotation),
            "start": annotation.start.0,
            "end": annotation.end.map(|end| end.0),
            "location": annotation.location(),
            "text": annotation.quote,
            "note": annotation.note,
            "color": Color(annotation.color.to_rgb()).to_string(),
        });
        if let Some(svg) = svg::of(annotation) {
            object["svg"] = svg.into();
        }
        object
    };
    json!({
        "last_read": stored.last_read().map(|position| position.0),
        "annotations": annotations.iter().map(object).collect::<Value>(),
    })
}

pub(super) fn as_csv(annotations: &[Annotation]) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record([
        "kind", "start", "end", "location", "text", "note", "color", "svg",
    ])?;
    for annotation in annotations {
        csv.write_record([
            kind(annotation),
            annotation.start.0.to_string(),
            annotation
                .end
                .map_or(String::new(), |end| end.0.to_string()),
            annotation.location().to_string(),
            inert_cell(annotation.quote.as_deref()),
            inert_cell(annotation.note.as_deref()),
            Color(annotation.color.to_rgb()).to_string(),
            svg::of(annotation).unwrap_or_default(),
        ])?;
    }
    csv.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn inert_cell(text: Option<&str>) -> String {
    let text = printable_lines(text.unwrap_or_default());
    if text.starts_with(['\t', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        return format!("'{text}");
    }
    text
}

pub(super) fn as_markdown(
    title: Option<String>,
    stored: &Annotations<'_>,
    annotations: &[Annotation],
) -> String {
    let title = title.map_or(String::new(), |title| {
        format!(" on {}", escaped(&one_line(&title)))
    });
    let mut text = format!("# Notes{title}\n");
    if let Some(position) = stored.last_read() {
        text += &format!("\nLast read at location {}.\n", position.location());
    }
    for annotation in annotations {
        let mut kind = kind(annotation);
        kind[..1].make_ascii_uppercase();
        text += &format!("\n## {kind} at location {}\n", annotation.location());
        for (prefix, passage) in [("> ", &annotation.quote), ("", &annotation.note)] {
            let passage = printable_lines(passage.as_deref().unwrap_or_default());
            let lines = passage
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty());
            let lines: Vec<String> = lines
                .map(|line| prefix.to_owned() + &escaped(line))
                .collect();
            if !lines.is_empty() {
                text += &format!("\n{}\n", lines.join("\\\n"));
            }
        }
        if let Some(svg) = svg::of(annotation) {
            let data = STANDARD.encode(svg);
            text += &format!("\n![Drawing](data:image/svg+xml;base64,{data})\n");
        }
    }
    text
}
