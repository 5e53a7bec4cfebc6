//! Gives blocks to the composer, with the marks, emphasis and addresses that fall in them.

use std::{iter, ops::Range};

use super::{
    blocks::{Block, Form},
    contents,
    hyphens::{Hyphens, Joint},
    inline,
    line::{Kind, Line, Tie, advance},
    shape,
    text::{Mark, Text},
};
use crate::{
    Result,
    compose::Composer,
    model::{Layout, Link, Marker, Role, Rule, Style, Url},
    scan::{any_byte, any_window},
};

/// A line of verse is indented by no more spaces, so that it still fits a small screen.
const DEEPEST_INDENT: usize = 12;
const DEEPEST_LIST: usize = 4;
const MOST_BLANK_LINES: u8 = 3;

/// A change that [`inline`] found.
enum Turn {
    /// An underscore, which is not shown.
    Emphasis(bool),
    Address(Option<Url>),
}

struct Writer<'w> {
    out: &'w mut Composer,
    source: &'w str,
    hyphens: &'w Hyphens,
    /// The marks that are still to come.
    marks: &'w [(usize, Mark)],
    /// The turns that are still to come in this block, last first.
    turns: Vec<(usize, Turn)>,
    /// Text that waits for a change of pen, so that a paragraph is allocated once.
    waiting: String,
    form: Form,
    /// Whether this line may have runs of spaces that only part words.
    squeezes: bool,
    style: Style,
    link: Option<Link>,
    is_emphasised: bool,
    address: Option<Url>,
    /// The indent of each open list.
    lists: Vec<usize>,
    article: Option<&'w str>,
}

/// Places an anchor at each heading if the contents `are_listed`.
pub(super) fn write<'l, 'a: 'l>(
    text: &Text<'_>,
    blocks: impl Iterator<Item = Block<'l, 'a>>,
    hyphens: &Hyphens,
    are_listed: bool,
    out: &mut Composer,
) -> Result<()> {
    let mut writer = Writer {
        out,
        source: text.as_str(),
        hyphens,
        marks: text.marks(),
        turns: Vec::new(),
        waiting: String::new(),
        form: Form::Words,
        squeezes: false,
        style: Style::default(),
        link: None,
        is_emphasised: false,
        address: None,
        lists: Vec::new(),
        article: None,
    };
    for block in blocks {
        writer.block(&block, are_listed)?;
    }
    writer.close_lists(0)?;
    writer.reach(usize::MAX)?;
    writer.out.pen = Default::default();
    writer.end_article()
}

impl<'w> Writer<'w> {
    fn block(&mut self, block: &Block<'_, '_>, are_listed: bool) -> Result<()> {
        let (first, last) = (&block.lines[0], &block.lines[block.lines.len() - 1]);
        if block.form != Form::Item || first.tie == Tie::Page {
            self.close_lists(0)?;
        }
        self.reach(first.at)?;
        if first.tie == Tie::Page {
            self.out.page_break()?;
        }
        self.form = block.form;
        self.find_turns(first.at..last.end())?;
        self.out.pen.layout = block.layout;
        self.out.pen.role = match block.form {
            Form::Heading(level) => Role::Heading(level),
            Form::Fixed => Role::Preformatted,
            Form::Words | Form::Item | Form::Rule => Role::Body,
        };
        match block.form {
            Form::Rule => self.out.rule(Rule::default())?,
            Form::Fixed => self.fixed(block.lines)?,
            Form::Words => self.words(block.lines, block.layout, 0)?,
            Form::Item => {
                self.open_item(first.indent())?;
                let text = shape::item(first.text).map_or(first.text, |(_, text)| text);
                self.words(block.lines, block.layout, first.text.len() - text.len())?;
            }
            Form::Heading(_) => {
                if are_listed {
                    self.out.anchor(&contents::anchor_at(first.at))?;
                }
                self.heading(block.lines)?;
            }
        }
        self.flush()?;
        (self.is_emphasised, self.address) = (false, None);
        self.out.end_paragraph()
    }

    fn find_turns(&mut self, range: Range<usize>) -> Result<()> {
        let (start, text) = (range.start, &self.source[range]);
        let emphases = inline::emphases(text).filter(|_| self.form != Form::Fixed);
        let emphases = emphases.map(|at| {
            [(at.start, true), (at.end - 1, false)].map(|(at, on)| (at, Turn::Emphasis(on)))
        });
        let addresses = inline::addresses(text).map(|(at, url)| {
            [(at.start, Some(url)), (at.end, None)].map(|(at, url)| (at, Turn::Address(url)))
        });
        self.turns.clear();
        for (at, turn) in addresses.chain(emphases).flatten() {
            self.out.spend(4 * size_of::<(usize, Turn)>())?;
            self.turns.push((start + at, turn));
        }
        self.turns.sort_by_key(|&(at, _)| at);
        self.turns.reverse();
        Ok(())
    }

    /// Adds lines in a proportional font, without the first `skipped` bytes.
    fn words(&mut self, lines: &[Line<'_>], layout: Layout, mut skipped: usize) -> Result<()> {
        let starts = lines.iter().filter(|line| line.tie != Tie::Wrapped);
        let keeps_indents = layout.align.is_none() && starts.clone().nth(1).is_some();
        let left = starts.map(Line::indent).min().unwrap_or(0);
        for (index, line) in lines.iter().enumerate() {
            let next = lines.get(index + 1);
            let wrapped = next.filter(|next| next.tie == Tie::Wrapped);
            // One space is a slip more often than an indent.
            if keeps_indents && line.tie != Tie::Wrapped && line.indent() > left + 1 {
                self.spaces((line.indent() - left).min(DEEPEST_INDENT));
            }
            let is_flowing = wrapped.is_some() || line.tie == Tie::Wrapped || !keeps_indents;
            self.squeezes = is_flowing && !line.is_plain;
            self.line(line.at + skipped..line.end(), wrapped)?;
            if next.is_some() && wrapped.is_none() {
                self.line_break()?;
            }
            skipped = 0;
        }
        Ok(())
    }

    fn heading(&mut self, lines: &[Line<'_>]) -> Result<()> {
        /// A line of a title that is this long was not ended by choice.
        const LONG: usize = 45;
        self.squeezes = true;
        let mut lines = lines.iter().filter(|l| l.kind != Kind::Rule).peekable();
        while let Some(line) = lines.next() {
            let words = shape::unadorned(line.text);
            let start = line.at + line.text.find(words).unwrap_or(0);
            let next = lines.peek().copied();
            let wrapped = next.filter(|next| {
                next.is_close() && (next.tie == Tie::Wrapped || line.length() >= LONG)
            });
            self.line(start..start + words.len(), wrapped)?;
            if next.is_some() && wrapped.is_none() {
                self.line_break()?;
            }
        }
        Ok(())
    }

    fn fixed(&mut self, lines: &[Line<'_>]) -> Result<()> {
        self.squeezes = false;
        let left = lines.iter().map(Line::indent).min().unwrap_or(0);
        for (index, line) in lines.iter().enumerate() {
            if index > 0 {
                (0..=line.gap.min(MOST_BLANK_LINES)).try_for_each(|_| self.line_break())?;
            }
            self.spaces(line.indent() - left);
            // A tab stop is counted from the margin, which is gone.
            let (mut start, mut column) = (line.at, line.indent());
            for cell in line.text.split('\t') {
                if start > line.at {
                    self.spaces(advance(column, '\t') - column);
                    column = advance(column, '\t');
                }
                self.text(start..start + cell.len())?;
                self.flush()?;
                column = cell.chars().fold(column, advance);
                start += cell.len() + 1;
            }
        }
        Ok(())
    }

    /// Adds a line, and what joins it to the one that it was `wrapped` into.
    fn line(&mut self, mut range: Range<usize>, wrapped: Option<&Line<'_>>) -> Result<()> {
        let Some(next) = wrapped else {
            return self.text(range);
        };
        let text = &self.source[range.clone()];
        let joint = self.hyphens.joint(text, next.text);
        if joint == Joint::Mend {
            range.end -= text.chars().next_back().map_or(0, char::len_utf8);
        }
        self.text(range.clone())?;
        if joint == Joint::Space {
            // The space is within a link only if both lines are.
            let link = match self.waiting.is_empty() {
                true => self.out.pen.link.clone(),
                false => self.link.clone(),
            };
            self.reach(next.at)?;
            let after = self.link.clone();
            if link != after {
                self.link = None;
            }
            self.spaces(1);
            if link != after {
                self.flush()?;
                self.link = after;
            }
        }
        Ok(())
    }

    fn text(&mut self, Range { mut start, end }: Range<usize>) -> Result<()> {
        loop {
            self.reach(start)?;
            while let Some((at, turn)) = self.turns.pop_if(|(at, _)| *at <= start) {
                self.flush()?;
                match turn {
                    Turn::Address(address) => self.address = address,
                    // An underscore at `end` belongs to the next stretch.
                    Turn::Emphasis(_) if at == end => {
                        self.turns.push((at, turn));
                        return Ok(());
                    }
                    Turn::Emphasis(on) => (self.is_emphasised, start) = (on, start.max(at + 1)),
                }
            }
            if start == end {
                return Ok(());
            }
            let mark = self.marks.first().map_or(end, |&(at, _)| at.max(start));
            let turn = self.turns.last().map_or(end, |&(at, _)| at);
            let stop = end.min(mark).min(turn);
            self.push(&self.source[start..stop]);
            start = stop;
        }
    }

    fn push(&mut self, text: &str) {
        let is_spread = || {
            any_window(text, |&[a, b]| (a == b' ') & (b == b' '))
                || any_byte(text, |byte| byte == b'\t')
        };
        if !self.squeezes || !is_spread() {
            return self.waiting.push_str(text);
        }
        for (index, word) in text.split([' ', '\t']).enumerate() {
            if index > 0 && !self.waiting.ends_with(' ') {
                self.waiting.push(' ');
            }
            self.waiting.push_str(word);
        }
    }

    fn spaces(&mut self, count: usize) {
        self.waiting.extend(iter::repeat_n(' ', count));
    }

    fn line_break(&mut self) -> Result<()> {
        self.flush()?;
        self.out.line_break()
    }

    fn flush(&mut self) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        self.out.pen.style = Style {
            italic: self.style.italic || self.is_emphasised,
            bold: self.style.bold && !matches!(self.form, Form::Heading(_)),
            ..self.style
        };
        self.out.pen.link = self
            .link
            .clone()
            .or_else(|| self.address.clone().map(Link::Url));
        self.out.text(&self.waiting)?;
        self.waiting.clear();
        Ok(())
    }

    /// Follows the marks up to `offset`.
    fn reach(&mut self, offset: usize) -> Result<()> {
        let count = self
            .marks
            .iter()
            .take_while(|(at, _)| *at <= offset)
            .count();
        let (reached, rest) = self.marks.split_at(count);
        self.marks = rest;
        for (at, mark) in reached {
            self.flush()?;
            match mark {
                Mark::Pen(style, link) => (self.style, self.link) = (*style, link.clone()),
                Mark::Anchor(name) => self.out.anchor(name)?,
                Mark::Bookmark(_) => self.out.anchor(&contents::anchor_at(*at))?,
                Mark::Heading(_) => {}
                Mark::Rule => self.out.rule(Rule::default())?,
                Mark::Article { name, .. } => {
                    self.close_lists(0)?;
                    self.end_article()?;
                    self.article = Some(name);
                    self.out.anchor(name)?;
                }
            }
        }
        Ok(())
    }

    fn end_article(&mut self) -> Result<()> {
        self.article
            .map_or(Ok(()), |name| self.out.end_section(name))
    }

    fn open_item(&mut self, indent: usize) -> Result<()> {
        let outer = self.lists.iter().filter(|&&list| list <= indent).count();
        self.close_lists(outer.max(1))?;
        if self.lists.last().is_none_or(|&list| list < indent) && self.lists.len() < DEEPEST_LIST {
            self.lists.push(indent);
            self.out.open_list(Marker::Bullet, 1)?;
        }
        self.out.next_item()
    }

    fn close_lists(&mut self, kept: usize) -> Result<()> {
        let closed = self.lists.drain(kept.min(self.lists.len())..);
        closed.into_iter().try_for_each(|_| self.out.close())
    }
}
