//! What must hold for any document in the modern outputs.

use std::collections::HashSet;

use retrobook::{Output, model::Document};

/// The page is well nested, its links all land, and nothing in it can run.
pub fn check(document: &Document, input_len: usize) {
    // Compressing is slow, and an EPUB shares its markup with the page, so few inputs try it.
    if input_len.is_multiple_of(16) {
        document.export(Output::Epub, std::io::sink()).unwrap();
    }
    for output in [Output::Html, Output::Markdown, Output::Text] {
        let mut bytes = Vec::new();
        if document.export(output, &mut bytes).is_ok() {
            let text = String::from_utf8(bytes).unwrap();
            assert!(!text.contains(|c: char| c.is_control() && c != '\n' && c != '\t'));
            if output == Output::Html {
                check_page(&text);
            }
        }
    }
}

fn check_page(html: &str) {
    let (_, body) = html.split_once("</head>").unwrap();
    let (mut open, mut ids, mut targets) = (vec!["html"], HashSet::new(), Vec::new());
    for piece in body.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap();
        assert!(!text.contains('>'));
        let name = tag.split(' ').next().unwrap();
        match name.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name)),
            None if tag.ends_with('/') => {}
            None => open.push(name),
        }
        assert_ne!(name, "script");
        let parts: Vec<&str> = tag.split('"').collect();
        for pair in parts.chunks_exact(2) {
            match (pair[0].rsplit(' ').next().unwrap(), pair[1]) {
                ("id=", id) => assert!(ids.insert(id)),
                ("href=", href) if href.starts_with('#') => targets.push(&href[1..]),
                ("href=", href) => assert!(!href.starts_with("javascript")),
                (attribute, _) => assert!(!attribute.starts_with("on")),
            }
        }
    }
    assert!(open.is_empty());
    assert!(targets.iter().all(|target| ids.contains(target)));
}
