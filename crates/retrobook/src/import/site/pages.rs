//! The reading of one page among others.

use std::{collections::HashSet, mem};

use super::{
    address::{anchor, is_remote, locate, split},
    images::{Images, source},
    sheets::Sheets,
};
use crate::{
    Result,
    compose::Composer,
    files::{Sources, extension},
    import::html::{self, Dialect, Head, Syntax, Tag},
    model::{ImageId, Link, LossKind},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    Html,
    Markdown,
}

impl Markup {
    pub(crate) fn of(path: &str) -> Option<Self> {
        match &*extension(path) {
            "htm" | "html" | "shtml" | "xht" | "xhtml" => Some(Self::Html),
            "markdown" | "md" => Some(Self::Markdown),
            _ => None,
        }
    }
}

/// What the pages of one book share.
pub(crate) struct Site<'s, 'a> {
    pub(crate) sources: &'s mut Sources<'a>,
    images: Images,
    sheets: Sheets,
    /// The pages that have been read or are waiting to be.
    known: HashSet<String>,
    /// The pages that links have led to since this was last emptied.
    pub(crate) found: Vec<String>,
    /// The pages that held only notes or a table of contents, which writers place by themselves.
    pub(crate) emptied: HashSet<String>,
}

impl<'s, 'a> Site<'s, 'a> {
    pub(crate) fn new(sources: &'s mut Sources<'a>) -> Self {
        Self {
            sources,
            images: Images::default(),
            sheets: Sheets::default(),
            emptied: HashSet::new(),
            known: HashSet::new(),
            found: Vec::new(),
        }
    }

    /// Takes a file to be a page, and tells whether that is new.
    pub(crate) fn claim(&mut self, path: &str) -> bool {
        self.known.insert(path.to_owned())
    }

    pub(crate) fn image(
        &mut self,
        base: &str,
        src: &str,
        out: &mut Composer,
    ) -> Result<Option<ImageId>> {
        self.images.get(base, src, self.sources, out)
    }

    /// Makes a section of the page at `path`, and gives what it says about itself.
    pub(crate) fn read(
        &mut self,
        path: &str,
        page: &str,
        syntax: Syntax,
        out: &mut Composer,
    ) -> Result<Head> {
        // Links between folders on a disk can make a few files into countless pages.
        out.spend(16 << 10)?;
        let mut head = Head::of(page, syntax);
        let styles = mem::take(&mut head.styles);
        let sheets = self.sheets.of_page(path, styles, self.sources, out)?;
        out.anchor(path)?;
        let site = &mut *self;
        let notes = html::import_styled(page, syntax, &sheets, &mut Within { site, path }, out)?;
        out.end_paragraph()?;
        // The anchors of a page that shows nothing pass on to the next.
        if out.block_count() > 0 {
            out.end_section(path)?;
        } else if notes > 0 {
            self.emptied.insert(path.to_owned());
        }
        Ok(head)
    }

    /// Adds a line to the contents. If its fragment is not in its page, it leads to the top of that.
    pub(crate) fn list(
        &mut self,
        (title, depth): (&str, usize),
        page: &str,
        href: &str,
        out: &mut Composer,
    ) -> Result<()> {
        if self.emptied.contains(page) {
            return Ok(());
        }
        let exact = anchor(page, &split(href).1);
        let id = out.anchor_id(&exact)?;
        out.contents_entry(title, depth, if out.is_placed(id) { &exact } else { page })
    }

    /// The page that `href` means. As on a web server, it may name a folder or lack an extension.
    pub(crate) fn page(&mut self, base: &str, href: &str) -> Option<String> {
        const ENDINGS: [&str; 6] = [
            ".html",
            ".md",
            "/index.html",
            "/index.htm",
            "/index.md",
            "/README.md",
        ];
        let mut guesses = ENDINGS.iter().map(|end| format!("{}{end}", split(href).0));
        let path = locate(base, href, self.sources)
            .or_else(|| guesses.find_map(|guess| locate(base, &guess, self.sources)))?;
        if Markup::of(&path).is_some() && self.claim(&path) {
            self.found.push(path.clone());
        }
        self.known.contains(&path).then_some(path)
    }
}

/// The page that is being read, against which its addresses are resolved.
struct Within<'p, 's, 'a> {
    site: &'p mut Site<'s, 'a>,
    path: &'p str,
}

impl Dialect for Within<'_, '_, '_> {
    fn link(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<Link>> {
        let Some(href) = tag.get("href") else {
            return Ok(None);
        };
        if is_remote(href) {
            let scheme = if href.starts_with("//") { "https:" } else { "" };
            return Ok(out.url(&format!("{scheme}{href}")));
        }
        match self.site.page(self.path, href) {
            Some(page) if page == self.path => out.link_to(&self.anchor(&split(href).1)),
            // A browser opens the page even if the fragment is not in it.
            Some(page) => out.link_to_or(&anchor(&page, &split(href).1), &page),
            None => {
                let example = format_args!("{href:?} is no page of the book");
                out.lose(LossKind::Link, example);
                Ok(None)
            }
        }
    }

    fn load_image(&mut self, tag: &Tag, out: &mut Composer) -> Result<Option<ImageId>> {
        let src = source(tag).unwrap_or_default();
        self.site.image(self.path, src, out)
    }

    fn anchor(&self, name: &str) -> String {
        anchor(self.path, name)
    }

    fn is_page_break(&self, tag: &Tag) -> bool {
        // These are how the sources of Rocket and Mobipocket books mark one.
        let has = |name| tag.get(name).is_some();
        let is_bare = !["noshade", "color", "width"].into_iter().any(has);
        match &*tag.name {
            "hr" => has("new-page") || (tag.get("size") == Some("0") && is_bare),
            name => matches!(name, "mbp:pagebreak" | "pagebreak"),
        }
    }
}
