//! The YAML block that may open a Markdown file, as far as it holds plain values and lists of them.

use crate::model::{Metadata, language_tag};

/// What the front matter says, and the text after it.
pub(super) fn split(markdown: &str) -> (Metadata, &str) {
    let Some((fields, text)) = fields(markdown) else {
        return (Metadata::default(), markdown);
    };
    let get = |keys: &[&str], between: &str| {
        let is_wanted = |key: &str| keys.iter().any(|known| known.eq_ignore_ascii_case(key));
        let (_, values) = fields.iter().find(|(key, _)| is_wanted(key))?;
        Some(values.join(between)).filter(|value| !value.is_empty())
    };
    let metadata = Metadata {
        title: get(&["title"], " "),
        author: get(&["author", "authors"], " & "),
        publisher: get(&["publisher"], " "),
        rights: get(&["rights", "copyright"], " "),
        identifier: get(&["identifier", "isbn"], " "),
        language: get(&["lang", "language"], " ").and_then(|tag| language_tag(&tag)),
        subject: get(&["subject"], ", "),
        description: get(&["description", "abstract"], " "),
        date: get(&["date"], " "),
    };
    (metadata, text)
}

type Field<'a> = (&'a str, Vec<String>);

/// Gives `None` unless every line looks like YAML, since a text may also start with a rule.
fn fields(markdown: &str) -> Option<(Vec<Field<'_>>, &str)> {
    let (first, mut rest) = markdown.split_once('\n')?;
    if first.trim_end() != "---" || rest.starts_with('\n') {
        return None;
    }
    let mut fields: Vec<Field<'_>> = Vec::new();
    while !rest.is_empty() {
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        rest = after;
        match line.trim_end() {
            "---" | "..." => return (!fields.is_empty()).then_some((fields, rest)),
            line if line.is_empty() || line.trim_start().starts_with('#') => {}
            line if line.starts_with([' ', '\t', '-']) => {
                let item = line.trim_start().trim_start_matches("- ");
                let value = match key_and_value(item) {
                    Some(("name" | "text", value)) => value,
                    Some(_) => "",
                    None => item,
                };
                fields.last_mut()?.1.extend(scalar(value));
            }
            line => {
                let (key, value) = key_and_value(line)?;
                let values = match value.strip_prefix('[').and_then(|v| v.strip_suffix(']')) {
                    Some(list) => items(list).filter_map(scalar).collect(),
                    None => scalar(value).into_iter().collect(),
                };
                fields.push((key, values));
            }
        }
    }
    None
}

fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let is_key = !key.contains([' ', '"']) && (value.is_empty() || value.starts_with(' '));
    is_key.then_some((key, value.trim()))
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    list.split(move |c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    })
}

fn scalar(value: &str) -> Option<String> {
    let value = value.trim();
    let within = |quote| Some(value.strip_prefix(quote)?.rsplit_once(quote)?.0);
    match (within('"'), within('\'')) {
        (Some(text), _) => Some(text.replace("\\\"", "\"").replace("\\\\", "\\")),
        (_, Some(text)) => Some(text.replace("''", "'")),
        _ if matches!(value, "" | "|" | "|-" | ">" | ">-") => None,
        _ => value.split(" #").next().map(str::to_owned),
    }
}
