//! The deep check.

use alloc::{
    collections::BTreeSet,
    string::{String, ToString},
    vec::Vec,
};
use core::ops::Range;

use bytes_util::{Budget, Severity};

use crate::{
    Book, Error, Fault, Image, Note, Page, Place, Problem, Result, Section, Zoom, index,
    pml::{Event, Events, LinkKind, Style, lexer},
    png::Png,
    text::spend_on_unicode,
};

/// A small file can decode to millions of faulty tags, so the report has an end. Errors are as few
/// as the records, and all are listed.
const MAX_WARNINGS: usize = 10_000;
/// Several times what a record table can index. Past it, links are not checked.
const MAX_ANCHORS: usize = 1 << 20;
const MAX_CHAPTER_DEPTH: u8 = 4;

impl Book<'_> {
    /// Decodes everything and lists what is wrong, the [`warnings`](Self::warnings) included.
    ///
    /// After 10,000 warnings comes [`Fault::TooManyProblems`], and from then on only errors.
    pub fn validate(&self) -> Vec<Problem> {
        let mut check = Check {
            book: self,
            problems: Vec::new(),
            warnings: 0,
            anchors: Some(BTreeSet::new()),
            bold: Vec::new(),
        };
        for warning in self.warnings() {
            check.report(Place::Book, Fault::Tolerated(warning.clone()));
        }
        check.images();
        match check.content() {
            Err(Error::Encrypted) => check.report(Place::Book, Fault::Encrypted),
            Err(Error::Limit(limit)) => check.report(Place::Book, Fault::Limit(limit)),
            // An unknown compression is among the warnings.
            _ => {}
        }
        check.problems
    }
}

struct Check<'a> {
    book: &'a Book<'a>,
    problems: Vec<Problem>,
    warnings: usize,
    /// `None` if they are not all known.
    anchors: Option<BTreeSet<String>>,
    /// The kinds of bold that have been seen.
    bold: Vec<Style>,
}

/// The PML of a note, or of the main text.
struct Part<'a> {
    note: Option<Note<'a>>,
    pml: Vec<u8>,
}

impl Part<'_> {
    fn place(&self, offset: usize) -> Place {
        self.note.map_or(Place::Text(offset), |note| Place::Note {
            kind: note.kind(),
            name: excerpt(note.name()),
            offset,
        })
    }
}

impl Check<'_> {
    fn report(&mut self, mut place: Place, mut fault: Fault) {
        let severity = fault.severity();
        if severity == Severity::Warning {
            self.warnings += 1;
            match self.warnings.checked_sub(MAX_WARNINGS + 1) {
                None => {}
                Some(0) => (place, fault) = (Place::Book, Fault::TooManyProblems),
                Some(_) => return,
            }
        }
        self.problems.push(Problem::new(severity, place, fault));
    }

    fn images(&mut self) {
        let mut names = BTreeSet::new();
        for image in self.book.images() {
            let mut report = |fault| self.report(Place::Image(image.name().into()), fault);
            if !names.insert(image.name()) {
                report(Fault::DuplicateName(image.name().into()));
            }
            if image.stored().len() > Image::MAX_LEN {
                report(Fault::OversizedImage(image.stored().len()));
            }
            let Some(png) = Png::read(image.stored()) else {
                report(Fault::NotPng);
                continue;
            };
            if png.bits_per_pixel > 8 {
                report(Fault::DeepImage(png.bits_per_pixel));
            }
            let stated = (image.width().into(), image.height().into());
            if stated != (0, 0) && stated != (png.width, png.height) {
                report(Fault::ImageSize);
            }
        }
    }

    fn content(&mut self) -> Result<()> {
        let book = self.book;
        let mut budget = book.limits.budget();
        let mut parts = Vec::new();
        let text = book.directory.section(Section::Text);
        if let Some((pml, sizes)) = self.decode(text, &mut budget)? {
            self.text_sizes(&sizes);
            self.indexes(&pml);
            parts.push(Part { note: None, pml });
        } else {
            self.anchors = None;
        }

        let mut ids = BTreeSet::new();
        for note in book.notes() {
            if !ids.insert((note.kind(), note.name())) {
                let place = Place::Record(note.records().start);
                self.report(place, Fault::DuplicateName(excerpt(note.name())));
            }
            let (note, decoded) = (Some(note), self.decode(note.records(), &mut budget)?);
            parts.extend(decoded.map(|(pml, _)| Part { note, pml }));
        }

        parts.iter().for_each(|part| self.collect_anchors(part));
        if let Some(anchors) = &mut self.anchors {
            anchors.extend(book.anchors().map(|anchor| anchor.name));
        }
        parts.iter().for_each(|part| self.markup(part));
        Ok(())
    }

    /// Gives the text of `records` and the size of each, unless it reports that one is damaged.
    fn decode(
        &mut self,
        records: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<(Vec<u8>, Vec<usize>)>> {
        let mut decompressor = self.book.decompressor()?;
        let (mut pml, mut sizes) = (Vec::new(), Vec::new());
        for record in records.clone() {
            let start = pml.len();
            match decompressor.append(record, self.book.record(record), &mut pml, budget) {
                Ok(()) => sizes.push(pml.len() - start),
                Err(Error::Damaged { damage, .. }) => {
                    self.report(Place::Record(record), Fault::Damaged(damage));
                }
                Err(other) => return Err(other),
            }
        }
        spend_on_unicode(&pml, budget)?;
        pml.shrink_to_fit();
        Ok((sizes.len() == records.len()).then_some((pml, sizes)))
    }

    fn text_sizes(&mut self, actual: &[usize]) {
        let book = self.book;
        let Some((record, listed)) = book.directory.text_sizes.zip(book.text_sizes()) else {
            return;
        };
        // calibre can get the last size wrong, and no offset depends on that one.
        let mut others = listed.iter().zip(actual).rev().skip(1);
        if listed.len() != actual.len() || others.any(|(&a, &b)| usize::from(a) != b) {
            self.report(Place::Record(record), Fault::TextSizes);
        }
    }

    fn indexes(&mut self, text: &[u8]) {
        let book = self.book;
        for section in [Section::Chapters, Section::Anchors] {
            for record in book.directory.section(section) {
                let Some((offset, _)) = index::read_entry(book.record(record)) else {
                    if !book.record(record).is_empty() {
                        self.report(Place::Record(record), Fault::ShortEntry(section));
                    }
                    continue;
                };
                let is_at_tag = matches!(
                    (section, text.get(offset..).unwrap_or_default()),
                    (Section::Chapters, [b'\\', b'x' | b'X' | b'C', ..])
                        | (Section::Anchors, [b'\\', b'Q', ..])
                );
                if !is_at_tag {
                    self.report(Place::Record(record), Fault::BadOffset { section, offset });
                }
            }
        }
        for section in [Zoom::Small, Zoom::Large].map(Section::Pages) {
            for record in book.directory.section(section) {
                let mut offsets = Page::all_in(book.record(record)).map(|page| page.offset);
                if let Some(offset) = offsets.find(|&offset| offset > text.len()) {
                    self.report(Place::Record(record), Fault::BadOffset { section, offset });
                }
            }
        }
    }

    fn collect_anchors(&mut self, part: &Part<'_>) {
        for (event, range) in Events::from_bytes(&part.pml, self.book.encoding()).tags() {
            let (Event::Anchor(name), Some(anchors)) = (event, &mut self.anchors) else {
                continue;
            };
            if anchors.len() == MAX_ANCHORS {
                self.anchors = None;
                self.report(part.place(range.start), Fault::TooManyProblems);
            } else if let Some(name) = anchors.replace(name.into_owned()) {
                let fault = Fault::DuplicateName(excerpt(&name));
                self.report(part.place(range.start), fault);
            }
        }
    }

    fn markup(&mut self, part: &Part<'_>) {
        // For each open pair, the event that will end it and where it starts.
        let mut open: Vec<(Event<'_>, usize)> = Vec::new();
        for (event, range) in Events::from_bytes(&part.pml, self.book.encoding()).tags() {
            if self.warnings > MAX_WARNINGS {
                return;
            }
            let tag = &part.pml[range.clone()];
            if !is_well_formed(&event, tag) {
                let tag = excerpt(&lexer::decode(tag, self.book.encoding()));
                self.report(part.place(range.start), Fault::MalformedTag(tag));
            }
            if let Some(fault) = self.fault_of(&event) {
                self.report(part.place(range.start), fault);
            }
            let unclosed = match event {
                Event::Start(style) => {
                    open.push((Event::End(style), range.start));
                    continue;
                }
                Event::LinkStart { kind, .. } => {
                    open.push((Event::LinkEnd(kind), range.start));
                    continue;
                }
                // Before the end of the text, a style ends without a tag only by `\n`, as it may.
                Event::End(style) => (range.start == part.pml.len()).then(|| style.to_string()),
                Event::LinkEnd(kind) => range.is_empty().then(|| kind.to_string()),
                _ => continue,
            };
            let started = open.extract_if(.., |(end, _)| *end == event).next();
            if let Some((tag, (_, start))) = unclosed.zip(started) {
                self.report(part.place(start), Fault::UnclosedTag(tag));
            }
        }
    }

    fn fault_of(&mut self, event: &Event<'_>) -> Option<Fault> {
        match event {
            Event::Invalid(tag) => Some(Fault::InvalidTag(excerpt(tag))),
            Event::Image(name) if self.book.image(name).is_none() => {
                Some(Fault::MissingImage(excerpt(name)))
            }
            Event::LinkStart { kind, target } => match *kind {
                LinkKind::Anchor if !self.anchors.as_ref()?.contains(&**target) => {
                    Some(Fault::DeadLink(excerpt(target)))
                }
                LinkKind::Note(kind) if self.book.note(kind, target).is_none() => {
                    Some(Fault::MissingNote(kind, excerpt(target)))
                }
                _ => None,
            },
            Event::Start(bold @ (Style::Bold | Style::BoldFont)) if !self.bold.contains(bold) => {
                self.bold.push(*bold);
                (self.bold.len() == 2).then_some(Fault::MixedBold)
            }
            _ => None,
        }
    }
}

/// Whether `tag`, which gave `event`, has the depth and the quoted value that it should.
fn is_well_formed(event: &Event<'_>, tag: &[u8]) -> bool {
    let value = || {
        let (_, value) = tag.split_at(tag.iter().position(|&byte| byte == b'"')? + 1);
        value.strip_suffix(b"\"").filter(|value| !value.is_empty())
    };
    match event {
        Event::Start(Style::Heading(depth)) => *depth <= MAX_CHAPTER_DEPTH,
        Event::ContentsEntry { depth, .. } => *depth <= MAX_CHAPTER_DEPTH && value().is_some(),
        Event::LinkStart { .. } | Event::Anchor(_) | Event::Image(_) => value().is_some(),
        Event::Rule { percent } | Event::Tab { percent } => {
            let number = value().and_then(|value| str::from_utf8(value.strip_suffix(b"%")?).ok());
            number.and_then(|number| number.parse().ok()) == Some(*percent)
        }
        _ => true,
    }
}

/// A name from the file can be as long as the book, and may be repeated in every problem.
fn excerpt(name: &str) -> String {
    name.chars().take(80).collect()
}
