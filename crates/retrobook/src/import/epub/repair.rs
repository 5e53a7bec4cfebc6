//! Makes a package document fit for `rbook`, which takes only well-formed XML in an archive.

use std::io::{self, Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::import::html::{Tag, Token, xml_tokens};

pub(crate) const CONTAINER: &str = "META-INF/container.xml";

/// An archive of `opf` and nothing else, since `rbook` would inflate a book without a limit.
pub(super) fn archive_of(opf: &str) -> io::Result<Cursor<Vec<u8>>> {
    let container = r#"<container><rootfiles><rootfile full-path="package.opf"
        media-type="application/oebps-package+xml"/></rootfiles></container>"#;
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [(CONTAINER, container), ("package.opf", &well_formed(opf))] {
        archive.start_file(name, stored)?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish()?)
}

/// Writes the elements that matter anew, each in its place, however they were spelled or closed.
fn well_formed(opf: &str) -> String {
    let [mut package, mut metadata, mut manifest, mut spine] = [const { String::new() }; 4];
    // The piece of metadata that is being read, with its text so far.
    let mut open: Option<(Tag, String)> = None;
    for token in xml_tokens(opf) {
        let ends = |(tag, _): &mut (Tag, String)| match &token {
            Token::Start(next) => is_metadata(next) || matches!(&*next.name, "meta" | "item"),
            Token::End(name) => *name == tag.name,
            Token::Text(_) => false,
        };
        if let Some((tag, text)) = open.take_if(ends) {
            let prefix = if tag.name == "meta" { "" } else { "dc:" };
            let (name, attributes, text) = (&tag.name, attributes(&tag), escaped(&text));
            metadata += &format!("<{prefix}{name}{attributes}>{text}</{prefix}{name}>");
        }
        match (token, &mut open) {
            (Token::Text(more), Some((_, text))) => *text += &more,
            (Token::Start(_), Some((_, text))) => text.push(' '),
            (Token::Start(tag), None) => match &*tag.name {
                "package" => package = attributes(&tag),
                "item" => manifest += &format!("<item{}/>", attributes(&tag)),
                "itemref" => spine += &format!("<itemref{}/>", attributes(&tag)),
                // It has metadata of its own.
                "collection" => break,
                _ if is_metadata(&tag) => open = Some((tag, String::new())),
                _ => {}
            },
            _ => {}
        }
    }
    format!(
        "<package version=\"3.0\"{package}><metadata>{metadata}</metadata>\
         <manifest>{manifest}</manifest><spine>{spine}</spine></package>"
    )
}

fn is_metadata(tag: &Tag) -> bool {
    match &*tag.name {
        "creator" | "date" | "description" | "identifier" | "language" | "publisher" | "rights"
        | "subject" | "title" => true,
        name => name == "meta" && tag.get("refines").is_some(),
    }
}

fn attributes(tag: &Tag) -> String {
    let names: &[&str] = match &*tag.name {
        "package" => &["unique-identifier"],
        "item" => &["id", "href", "media-type", "properties"],
        "itemref" => &["idref"],
        // Without an id it cannot be refined in turn, which `rbook` would follow by recursion.
        "meta" => &["refines", "property", "scheme"],
        _ => &["id", "opf:event", "opf:role", "opf:scheme"],
    };
    let written = names.iter().filter_map(|name| {
        let value = tag.get(name).or(tag.get(name.trim_start_matches("opf:")))?;
        Some(format!(" {name}=\"{}\"", escaped(value)))
    });
    written.collect()
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;");
    text.replace('<', "&lt;").replace('"', "&quot;")
}
