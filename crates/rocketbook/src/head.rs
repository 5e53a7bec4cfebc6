//! What a source page says about its book, in the ways that rbmake reads.

use alloc::{borrow::Cow, string::String, vec::Vec};

use crate::{
    Html, MenuEntry,
    html::{Element, collapse_spaces},
};

/// The keys of the info page, with the names of the `<META>` tags that fill them.
const KEYS: [(&str, &[&str]); 6] = [
    ("AUTHOR", &["author", "dc.creator"]),
    ("PUB_NAME", &["publisher", "dc.publisher"]),
    ("ISBN", &["isbn"]),
    ("GENRE", &["genre"]),
    ("COPYRIGHT", &["copyright", "dc.rights"]),
    ("TITLE_LANGUAGE", &["language", "dc.language"]),
];

/// The pairs for the info page.
pub(crate) fn info(source: &str) -> Vec<(&'static str, String)> {
    let html = Html::from(source);
    let value = |names| {
        metas(&html, names)
            .map(|content| collapse_spaces(&content))
            .find(|value| !value.is_empty())
    };
    let title = title(source).map(|title| ("TITLE", title));
    let others = KEYS
        .into_iter()
        .filter_map(|(key, names)| Some((key, value(names)?)));
    title.into_iter().chain(others).collect()
}

/// The entries that a page asks for with `<META NAME="rocket-menu" CONTENT="label=href">`.
pub(crate) fn menu(source: &str) -> Vec<MenuEntry> {
    let entry = |content: Cow<'_, str>| {
        let (label, href) = content.rsplit_once('=')?;
        Some(MenuEntry::new(label, href))
    };
    metas(&Html::from(source), &["rocket-menu"])
        .filter_map(entry)
        .collect()
}

/// What to call a page in the menu: its first heading, or else its title.
pub(crate) fn label(source: &str) -> Option<String> {
    text_of(source, |element| matches!(element, Element::Heading(_))).or_else(|| title(source))
}

fn title(source: &str) -> Option<String> {
    text_of(source, |element| element == Element::Title)
}

/// The content of each `<META>` tag that has one of these names.
fn metas<'h>(html: &'h Html<'_>, names: &[&str]) -> impl Iterator<Item = Cow<'h, str>> {
    let is_wanted = |name: Cow<'_, str>| names.iter().any(|it| name.eq_ignore_ascii_case(it));
    html.tags()
        .take_while(|tag| !tag.element().is_block())
        .filter(|tag| tag.element() == Element::Meta)
        .filter(move |tag| tag.attribute("name").is_some_and(is_wanted))
        .filter_map(|tag| tag.attribute("content"))
}

/// The words of the first element that is `wanted`.
fn text_of(source: &str, wanted: fn(Element) -> bool) -> Option<String> {
    let html = Html::from(source);
    let mut tags = html.tags();
    let start = tags.find(|tag| wanted(tag.element()) && !tag.is_closing())?;
    let end = tags.find(|tag| tag.element() == start.element())?;
    let inside = Html::from(&source[start.span().end..end.span().start]);
    Some(collapse_spaces(&inside.text())).filter(|text| !text.is_empty())
}
