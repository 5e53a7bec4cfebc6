use alloc::{collections::VecDeque, vec::Vec};
use core::iter::FusedIterator;

use encoding_rs::Encoding;

use super::{
    Color, Event, Markup, Paragraph, Tag, TagEnd,
    frames::{Action, Mark},
    heading, loader,
};
use crate::{
    Book, Problem, Result, Severity,
    records::{HyphenKind, Style},
    report::Report,
    text::code,
};

/// The content of a book, one [`Event`] at a time. See [`Book::events`].
#[derive(Clone, Debug)]
pub struct Events {
    text: Vec<u8>,
    encoding: &'static Encoding,
    /// Whatever has been passed is taken off its queues.
    markup: Markup,
    problems: Vec<Problem>,
    prevailing: Style,
    position: usize,
    /// No run of text reaches past this offset.
    pause: usize,
    ready: VecDeque<Event>,
    /// The control code that announced the next paragraph.
    block_start: Option<usize>,
    paragraph: Option<Paragraph>,
    in_link: bool,
    in_running: bool,
    open_frames: usize,
    stretch: Stretch,
}

/// Characters in a row. It is measured once, however many runs and links divide it.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    end: usize,
    /// Where the spaces start that end a paragraph.
    content_end: usize,
}

impl Book<'_> {
    /// The content as well-nested events.
    ///
    /// A damaged resource costs only what it describes: the text of a broken table comes as
    /// paragraphs, and a dead link as plain text. [`Events::problems`] tells what was left out.
    ///
    /// # Errors
    ///
    /// As [`raw_text`](Self::raw_text), or if the records go past a limit.
    pub fn events(&self) -> Result<Events> {
        let text = self.raw_text()?;
        let mut report = Report::new(self.warnings(), Severity::Error);
        let markup = Markup::load(self, &text, &mut report)?;
        Ok(Events {
            prevailing: markup.runs.prevailing(text.len()).clone(),
            text,
            encoding: self.encoding(),
            markup,
            problems: report.finish(),
            position: 0,
            pause: usize::MAX,
            ready: VecDeque::new(),
            block_start: None,
            paragraph: None,
            in_link: false,
            in_running: false,
            open_frames: 0,
            stretch: Stretch::default(),
        })
    }
}

impl Events {
    /// What is damaged and so is missing from the events. It is known before the first of them.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The [`Event::Anchor`] at which the book's own table of contents starts.
    pub fn contents(&self) -> Option<u32> {
        self.markup.links.contents
    }

    /// The colour of the page, if the book sets one.
    pub fn background(&self) -> Option<Color> {
        self.markup.background
    }

    /// The next event, unless the text before `offset` has all been given.
    pub(super) fn next_before(&mut self, offset: usize) -> Option<Event> {
        self.pause = offset;
        while self.ready.is_empty() && self.position < offset && self.step() {}
        self.ready.pop_front()
    }

    /// Moves on by one mark, hyphen, control code or run. Gives `false` at the end.
    fn step(&mut self) -> bool {
        let position = self.position;
        let is_due = |mark: &Mark| mark.0 <= position;
        if self.markup.marks.front().is_some_and(is_due) {
            self.close_paragraph();
            if let Some((_, action)) = self.markup.marks.pop_front() {
                self.perform(action);
            }
        } else if let Some(hyphen) = self.markup.hyphens.front()
            && hyphen.offset as usize <= position
        {
            let event = match hyphen.kind {
                HyphenKind::NON_JOINER => Event::NonJoiner,
                _ => Event::SoftHyphen,
            };
            self.markup.hyphens.pop_front();
            self.inline(event);
        } else if let Some(&byte) = self.text.get(position) {
            if code::is_character(byte) {
                self.characters();
            } else {
                self.control_code(byte);
                self.position += 1;
            }
        } else {
            self.close_paragraph();
            self.anchors();
            return false;
        }
        true
    }

    fn perform(&mut self, action: Action) {
        match action {
            Action::Open(tag) => {
                if matches!(tag, Tag::Table(_) | Tag::List { .. }) {
                    self.anchors_before(self.position);
                }
                self.in_running |= matches!(tag, Tag::Header | Tag::Footer);
                self.open_frames += 1;
                self.ready.push_back(Event::Start(tag));
            }
            Action::Close(end) => {
                self.in_running &= !matches!(end, TagEnd::Header | TagEnd::Footer);
                self.open_frames -= 1;
                self.ready.push_back(Event::End(end));
            }
            Action::SkipTo(offset) => self.position = self.position.max(offset),
        }
    }

    fn control_code(&mut self, byte: u8) {
        let position = self.position;
        if code::ends_paragraph(byte) {
            self.close_paragraph();
        }
        match byte {
            code::BLOCK => self.block_start = Some(position),
            // The last source file ends in one too, but no page follows.
            code::PAGE_BREAK if position + 1 < self.text.len() => {
                self.ready.push_back(Event::PageBreak);
            }
            code::RULE => {
                self.anchors();
                let rule = self.markup.rules.get(&position).copied();
                self.ready.push_back(Event::Rule(rule.unwrap_or_default()));
            }
            code::LINE_BREAK if self.next_line_is_set_apart() => self.close_paragraph(),
            code::LINE_BREAK => self.inline(Event::LineBreak),
            code::IMAGE | code::FLOATING_IMAGE => {
                if let Some(&Some(placement)) = self.markup.images.get(&position) {
                    self.inline(Event::Image(placement));
                }
            }
            _ => {}
        }
    }

    /// `<center>` leaves only a line break in the text, and another alignment after it.
    fn next_line_is_set_apart(&self) -> bool {
        let next = self.position + 1;
        let has_content = |&byte: &u8| code::is_visible(byte) || byte == code::IMAGE;
        let align = Paragraph::from_record(self.markup.runs.at(next)).align;
        self.text.get(next).is_some_and(has_content)
            && self.paragraph.is_some_and(|open| open.align != align)
    }

    /// Gives the characters up to the next change of any kind.
    fn characters(&mut self) {
        let start = self.position;
        if start >= self.stretch.end {
            self.stretch = self.measure_stretch();
        }
        if start >= self.stretch.content_end {
            self.position = self.stretch.end;
            return;
        }
        self.enter_paragraph();
        let Markup {
            links,
            hyphens,
            runs,
            ..
        } = &self.markup;
        let link_edge = |link: &core::ops::Range<usize>| match self.in_link {
            true => link.end,
            false => link.start,
        };
        let anchor = links.anchors.front().filter(|_| !self.in_running);
        let changes = [
            Some(self.pause),
            links.spans.front().map(|(link, _)| link_edge(link)),
            anchor.map(|&anchor| anchor as usize),
            hyphens.front().map(|hyphen| hyphen.offset as usize),
        ];
        let limit = changes
            .into_iter()
            .flatten()
            .filter(|&change| change > start)
            .fold(self.stretch.content_end, usize::min);
        let style = runs.look(runs.at(start));
        let other = runs
            .within(start..limit)
            .find(|(_, other)| runs.look(other) != style);
        self.position = other.map_or(limit, |(range, _)| range.start);
        let text = loader::decode(&self.text[start..self.position], self.encoding);
        self.ready.push_back(Event::Text { text, style });
    }

    fn measure_stretch(&self) -> Stretch {
        let mark = self.markup.marks.front();
        let limit = mark.map_or(self.text.len(), |mark| mark.0);
        let rest = &self.text[self.position..limit];
        let len = rest.iter().position(|&byte| !code::is_character(byte));
        let characters = &rest[..len.unwrap_or(rest.len())];
        let end = self.position + characters.len();
        let ends_paragraph = len.is_none_or(|len| code::ends_paragraph(rest[len]));
        let is_trailing = |&&byte: &&u8| ends_paragraph && byte == b' ';
        let spaces = characters.iter().rev().take_while(is_trailing).count();
        Stretch {
            end,
            content_end: end - spaces,
        }
    }

    fn inline(&mut self, event: Event) {
        self.enter_paragraph();
        self.ready.push_back(event);
    }

    /// Opens and closes whatever has to be, before content at the current position.
    ///
    /// Nothing opens earlier, so a paragraph or link without content gives no events.
    fn enter_paragraph(&mut self) {
        let position = self.position;
        if self.paragraph.is_none() {
            let runs = &self.markup.runs;
            let block = runs.at(self.block_start.unwrap_or(position));
            let mut paragraph = Paragraph::from_record(block);
            if self.open_frames == 0 {
                paragraph.heading =
                    heading::level(&self.text, runs, position, block, &self.prevailing);
            }
            self.paragraph = Some(paragraph);
            self.ready
                .push_back(Event::Start(Tag::Paragraph(paragraph)));
        }
        while let Some((link, _)) = self.markup.links.spans.front()
            && link.end <= position
        {
            self.markup.links.spans.pop_front();
            self.close_link();
        }
        self.anchors();
        if let Some((link, target)) = self.markup.links.spans.front()
            && link.start <= position
            && !self.in_link
        {
            self.in_link = true;
            self.ready
                .push_back(Event::Start(Tag::Link(target.clone())));
        }
    }

    fn anchors(&mut self) {
        self.anchors_before(self.position + 1);
    }

    /// An anchor waits for the next content, and for the end of a header, which may be dropped.
    fn anchors_before(&mut self, end: usize) {
        let anchors = &mut self.markup.links.anchors;
        if !self.in_running && anchors.front().is_some_and(|&first| (first as usize) < end) {
            let due = anchors.partition_point(|&anchor| (anchor as usize) < end);
            self.ready.extend(anchors.drain(..due).map(Event::Anchor));
        }
    }

    fn close_link(&mut self) {
        if core::mem::take(&mut self.in_link) {
            self.ready.push_back(Event::End(TagEnd::Link));
        }
    }

    fn close_paragraph(&mut self) {
        self.close_link();
        self.block_start = None;
        if self.paragraph.take().is_some() {
            self.ready.push_back(Event::End(TagEnd::Paragraph));
        }
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        self.next_before(usize::MAX)
    }
}

impl FusedIterator for Events {}
