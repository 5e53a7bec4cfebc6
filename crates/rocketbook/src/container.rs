//! The file as a whole: header, table of contents, pages and trailer.

use alloc::{borrow::Cow, format, vec, vec::Vec};
use core::iter;

use bytes_util::{
    Limits, Reader, Writer,
    layout::{self, Slot},
};

use crate::{
    Error, Page, Result, Warning,
    error::narrow,
    header::Header,
    page::{Allowance, INFO},
    toc::{self, Entry},
};

/// Where the table of contents usually starts. Only encrypted books use the bytes before it.
const TOC_OFFSET: usize = 0x128;
const TRAILER: [u8; 20] = [1; 20];

/// What a page costs in memory beside its data, which is about ten times its entry in the file.
const PAGE_COST: usize = 512;

#[derive(Clone, Debug)]
pub(crate) struct Container<'a> {
    pub(crate) header: Header,
    /// How far the header's length is above the true one, modulo 2³².
    pub(crate) length_error: u32,
    key_area: Cow<'a, [u8]>,
    toc_slot: Slot<'a>,
    pub(crate) pages: Vec<Page<'a>>,
    trailer: Cow<'a, [u8]>,
}

impl<'a> Container<'a> {
    pub(crate) fn new() -> Self {
        Self {
            header: Header::default(),
            length_error: 0,
            key_area: Cow::Borrowed(&[0; TOC_OFFSET - Header::LEN]),
            toc_slot: Slot::default(),
            pages: Vec::new(),
            trailer: Cow::Borrowed(&TRAILER),
        }
    }

    pub(crate) fn parse(
        file: &'a [u8],
        limits: Limits,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        limits.check_input(file.len())?;
        let header = Header::parse(file)?;
        if header.version != Header::VERSION {
            warnings.push(Warning::UnknownVersion(header.version));
        }
        let (mut entries, toc) = toc::read(file, header.toc_offset)?;
        let mut budget = limits.budget();
        budget.spend(entries.len().saturating_mul(PAGE_COST))?;
        warnings.extend(repair_calibre_offsets(file, header.file_len, &mut entries));
        warnings.extend(check_length(file, header.file_len, &entries)?);

        let mut pages = Vec::with_capacity(entries.len());
        let mut spans = vec![toc.clone()];
        for entry in entries {
            let span = entry.span(file.len(), &toc);
            let mut page = Page::new(entry, file[span.clone().unwrap_or_default()].into());
            page.misplaced = span.is_none();
            spans.push(span.unwrap_or_default());
            pages.push(page);
        }
        // Pages that share bytes each get their own copy in `into_owned`.
        let stored = spans
            .iter()
            .fold(0, |sum: usize, span| sum.saturating_add(span.len()));
        budget.spend(stored.saturating_sub(file.len()))?;
        share_limit(&mut pages, limits.max_decoded);

        let start = spans
            .iter()
            .filter(|span| !span.is_empty())
            .fold(TOC_OFFSET, |start, span| start.min(span.start));
        let (slots, trailer) = layout::survey(file, start, &spans);
        let mut slots = slots.into_iter();
        let toc_slot = slots.next().unwrap_or_default();
        iter::zip(&mut pages, slots).for_each(|(page, slot)| page.slot = slot);
        Ok(Self {
            header,
            length_error: header.file_len.wrapping_sub(narrow(file.len())?),
            key_area: file[Header::LEN..start].into(),
            toc_slot,
            pages,
            trailer: trailer.into(),
        })
    }

    pub(crate) fn serialize(&self) -> Result<Vec<u8>> {
        let blank_toc = vec![0; 4 + self.pages.len() * Entry::LEN];
        let mut parts = vec![(&self.toc_slot, &*blank_toc)];
        parts.extend(self.pages.iter().map(|page| (&page.slot, page.stored())));

        let mut out = Writer::new();
        out.zeros(Header::LEN);
        out.bytes(&self.key_area);
        let offsets = layout::place(&mut out, &parts);
        out.bytes(&self.trailer);
        let toc_span = offsets[0]..offsets[0] + blank_toc.len();

        let mut toc = Writer::new();
        toc.u32_le(narrow(self.pages.len())?);
        let file_len = out.position();
        for (page, &offset) in iter::zip(&self.pages, &offsets[1..]) {
            let mut entry = page.entry;
            if !page.misplaced {
                (entry.offset, entry.len) = (narrow(offset)?, narrow(page.stored.len())?);
                // After an edit, a page of zeros may have been laid over the blank table.
                if entry.span(file_len, &toc_span).is_none() {
                    return self.without_layout().serialize();
                }
            } else if entry.span(file_len, &toc_span).is_some() {
                // An edit has brought the place into the file, but the bytes there are another's.
                entry.offset = u32::MAX;
            }
            entry.write(&mut toc);
        }
        out.patch(toc_span.start, toc.as_bytes());

        let mut header = self.header;
        header.toc_offset = narrow(toc_span.start)?;
        header.file_len = narrow(file_len)?.wrapping_add(self.length_error);
        let mut head = Writer::new();
        header.write(&mut head);
        out.patch(0, head.as_bytes());
        Ok(out.into_bytes())
    }

    fn without_layout(&self) -> Self {
        let mut plain = self.clone();
        plain.toc_slot = Slot::default();
        for page in &mut plain.pages {
            page.slot = Slot::default();
        }
        plain
    }

    pub(crate) fn into_owned(self) -> Container<'static> {
        Container {
            header: self.header,
            length_error: self.length_error,
            key_area: Cow::Owned(self.key_area.into_owned()),
            toc_slot: self.toc_slot.into_owned(),
            pages: self.pages.into_iter().map(Page::into_owned).collect(),
            trailer: Cow::Owned(self.trailer.into_owned()),
        }
    }
}

/// A wrong length is an error only if it shows that the file has lost part of a page.
fn check_length(file: &[u8], declared: u32, entries: &[Entry]) -> Result<Option<Warning>> {
    let actual = file.len();
    let cut = entries.iter().find(|entry| entry.end() > actual as u64);
    match cut {
        Some(&entry) if declared as usize > actual => Err(Error::Truncated {
            part: format!("page {:?}", Page::new(entry, Cow::default()).name()),
            end: entry.end(),
            len: actual,
        }),
        _ => Ok((declared as usize != actual).then_some(Warning::FileLength { declared, actual })),
    }
}

/// calibre writes the info page as UTF-8 but counts it in characters, so with a title or author
/// outside ASCII its length and every later offset fall short.
fn repair_calibre_offsets(file: &[u8], file_len: u32, entries: &mut [Entry]) -> Option<Warning> {
    let end = u32::try_from(entries.iter().map(Entry::end).max()?).ok()?;
    let shift = file_len.checked_sub(end).filter(|&shift| shift > 0)?;
    let (info, later) = entries.split_first_mut()?;
    let bytes = Reader::at(file, info.offset as usize).bytes((info.len + shift) as usize);
    let text = str::from_utf8(bytes.ok()?).ok()?;
    let is_by_calibre = |line: &str| line.starts_with("GENERATOR=calibre");
    // On Windows and macOS, Python 2 counted a character beyond U+FFFF as two.
    let counts = [text.chars().count(), text.encode_utf16().count()];
    let shifted = info.flags == INFO
        && text.lines().any(is_by_calibre)
        // In a sound book, the bytes that were added would be those of the next page.
        && text.ends_with("\nBODY=index.html\n")
        && counts.contains(&(info.len as usize))
        && later.first().is_some_and(|next| u64::from(next.offset) == info.end());
    shifted.then(|| {
        info.len += shift;
        later.iter_mut().for_each(|entry| entry.offset += shift);
        Warning::ShiftedOffsets(shift)
    })
}

/// Divides the limit among the pages by their size, so that it holds for the book as a whole even
/// though callers decode one page at a time.
fn share_limit(pages: &mut [Page<'_>], limit: usize) {
    let total: u128 = pages.iter().map(|page| page.likely_len() as u128).sum();
    for page in pages {
        let share = limit as u128 * page.likely_len() as u128 / total.max(1);
        page.allowance = Allowance {
            share: usize::try_from(share).unwrap_or(limit),
            book: limit,
        };
    }
}
