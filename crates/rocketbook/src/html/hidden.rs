//! Elements that a browser would not show. The device knows no way to hide one.

use alloc::string::String;

use super::{Html, Tag, balance};

pub(super) fn is_hidden(tag: &Tag<'_>) -> bool {
    let hides = |declaration: &str| {
        let (property, value) = declaration.split_once(':').unwrap_or_default();
        let value = value.split('!').next().unwrap_or_default();
        matches!(
            (property.trim(), value.trim()),
            ("display", "none") | ("visibility", "hidden")
        )
    };
    tag.is("template")
        || tag.raw_attribute("hidden").is_some()
        || tag
            .attribute("style")
            .is_some_and(|style| style.to_ascii_lowercase().split(';').any(hides))
}

/// The page, balanced and without its hidden elements.
pub(super) fn shown(html: &Html<'_>) -> String {
    let source = html.decode();
    let source = balance(&source);
    let html = Html::from(&*source);
    let mut tags = html.tags();
    let (mut out, mut copied) = (String::new(), 0);
    while let Some(start) = tags.find(|tag| !tag.is_closing() && is_hidden(tag)) {
        out.push_str(&source[copied..start.span().start]);
        copied = start.span().end;
        let (name, mut depth) = (start.name(), usize::from(start.has_content()));
        while depth > 0
            && let Some(tag) = tags.find(|tag| tag.is(&name) && tag.has_content())
        {
            depth = if tag.is_closing() {
                depth - 1
            } else {
                depth + 1
            };
            copied = tag.span().end;
        }
    }
    out + &source[copied..]
}
