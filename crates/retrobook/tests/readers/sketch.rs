//! Sources in memory, and documents in a notation that fits an assertion.

use std::{
    collections::BTreeMap,
    io::{Cursor, Write},
};

use retrobook::{
    ReadOptions, Result, Source,
    model::{AnchorId, Block, Document, Inline, Length, Link, Marker, Paragraph, Role, Script},
};
use zip::{ZipWriter, write::SimpleFileOptions};

pub(crate) type Tree = BTreeMap<String, Vec<u8>>;

pub(crate) fn tree(files: &[(&str, &str)]) -> Tree {
    let file = |&(path, text): &(&str, &str)| (path.to_owned(), text.as_bytes().to_vec());
    files.iter().map(file).collect()
}

pub(crate) fn png(width: u32) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let pixels = image::GrayImage::new(width, 1);
    pixels.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

pub(crate) fn zipped(files: &Tree) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in files {
        archive
            .start_file(path, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn try_read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Document> {
    Ok(Source::bytes(name, bytes.as_ref(), ReadOptions::default())?
        .read()?
        .0)
}

pub(crate) fn read(name: &str, bytes: impl AsRef<[u8]>) -> Document {
    try_read(name, bytes).unwrap()
}

pub(crate) fn read_among(path: &str, files: Tree) -> Document {
    let source = Source::file(path, files, ReadOptions::default()).unwrap();
    source.read().unwrap().0
}

pub(crate) fn read_folder(files: Tree) -> Document {
    Source::folder("folder", files, ReadOptions::default())
        .read()
        .unwrap()
        .0
}

pub(crate) fn page(html: &str) -> String {
    sketch(&read("page.html", html))
}

pub(crate) fn losses(document: &Document) -> String {
    let each: Vec<String> = document.losses.iter().map(ToString::to_string).collect();
    each.join("; ")
}

/// Each entry with dots for its depth, and the text that it leads to.
pub(crate) fn contents(document: &Document) -> Vec<String> {
    let entries = document.contents.iter();
    let lines = entries.map(|entry| {
        let (dots, target) = (".".repeat(entry.depth), text_at(document, entry.target));
        format!("{dots}{}>{target}", entry.title)
    });
    lines.collect()
}

fn text_at(document: &Document, anchor: AnchorId) -> String {
    let mut found = String::from("?");
    for block in document.sections.iter().flat_map(|section| &section.blocks) {
        block.for_each_paragraph(&mut |paragraph| {
            if paragraph.inlines.contains(&Inline::Anchor(anchor)) {
                found = paragraph.text();
            }
        });
    }
    found
}

/// Sections are parted by `||` and blocks by `|`. A note stands in `^(...)` where it is referred to.
pub(crate) fn sketch(document: &Document) -> String {
    let sections = document.sections.iter();
    let each: Vec<String> = sections.map(|s| blocks(document, &s.blocks)).collect();
    each.join(" || ")
}

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

fn blocks(document: &Document, body: &[Block]) -> String {
    let each = body.iter().map(|block| match block {
        Block::Paragraph(p) => paragraph(document, p),
        Block::Rule(_) => "---".into(),
        Block::PageBreak => "PAGE".into(),
        Block::Group(_, body) => format!("quote({})", blocks(document, body)),
        Block::List(list) => {
            let items = joined(list.items.iter().map(|item| blocks(document, item)), "; ");
            match list.marker {
                Marker::Bullet => format!("list({items})"),
                marker => format!("{marker:?}{}({items})", list.start),
            }
        }
        Block::Table(table) => {
            let rows = table.rows.iter();
            let rows =
                rows.map(|row| joined(row.iter().map(|c| blocks(document, &c.blocks)), ", "));
            format!("table({})", joined(rows, "; "))
        }
        _ => unreachable!(),
    });
    joined(each, " | ")
}

fn paragraph(document: &Document, paragraph: &Paragraph) -> String {
    let mut text = match paragraph.role {
        Role::Heading(level) => "#".repeat(level.into()) + " ",
        Role::Preformatted => "pre ".into(),
        _ => String::new(),
    };
    let layout = paragraph.layout;
    let named = |name, length: Option<Length>| length.map(|length| format!("{{{name} {length}}}"));
    text.extend(layout.align.map(|align| format!("{{{align}}}")));
    text.extend(named("above", layout.space_above));
    text.extend(named("left", layout.left));
    text.extend(named("indent", layout.indent));
    text.extend(
        paragraph
            .inlines
            .iter()
            .map(|piece| inline(document, piece)),
    );
    text
}

fn inline(document: &Document, inline: &Inline) -> String {
    let mut text = inline.text().replace('\n', "/");
    match inline {
        Inline::Image(shown) => text = format!("<{}>", document.image(shown.image).unwrap().name),
        Inline::Text(run) => {
            let style = run.style;
            for (is_on, mark) in [
                (style.italic, "_"),
                (style.bold, "*"),
                (style.strike, "~"),
                (style.small_caps, "="),
                (style.script == Some(Script::Super), "'"),
                (style.family.is_some(), "`"),
                (style.size > 0, "+"),
                (style.size < 0, "-"),
            ] {
                if is_on {
                    text = format!("{mark}{text}{mark}");
                }
            }
        }
        _ => {}
    }
    match inline.link() {
        Some(Link::Url(url)) => format!("[{text}>{}]", url.as_str()),
        Some(&Link::Anchor(id)) => format!("[{text}>{}]", text_at(document, id)),
        Some(&Link::Note(id)) => {
            let note = document.notes.iter().find(|note| note.anchor == id);
            format!("{text}^({})", blocks(document, &note.unwrap().blocks))
        }
        _ => text,
    }
}
