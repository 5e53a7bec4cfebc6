//! The parts of a book that was unpacked: `text.pml`, a file for each note, and the images.

use std::collections::HashSet;

use bytes_util::{palm, text};
use encoding_rs::Encoding;
use ereader_pdb::{
    Book, Form, Image, NoteKind,
    pml::{self, Event, Events, LinkKind},
};
use serde_json::{Value, json};

use super::draft::Draft;
use crate::{
    Result,
    book::ereader::{TEXT, note_file, note_of},
    encoding::guess_encoding,
    files::{Sources, extension, folder_of, unicode_form},
    model::ImageKind,
    pack::{
        manifest::{self, Manifest},
        names::safe,
    },
};

/// The manifest of `book`.
pub(in crate::pack) fn facts(book: &Book<'_>, files: &[(String, String)]) -> Value {
    let stored = book.metadata();
    json!({
        "title": book.title(),
        "author": stored.author,
        "copyright": stored.copyright,
        "publisher": stored.publisher,
        "isbn": stored.isbn,
        "encoding": book.encoding().name(),
        "makebook": book.form() == Form::MakeBook,
        "created": book.created(),
        "files": manifest::file_list(files),
    })
}

/// The path of the text, and the book. Gives `None` unless the source is such a folder, or its text.
pub(super) fn draft(sources: &mut Sources<'_>) -> Result<Option<(String, Draft)>> {
    let folder = sources.main().map_or("", folder_of);
    let path = sources.find(&format!("{folder}/{TEXT}"));
    let Some(path) = path.filter(|path| sources.main().is_none_or(|main| main == path)) else {
        return Ok(None);
    };
    let manifest = Manifest::read(folder, sources)?;
    let mut files = sources.list(folder)?;
    let has_notes = files.iter().any(|file| note_of(file).is_some());
    let is_other_source = |file: &String| {
        extension(file) == "pml" && !file.eq_ignore_ascii_case(TEXT) && note_of(file).is_none()
    };
    let is_bare_folder = sources.main().is_none() && !files.iter().any(is_other_source);
    if manifest.is_empty() && !has_notes && !is_bare_folder {
        return Ok(None);
    }

    let bytes = sources.bytes(&path)?;
    let stated = manifest.encoding()?.filter(|it| it.is_ascii_compatible());
    let known = sources.options.web_encoding()?.or(stated);
    let found = known.unwrap_or_else(|| guess_encoding(&bytes));
    let text = decode(&bytes, found);
    // Without these signs the file may be a source that its author called so, with notes in it.
    let may_be_source = manifest.is_empty() && !has_notes;
    let mut draft = Draft::of(match may_be_source && pml::Source::parse(&text).is_ok() {
        true => text,
        false => without_elements(&text),
    });
    draft.encoding =
        stated.or((unicode_form(&bytes).is_none() && !bytes.is_ascii()).then_some(found));

    let mut parts = manifest.files()?;
    parts.extend(named_parts(&draft.source).map(|part| (safe(&part), part)));
    files.retain(|file| note_of(file).is_some() || extension(file) == "png");
    parts.extend(files.into_iter().map(|file| (file.clone(), file)));
    let (mut paths, mut names) = (HashSet::from([path.clone()]), HashSet::new());
    for (file, part) in parts {
        let file = sources.find(&format!("{folder}/{file}"));
        let Some(file) = file.filter(|file| paths.insert(file.clone())) else {
            continue;
        };
        if !names.insert(part.clone()) {
            sources.warn(
                &file,
                format_args!("left out, as a second part named {part:?}"),
            );
            continue;
        }
        let data = sources.bytes(&file)?;
        if let Some((kind, id)) = note_of(&part) {
            let (id, body) = (
                pml::escape_value(id),
                without_elements(&decode(&data, found)),
            );
            draft.source += &format!("<{kind} id=\"{id}\">\n{body}</{kind}>\n");
        } else if is_storable(&part, &data) {
            draft.images.push((part, data));
        }
    }

    let fact = |key| manifest.get(key, manifest::text);
    let metadata = &mut draft.metadata;
    (metadata.title, metadata.author) = (fact("title")?, fact("author")?);
    (metadata.copyright, metadata.publisher) = (fact("copyright")?, fact("publisher")?);
    metadata.isbn = fact("isbn")?;
    let created = manifest.get("created", manifest::number)?;
    draft.created = created
        .filter(|&date| palm::Timestamp::from_unix(date).is_some())
        .unwrap_or(0);
    if manifest.get("makebook", Value::as_bool)? == Some(true) && !has_notes {
        draft.form = Form::MakeBook;
    }
    Ok(Some((path, draft)))
}

/// A part is in the book's code page, unless an editor has saved it as Unicode.
fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    match unicode_form(bytes) {
        Some(unicode) => text::decode(bytes, unicode).into_owned(),
        None => palm::decode(bytes, encoding).into_owned(),
    }
}

/// Keeps text that looks like the element of a note from being taken for one.
fn without_elements(pml: &str) -> String {
    let mut pml = pml.to_owned();
    for kind in [NoteKind::Footnote, NoteKind::Sidebar] {
        for name in [format!("{kind}"), format!("/{kind}")] {
            pml = pml.replace(&format!("<{name}"), &format!("\\a060{name}"));
        }
    }
    pml
}

/// The notes and images that the text names. They give an order, and names that a file could not have.
fn named_parts(pml: &str) -> impl Iterator<Item = String> {
    Events::new(pml).filter_map(|(event, _)| match event {
        Event::Image(name) => Some(name.into_owned()),
        Event::LinkStart {
            kind: LinkKind::Note(kind),
            target,
        } => Some(note_file(kind, &target)),
        _ => None,
    })
}

/// Whether the file can have come out of a book. Any other is left to be fitted.
fn is_storable(name: &str, file: &[u8]) -> bool {
    const LONGEST_NAME: usize = 32;
    const END: &[u8] = b"IEND\xAE\x42\x60\x82";
    ImageKind::of(file) == Some(ImageKind::Png)
        && file.len() <= Image::MAX_LEN
        && file.windows(END.len()).rev().any(|end| end == END)
        && (1..=LONGEST_NAME).contains(&name.chars().count())
}
