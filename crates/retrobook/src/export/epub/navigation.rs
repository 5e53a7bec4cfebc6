//! The table of contents, for EPUB 3 and as the NCX of EPUB 2.

use std::{collections::HashMap, fmt::Write};

use super::{
    package::Package,
    pages::{content_document, file_name},
};
use crate::export::{
    markup::Escaped,
    xhtml::{self, Place},
};

pub(super) fn nav(package: &Package<'_>) -> String {
    let (document, spine) = (package.document, package.spine);
    let list = if document.contents.is_empty() {
        // EPUB requires at least one entry.
        let (file, title) = (file_name(spine.start), Escaped(document.title()));
        format!("<ol><li><a href=\"{file}\">{title}</a></li></ol>\n")
    } else {
        xhtml::contents(&document.contents, |id| spine.address(Place::Anchor(id)))
    };
    let mut body = format!(
        "<nav epub:type=\"toc\" role=\"doc-toc\">\n{list}</nav>\n\
         <nav epub:type=\"landmarks\" hidden=\"hidden\"><ol>\n"
    );
    for landmark in package.landmarks() {
        let (kind, file, title) = (landmark.kind, file_name(landmark.file), landmark.title);
        let link = format_args!("<a epub:type=\"{kind}\" href=\"{file}\">{title}</a>");
        let _ = writeln!(body, "<li>{link}</li>");
    }
    body += "</ol></nav>\n";
    content_document(document.title(), package.language, None, &body)
}

pub(super) fn ncx(package: &Package<'_>) -> String {
    let (document, spine) = (package.document, package.spine);
    let entries = document.contents.iter();
    let levels = 1 + entries.clone().map(|entry| entry.depth).max().unwrap_or(0);
    let mut out = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<ncx xmlns="http://www.daisy.org/z3986/2005/ncx/" version="2005-1" xml:lang="{}">
<head>
<meta name="dtb:uid" content="{}"/>
<meta name="dtb:depth" content="{levels}"/>
<meta name="dtb:totalPageCount" content="0"/>
<meta name="dtb:maxPageNumber" content="0"/>
</head>
<docTitle><text>{}</text></docTitle>
<navMap>"#,
        package.language.tag,
        package.identifier,
        Escaped(document.title()),
    );
    let points = entries.map(|e| (e.depth, &*e.title, spine.address(Place::Anchor(e.target))));
    let whole = document.contents.is_empty();
    let whole = whole.then(|| (0, document.title(), file_name(spine.start)));
    // Entries that lead to one place must have one number.
    let (mut numbers, mut open) = (HashMap::new(), 0_usize);
    for (index, (depth, title, address)) in points.chain(whole).enumerate() {
        let next = numbers.len() + 1;
        let (number, title) = (
            *numbers.entry(address.clone()).or_insert(next),
            Escaped(title),
        );
        let closed = open.saturating_sub(depth);
        open = open - closed + 1;
        let _ = write!(
            out,
            "{}\n<navPoint id=\"point{index}\" playOrder=\"{number}\">\
             <navLabel><text>{title}</text></navLabel><content src=\"{address}\"/>",
            "</navPoint>".repeat(closed),
        );
    }
    out + &"</navPoint>".repeat(open) + "\n</navMap>\n</ncx>\n"
}
