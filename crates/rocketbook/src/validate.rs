//! The deep check of a book.

use alloc::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    string::String,
    vec::Vec,
};

use bytes_util::{Budget, LimitExceeded, Severity};

use crate::{
    Book, Damage, Error, Fault, Html, Link, Page, PageKind, Place, Problem, Result, Warning,
    href::percent_decode,
    html::Element,
    index::{HtmlIndex, KeyIndex, LINE_COST, Targets},
    png,
};

/// A small file can hold millions of faults. After this many, only each page's first error is kept.
const MAX_PROBLEMS: usize = 100_000;

impl Book<'_> {
    /// Inflates every page and reports every problem, those of [`warnings`](Self::warnings) too.
    ///
    /// It checks lengths and checksums, the root and the menu, links and images, the offsets in the
    /// indexes, and whether the device knows each tag and kind of image.
    pub fn validate(&self) -> Vec<Problem> {
        let mut check = Check {
            book: self,
            problems: Vec::new(),
            failed: BTreeSet::new(),
            budget: self.limits.budget(),
            anchors: BTreeMap::new(),
            fragments: Vec::new(),
        };
        check.outline();

        let root = self.root();
        let mut indexes: BTreeMap<usize, Vec<&Page<'_>>> = BTreeMap::new();
        for index in self.pages() {
            match (index.kind(), self.indexed_page(index)) {
                (_, Some(page)) => indexes.entry(page.index()).or_default().push(index),
                (PageKind::HtmlIndex | PageKind::KeyIndex, None) => {
                    check.report(index, None, Fault::StrayIndex);
                    // The dictionary takes such keys to be the root's.
                    match root.filter(|_| index.kind() == PageKind::KeyIndex) {
                        Some(root) => indexes.entry(root.index()).or_default().push(index),
                        None => drop(check.read(index)),
                    }
                }
                _ => {}
            }
        }
        for page in self.pages() {
            match page.kind() {
                PageKind::Html => {
                    check.html(page, &indexes.remove(&page.index()).unwrap_or_default())
                }
                PageKind::HtmlIndex | PageKind::KeyIndex => {}
                PageKind::Image => check.image(page),
                _ => drop(check.read(page)),
            }
        }
        check.fragments();
        check.problems
    }
}

/// A link whose anchor can be looked for only once every page has been read.
struct Fragment<'b> {
    from: &'b Page<'b>,
    offset: usize,
    href: String,
    to: usize,
    anchor: String,
}

struct Check<'b> {
    book: &'b Book<'b>,
    problems: Vec<Problem>,
    /// The pages that have an error.
    failed: BTreeSet<usize>,
    /// For what is kept from one page to the next.
    budget: Budget,
    /// By page, for those that could be read.
    anchors: BTreeMap<usize, BTreeSet<String>>,
    fragments: Vec<Fragment<'b>>,
}

impl<'b> Check<'b> {
    fn push(&mut self, place: Place, fault: Fault) {
        self.problems
            .push(Problem::new(fault.severity(), place, fault));
    }

    fn report(&mut self, page: &Page<'_>, offset: Option<usize>, fault: Fault) {
        let first_error = fault.severity() == Severity::Error && self.failed.insert(page.index());
        if self.problems.len() == MAX_PROBLEMS {
            self.push(Place::Book, Fault::TooManyProblems);
        }
        if self.problems.len() < MAX_PROBLEMS || first_error {
            let name = page.name().into();
            self.push(Place::Page { name, offset }, fault);
        }
    }

    /// Reports the error, if there is one.
    fn unwrap<T>(&mut self, page: &Page<'_>, result: Result<T>) -> Option<T> {
        let fault = match result {
            Ok(value) => return Some(value),
            Err(Error::Damaged { damage, .. }) => Fault::Damaged(damage),
            Err(Error::Limit(limit)) => Fault::Limit(limit),
            Err(Error::BadIndex { line, expected }) => Fault::BadIndex { line, expected },
            // What remains is encryption, which is reported once for the book.
            Err(_) => return None,
        };
        self.report(page, None, fault);
        None
    }

    fn outline(&mut self) {
        let (book, info) = (self.book, self.book.info());
        for warning in book.warnings() {
            // Reading that page will report it, as an error.
            if !matches!(warning, Warning::DamagedPage { .. }) {
                self.push(Place::Book, Fault::Tolerated(warning.clone()));
            }
        }
        let missing = |name: &&str| {
            book.page(name)
                .is_none_or(|page| page.kind() != PageKind::Html)
        };
        let faults = [
            book.is_encrypted().then_some(Fault::Encrypted),
            match info.root() {
                Some(name) => missing(&name).then(|| Fault::MissingRoot(name.into())),
                None if book.root().is_none() => Some(Fault::NoText),
                None => Some(Fault::UnnamedRoot),
            },
            info.menu()
                .filter(missing)
                .map(|name| Fault::MissingMenu(name.into())),
            (info.is_dictionary() && book.of_kind(PageKind::KeyIndex).next().is_none())
                .then_some(Fault::MissingKeys),
        ];
        for fault in faults.into_iter().flatten() {
            self.push(Place::Book, fault);
        }
    }

    fn read(&mut self, page: &'b Page<'b>) -> Option<Cow<'b, [u8]>> {
        let Some(chunks) = self.unwrap(page, page.chunks())? else {
            return Some(page.stored().into());
        };
        let inflated = self.unwrap(page, page.inflate(&chunks))?;
        let (declared, actual) = (chunks.declared_len, inflated.data.len());
        let faults = [
            (declared != actual).then_some(Fault::Damaged(Damage::Length { declared, actual })),
            inflated.irregular.map(Fault::IrregularChunk),
            inflated.foreign_header.map(Fault::ChunkHeader),
        ];
        for fault in faults.into_iter().flatten() {
            self.report(page, None, fault);
        }
        Some(inflated.data.into())
    }

    fn image(&mut self, page: &'b Page<'b>) {
        if let Some(fault) = self.read(page).and_then(|data| png::fault(&data)) {
            self.report(page, None, fault);
        }
    }

    fn html(&mut self, page: &'b Page<'b>, indexes: &[&'b Page<'b>]) {
        let targets = self.read(page).and_then(|data| {
            let html = self.unwrap(page, page.as_html(data))?;
            let targets = self.scan(page, &html);
            self.unwrap(page, targets.map_err(Error::from))
        });
        let is_hidx = |index: &&Page<'_>| index.kind() == PageKind::HtmlIndex;
        if !indexes.iter().any(is_hidx) {
            self.report(page, None, Fault::MissingIndex);
        }
        for index in indexes {
            let Some(data) = self.read(index) else {
                continue;
            };
            let checked = match index.kind() {
                PageKind::KeyIndex => self.keys(index, &data, targets.as_ref()),
                _ => self.paragraphs(index, &data, targets.as_ref()),
            };
            self.unwrap(index, checked);
        }
    }

    fn scan(
        &mut self,
        page: &'b Page<'b>,
        html: &Html<'_>,
    ) -> core::result::Result<Targets, LimitExceeded> {
        let mut targets = Targets::new(html);
        let (mut anchors, mut unknown) = (BTreeSet::new(), BTreeSet::new());
        for tag in html.tags() {
            let span = tag.span();
            // Decoding and resolving an attribute makes several copies of it.
            let mut budget = self.book.limits.budget();
            budget.spend(span.len().saturating_mul(16))?;
            targets.note(html, &tag);
            if tag.is_closing() {
                continue;
            }
            if let (Element::Anchor, Some(name)) = (tag.element(), tag.attribute("name")) {
                self.keep(span.len())?;
                anchors.insert(percent_decode(&name));
            }
            if tag.element() == Element::Other {
                let name = tag.name().to_ascii_uppercase();
                if !unknown.contains(&name) {
                    self.keep(span.len())?;
                    unknown.insert(name.clone());
                    self.report(page, Some(span.start), Fault::UnknownTag(name));
                }
            }
            if let Some(href) = tag.link_attribute().and_then(|name| tag.attribute(name)) {
                self.link(page, span.start, tag.element(), href.into_owned())?;
            }
        }
        self.anchors.insert(page.index(), anchors);
        Ok(targets)
    }

    /// Accounts for two strings out of a tag of `len` bytes.
    fn keep(&mut self, len: usize) -> core::result::Result<(), LimitExceeded> {
        self.budget
            .spend(len.saturating_add(LINE_COST).saturating_mul(2))
    }

    fn link(
        &mut self,
        from: &'b Page<'b>,
        offset: usize,
        element: Element,
        href: String,
    ) -> core::result::Result<(), LimitExceeded> {
        match (element, self.book.resolve(from, &href)) {
            (Element::Image, Link::Page { page, .. }) if page.kind() == PageKind::Image => {}
            (Element::Image, _) => self.report(from, Some(offset), Fault::MissingImage(href)),
            (_, Link::Dead) => self.report(from, Some(offset), Fault::DeadLink(href)),
            (
                _,
                Link::Page {
                    page,
                    fragment: Some(anchor),
                },
            ) => {
                self.keep(href.len())?;
                self.fragments.push(Fragment {
                    from,
                    offset,
                    href,
                    to: page.index(),
                    anchor,
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn fragments(&mut self) {
        for link in core::mem::take(&mut self.fragments) {
            let names = self.anchors.get(&link.to);
            if names.is_some_and(|names| !names.contains(&link.anchor)) {
                self.report(link.from, Some(link.offset), Fault::DeadLink(link.href));
            }
        }
    }

    fn paragraphs(
        &mut self,
        page: &Page<'_>,
        data: &[u8],
        targets: Option<&Targets>,
    ) -> Result<()> {
        if data.trim_ascii().is_empty() {
            self.report(page, None, Fault::BlankIndex);
            return Ok(());
        }
        let index = HtmlIndex::parse_with(data, self.book.limits)?;
        let Some(targets) = targets else {
            return Ok(());
        };
        for paragraph in index.paragraphs() {
            if !targets.has_paragraph(paragraph) {
                self.report(page, None, Fault::ParagraphOffset(paragraph.offset));
            }
        }
        for anchor in index.anchors() {
            if !targets.has_anchor(anchor) {
                let (name, offset) = (anchor.name.clone(), anchor.offset);
                self.report(page, None, Fault::AnchorOffset { name, offset });
            }
        }
        Ok(())
    }

    fn keys(&mut self, page: &Page<'_>, data: &[u8], targets: Option<&Targets>) -> Result<()> {
        let index = KeyIndex::parse_with(data, self.book.limits)?;
        let words = data.split(|&byte| byte == b'\n').filter_map(|line| {
            let tab = line.iter().rposition(|&byte| byte == b'\t')?;
            Some(&line[..tab])
        });
        if !words.is_sorted() {
            self.report(page, None, Fault::UnsortedKeys);
        }
        for key in index.keys() {
            if targets.is_some_and(|targets| !targets.has_entry(key)) {
                let (word, offset) = (key.word.clone(), key.offset);
                self.report(page, None, Fault::KeyOffset { word, offset });
            }
        }
        Ok(())
    }
}
