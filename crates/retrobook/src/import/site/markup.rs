//! A file of HTML or XML as text: decoded, and with the entities that it declares put in.

use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8};

use crate::{
    Error, Result,
    compose::Composer,
    files::{Sources, is_utf8, tidy, unicode_form},
};

/// The most bytes that the entities of one file may add.
const MOST_EXPANSION: usize = 16 << 20;

pub(crate) fn markup_text(
    path: &str,
    sources: &mut Sources<'_>,
    out: &mut Composer,
) -> Result<String> {
    let bytes = sources.content(path)?;
    out.spend_source(&bytes)?;
    // The text is copied again as it is tokenized.
    out.spend_text(bytes.len())?;
    let text = if sources.options.encoding.is_none() && is_flawed_utf8(&bytes) {
        sources.warn(
            path,
            "holds a few bytes that are not UTF-8, which became U+FFFD",
        );
        tidy(&String::from_utf8_lossy(&bytes)).into_owned()
    } else {
        sources
            .decode(path, &bytes, declared(&bytes))?
            .0
            .into_owned()
    };
    drop(bytes);
    let Some((subset, rest)) = internal_subset(&text) else {
        return Ok(text);
    };
    let expanded = with_entities(subset, rest).ok_or_else(|| {
        let most = MOST_EXPANSION >> 20;
        Error::Refused(format!("{path}: its entities expand past the limit of {most} MiB").into())
    })?;
    out.spend_text(expanded.len())?;
    Ok(expanded)
}

/// Whether a few stray bytes are all that keeps `bytes` from being UTF-8.
fn is_flawed_utf8(bytes: &[u8]) -> bool {
    if is_utf8(bytes) || unicode_form(bytes).is_some_and(|form| form != UTF_8) {
        return false;
    }
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound > 4 * stray
}

/// What an XML declaration or a `<meta>` near the start says.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]).to_ascii_lowercase();
    let is_label = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let mut labels = ["encoding=", "charset="].into_iter().filter_map(|key| {
        let value = start
            .split_once(key)?
            .1
            .trim_start_matches(['"', '\'', ' ']);
        Encoding::for_label_no_replacement(value.split(|c| !is_label(c)).next()?.as_bytes())
    });
    // The declaration could not have been read if it were in UTF-16.
    labels.find(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

/// The declarations in the brackets of a `<!DOCTYPE>`, and what follows it.
fn internal_subset(text: &str) -> Option<(&str, &str)> {
    let (prolog, doctype) = text.split_once("<!DOCTYPE")?;
    let bracket = doctype.find(['[', '>'])?;
    let is_first = prolog.trim().is_empty() || prolog.trim_start().starts_with('<');
    let subset = doctype[bracket..].strip_prefix('[').filter(|_| is_first)?;
    subset.match_indices(']').find_map(|(end, _)| {
        let rest = subset[end + 1..].trim_start().strip_prefix('>')?;
        Some((&subset[..end], rest))
    })
}

/// Gives `None` if they add too much. An entity that names a file is left as it is written.
fn with_entities(subset: &str, text: &str) -> Option<String> {
    let (mut entities, mut room) = (HashMap::new(), MOST_EXPANSION);
    for (name, value) in subset.split("<!ENTITY").skip(1).filter_map(entity) {
        let value = expand(value, &entities, &mut room)?;
        entities.entry(name).or_insert(value);
    }
    expand(text, &entities, &mut room)
}

fn entity(declaration: &str) -> Option<(&str, &str)> {
    let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some((name, rest[1..].split_once(quote)?.0))
}

fn expand(text: &str, entities: &HashMap<&str, String>, room: &mut usize) -> Option<String> {
    let mut pieces = text.split('&');
    let mut expanded = String::from(pieces.next()?);
    for piece in pieces {
        let reference = piece.split_once(';');
        match reference.and_then(|(name, rest)| Some((entities.get(name)?, rest))) {
            Some((value, rest)) => {
                *room = room.checked_sub(value.len())?;
                expanded.extend([value, rest]);
            }
            None => expanded.extend(["&", piece]),
        }
    }
    Some(expanded)
}
