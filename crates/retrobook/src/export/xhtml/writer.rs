//! What the writer knows of the file that it is in.

use std::collections::HashSet;

use super::{
    elements::Elements,
    site::{Dialect, Seam, Shown, Site},
};
use crate::{
    Result,
    export::ink::Ink,
    model::{AnchorId, Document},
};

/// Markup that is not cut into files is handed on in pieces of this size.
const BUFFER: usize = 64 * 1024;
/// No file ends where more than this would have to be repeated, as inside an absurd address.
const MOST_REPEATED: usize = 64 * 1024;

pub(crate) struct Xhtml<'a, S> {
    pub(super) document: &'a Document,
    pub(crate) site: S,
    pub(super) page: Option<Ink>,
    /// The colours of the innermost page, cell or paragraph that has its own.
    pub(super) ink: Option<Ink>,
    pub(super) out: Elements,
    pub(super) shown: Shown,
    /// The best that a seam here can be. Beside other cells, none is a good one.
    pub(super) best_seam: Seam,
    pub(super) after_space: bool,
    /// The notes that a link has led to.
    pub(super) cited: HashSet<AnchorId>,
}

impl<'a, S: Site> Xhtml<'a, S> {
    pub(crate) fn new(document: &'a Document, site: S) -> Self {
        Self {
            document,
            site,
            page: None,
            ink: None,
            out: Elements::default(),
            shown: Shown::Nothing,
            best_seam: Seam::Page,
            after_space: false,
            cited: HashSet::new(),
        }
    }

    /// Sets the colours of the page, which the caller writes.
    pub(crate) fn set_page(&mut self, ink: Option<Ink>) {
        (self.page, self.ink) = (ink, ink);
    }

    pub(crate) fn raw(&mut self, markup: &str) {
        self.out.markup.push_str(markup);
    }

    /// Hands on what is left.
    pub(crate) fn flush(&mut self) -> Result<()> {
        self.site.take(&self.out.markup)?;
        self.out.markup.clear();
        Ok(())
    }

    /// Ends the file here if the site wants that.
    pub(crate) fn seam(&mut self, seam: Seam) -> Result<()> {
        let (seam, len) = (seam.max(self.best_seam), self.out.markup.len());
        if S::DIALECT != Dialect::Epub && len >= BUFFER {
            self.flush()?;
        } else if self.site.ends_file(seam, len, self.shown) && self.out.open_len() < MOST_REPEATED
        {
            self.site.take(&self.out.cut())?;
            self.shown = Shown::Nothing;
        }
        Ok(())
    }

    pub(super) fn in_epub(attribute: &'static str) -> &'static str {
        match S::DIALECT {
            Dialect::Epub => attribute,
            Dialect::Html | Dialect::Markdown => "",
        }
    }
}
