//! The "Go To" menu: an HTML page of links that is not part of the text.

use alloc::{string::String, vec::Vec};

use crate::{
    Book, Html, Limits, Page, PageKind, Result,
    html::{Element, Event, collapse_spaces, escape, quote},
};

pub(crate) const MENU_NAME: &str = "menumark.html";

/// One line of the "Go To" menu.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuEntry {
    /// The text that the reader sees.
    pub label: String,
    /// Where it leads. [Resolve](Book::resolve) it from [`Book::menu_page`].
    pub href: String,
}

impl MenuEntry {
    /// An entry for [`Book::set_menu`].
    pub fn new(label: impl Into<String>, href: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            href: href.into(),
        }
    }
}

pub(crate) fn to_html(entries: &[MenuEntry]) -> String {
    let mut html = String::from("<HTML><HEAD>\n<TITLE>MenuMark</TITLE>\n</HEAD><BODY><P>");
    for MenuEntry { label, href } in entries {
        html.extend([
            "<A HREF=",
            &quote(href),
            " REL=\"toc\">",
            &escape(label),
            "</A><BR>",
        ]);
    }
    html + "</P></BODY></HTML>"
}

impl<'a> Book<'a> {
    /// The page that holds the "Go To" menu.
    pub fn menu_page(&self) -> Option<&Page<'a>> {
        self.info()
            .menu()
            .and_then(|name| self.page(name))
            .or_else(|| self.page(MENU_NAME))
            .filter(|page| page.kind() == PageKind::Html)
    }

    /// The entries of the "Go To" menu, which is the book's table of contents. Many books have none.
    ///
    /// # Errors
    ///
    /// If the menu's page cannot be read.
    pub fn menu(&self) -> Result<Vec<MenuEntry>> {
        let Some(page) = self.menu_page() else {
            return Ok(Vec::new());
        };
        from_html(&page.html()?, self.limits)
    }
}

pub(crate) fn from_html(html: &Html<'_>, limits: Limits) -> Result<Vec<MenuEntry>> {
    let mut budget = limits.budget();
    let mut entries: Vec<MenuEntry> = Vec::new();
    let mut in_link = false;
    for event in html.events() {
        match (event, entries.last_mut()) {
            (Event::Start(tag), _) if tag.element() == Element::Anchor => {
                let href = tag.attribute("href");
                in_link = href.is_some();
                budget.spend(2 * size_of::<MenuEntry>())?;
                entries.extend(href.map(|href| MenuEntry::new("", href)));
            }
            (Event::End(tag), _) if tag.element() == Element::Anchor => in_link = false,
            (Event::Text(text), Some(entry)) if in_link => entry.label.push_str(&text),
            _ => {}
        }
    }
    for entry in &mut entries {
        entry.label = collapse_spaces(&entry.label);
    }
    Ok(entries)
}
