//! The "Go To" menu: an HTML page of links that is not part of the text.

use alloc::{string::String, vec::Vec};

use crate::{
    Book, Page, PageKind, Result,
    html::{Element, Event, collapse_spaces},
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

impl<'a> Book<'a> {
    /// The page that holds the "Go To" menu.
    pub fn menu_page(&self) -> Option<&Page<'a>> {
        (self.info().menu().and_then(|name| self.page(name)))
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
        let mut budget = self.limits.budget();
        let mut entries: Vec<MenuEntry> = Vec::new();
        let mut in_link = false;
        for event in page.html()?.events() {
            match (event, entries.last_mut()) {
                (Event::Start(tag), _) if tag.element() == Element::Anchor => {
                    let href = tag.attribute("href");
                    in_link = href.is_some();
                    budget.spend(2 * size_of::<MenuEntry>())?;
                    entries.extend(href.map(|href| MenuEntry {
                        label: String::new(),
                        href: href.into_owned(),
                    }));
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
}
