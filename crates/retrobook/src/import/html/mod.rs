//! The sloppy HTML of Rocket and Mobipocket books.
//!
//! The tokenizer is HTML5's. The tree is built by a few of its rules, enough to close what these
//! books leave open and to ignore what they close without opening.

mod element;
mod presentation;
mod token;

pub(super) use self::token::Tag;
use self::{
    element::Element,
    presentation::{Effect, align, heading_level, length, vertical_align},
    token::{RawText, Token},
};
use crate::{
    Result,
    compose::{Composer, Pen},
    model::{
        Group, ImageId, Length, Link, LossKind, Marker, Placement, Role, Rule, Table, one_line,
    },
};

/// Old converters leave thousands of `<font>` or `<div>` tags open. Only the latest matter.
const MOST_OPEN_OF_A_NAME: usize = 16;

/// What differs between the formats that hold HTML.
pub(super) trait Dialect {
    /// Where an `<a>` leads, if it is a link.
    fn link(&self, tag: &Tag, out: &mut Composer) -> Result<Option<Link>>;

    /// The image that an `<img>` shows.
    fn image(&self, tag: &Tag) -> Option<ImageId>;

    /// The anchor for a `name` or `id` attribute.
    fn anchor(&self, name: &str) -> String;

    fn is_page_break(&self, tag: &Tag) -> bool;

    /// Called for each tag that is not HTML's.
    fn other_tag(&self, _tag: &Tag, _out: &mut Composer) -> Result<()> {
        Ok(())
    }

    /// Called before each token with the offset of its end.
    fn reach(&mut self, _offset: usize, _out: &mut Composer) -> Result<()> {
        Ok(())
    }

    /// Receives the text of an element that is not shown.
    fn hidden_text(&self, _element: &str, _text: &str, _out: &mut Composer) {}
}

pub(super) fn import(html: &str, dialect: &mut dyn Dialect, out: &mut Composer) -> Result<()> {
    let mut page = Page {
        dialect,
        out,
        open: Vec::new(),
        hidden: None,
        last_tag: String::new(),
    };
    if let Some(swallowed) = page.read(html, 0, RawText::AsInHtml5)? {
        // A browser would lose the rest of the page to a `<title>` that is never closed.
        page.hidden = None;
        page.read(html, swallowed, RawText::Never)?;
    }
    Ok(())
}

pub(super) fn start_tags(html: &str) -> impl Iterator<Item = Tag> {
    token::tokens(html, RawText::Never).filter_map(|(token, _)| match token {
        Token::Start(tag) => Some(tag),
        _ => None,
    })
}

/// The words of a piece of HTML, on one line.
pub(crate) fn excerpt(html: &str) -> String {
    let mut text = String::new();
    for (token, _) in token::tokens(html, RawText::Never) {
        match token {
            Token::Text(words) => text += &words,
            Token::Start(Tag { name, .. }) | Token::End(name) => {
                let inline = Element::named(&name).is_some_and(Element::is_inline);
                text.extend((!inline).then_some(' '));
            }
        }
    }
    one_line(&text)
}

struct Open {
    name: String,
    element: Element,
    effect: Effect,
    /// The pen inside the element.
    pen: Pen,
}

struct Page<'a> {
    dialect: &'a mut dyn Dialect,
    out: &'a mut Composer,
    open: Vec<Open>,
    /// The element whose content is not shown, and where that content starts.
    hidden: Option<(String, usize)>,
    last_tag: String,
}

impl Page<'_> {
    /// Reads from `start` on, and gives the start of a hidden element's content if it has no end.
    fn read(&mut self, html: &str, start: usize, raw_text: RawText) -> Result<Option<usize>> {
        for (token, end) in token::tokens(html.get(start..).unwrap_or_default(), raw_text) {
            // Each tag may search all the open elements.
            self.out.spend(self.open.len())?;
            let hidden = self.hidden.as_ref().map(|(name, _)| name.as_str());
            if hidden.is_none() {
                self.dialect.reach(start + end, self.out)?;
            }
            match (token, hidden) {
                (Token::Text(text), None) => self.text(&text)?,
                (Token::Text(text), Some(_)) => {
                    self.dialect.hidden_text(&self.last_tag, &text, self.out);
                }
                (Token::Start(tag), _) => {
                    if hidden.is_none() || tag.name == "body" {
                        self.hidden = self.hides(&tag).then(|| (tag.name.clone(), start + end));
                        self.start(&tag)?;
                    }
                    self.last_tag = tag.name;
                }
                (Token::End(name), None) => self.end(&name)?,
                (Token::End(name), Some(_)) => {
                    self.hidden.take_if(|(hidden, _)| *hidden == name);
                    self.last_tag.clear();
                }
            }
        }
        Ok(self.hidden.as_ref().map(|&(_, start)| start))
    }

    fn hides(&mut self, tag: &Tag) -> bool {
        let name = tag.name.as_str();
        match name {
            "script" | "object" | "embed" | "iframe" | "applet" | "bgsound" => {
                self.out.lose(LossKind::Other, format_args!("<{name}>"));
            }
            "style" => self.out.lose(LossKind::Formatting, "a style sheet"),
            _ => {}
        }
        matches!(
            name,
            "title" | "script" | "style" | "iframe" | "dc-metadata" | "x-metadata"
        )
    }

    fn text(&mut self, text: &str) -> Result<()> {
        if self.out.pen.role == Role::Preformatted {
            for (index, line) in text.split('\n').enumerate() {
                if index > 0 && self.out.in_paragraph() {
                    self.out.line_break()?;
                }
                self.out.text(line)?;
            }
            return Ok(());
        }
        let mut collapsed = String::with_capacity(text.len());
        let mut after_space = self.out.after_space();
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 && !after_space {
                collapsed.push(' ');
                after_space = true;
            }
            collapsed.push_str(word);
            after_space &= word.is_empty();
        }
        self.out.text(&collapsed)
    }

    fn start(&mut self, tag: &Tag) -> Result<()> {
        let element = Element::named(&tag.name);
        if let Some(element) = element {
            self.make_room(element, &tag.name)?;
        }
        let names = [tag.get("id"), tag.get("name").filter(|_| tag.name == "a")];
        for name in names.into_iter().flatten() {
            self.out.anchor(&self.dialect.anchor(name))?;
        }
        match (element, tag.name.as_str()) {
            (Some(element), _) if tag.self_closing && !element.is_container() => Ok(()),
            (Some(element), _) => self.enter(element, tag),
            _ if self.dialect.is_page_break(tag) => self.out.page_break(),
            (None, "br") => self.out.line_break(),
            (None, "hr") => self.out.rule(Rule {
                thickness: tag.get("size").and_then(length),
                width: tag.get("width").and_then(length),
                align: tag.get("align").and_then(align),
            }),
            (None, "img") => self.image(tag),
            (None, _) => self.dialect.other_tag(tag, self.out),
        }
    }

    fn image(&mut self, tag: &Tag) -> Result<()> {
        let description = one_line(tag.get("alt").unwrap_or_default());
        let Some(image) = self.dialect.image(tag) else {
            self.out
                .image_or_loss(None, tag.get("src").unwrap_or_default())?;
            return self.out.text(&description);
        };
        self.out.image(Placement {
            description,
            size: tag
                .number("width")
                .zip(tag.number("height"))
                .filter(|&(w, h)| w > 0 && h > 0),
            float: tag.get("align").and_then(align),
            vertical_align: tag.get("align").and_then(vertical_align),
            ..Placement::of(image)
        })
    }

    /// Closes what a start tag implies the end of.
    fn make_room(&mut self, element: Element, name: &str) -> Result<()> {
        if !element.is_inline() {
            self.out.end_paragraph()?;
        }
        let keep = match element {
            _ if name == "a" => return self.end("a"),
            Element::Formatting | Element::Phrase => None,
            Element::Item => self
                .find(|open| open.element == Element::List)
                .map(|at| at + 1),
            Element::Row => self
                .find(|open| open.element == Element::Table)
                .map(|at| at + 1),
            Element::Cell => self
                .open
                .iter()
                .rposition(|open| matches!(open.element, Element::Row | Element::Table))
                .map(|at| at + 1),
            _ if matches!(name, "dd" | "dt") => self
                .find(|open| matches!(open.name.as_str(), "dd" | "dt" | "dl"))
                .map(|at| at + usize::from(self.open[at].name == "dl")),
            // calibre centres a heading with a `<center>` inside it.
            _ => self.find(|open| !open.element.is_inline()).filter(|&at| {
                let open = &self.open[at];
                open.element == Element::Paragraph
                    || (heading_level(&open.name).is_some() && !matches!(name, "center" | "div"))
            }),
        };
        keep.map_or(Ok(()), |keep| self.close_from(keep))
    }

    fn enter(&mut self, element: Element, tag: &Tag) -> Result<()> {
        match element {
            Element::Quote | Element::Definition => self.out.open_group(Group::Quote)?,
            Element::List if tag.name == "ol" => {
                let marker = tag.get("type").and_then(Marker::starting_with);
                let start = tag.number("start").unwrap_or(1);
                self.out
                    .open_list(marker.unwrap_or(Marker::Decimal), start)?;
            }
            Element::List => self.out.open_list(Marker::Bullet, 1)?,
            Element::Table => self.out.open_table(Table {
                border: tag.get("border").is_some_and(|width| width != "0"),
                width: tag.get("width").and_then(length),
                align: tag.get("align").and_then(align),
                padding: tag.number("cellpadding").map(Length::Pixels),
                rows: Vec::new(),
            })?,
            Element::Item => self.out.next_item()?,
            Element::Row => self.out.next_row()?,
            Element::Cell => self.out.next_cell(presentation::cell(tag))?,
            _ => {}
        }

        let mut effect = Effect::of(tag);
        if tag.name == "a" {
            effect.link = self.dialect.link(tag, self.out)?;
        }
        if !element.is_container() {
            let mut alike = (0..self.open.len()).filter(|&at| self.open[at].name == tag.name);
            if let Some(oldest) = alike.nth_back(MOST_OPEN_OF_A_NAME - 1) {
                self.open.remove(oldest);
            }
        }
        self.open.push(Open {
            name: tag.name.clone(),
            element,
            effect,
            pen: Pen::default(),
        });
        self.restyle_from(self.open.len() - 1);
        Ok(())
    }

    fn end(&mut self, name: &str) -> Result<()> {
        let Some(element) = Element::named(name) else {
            return Ok(());
        };
        let is_heading = heading_level(name).is_some();
        let ends =
            |open: &Open| open.name == name || (is_heading && heading_level(&open.name).is_some());
        match self.find(ends) {
            Some(at) if element.is_inline() => {
                self.open.remove(at);
                self.restyle_from(at);
                Ok(())
            }
            Some(at) => self.close_from(at),
            None if element.is_inline() => Ok(()),
            None => self.out.end_paragraph(),
        }
    }

    /// The innermost open element that passes `test`. Nothing outside the current table does.
    fn find(&self, test: impl Fn(&Open) -> bool) -> Option<usize> {
        let at = self
            .open
            .iter()
            .rposition(|open| test(open) || open.element == Element::Table);
        at.filter(|&at| test(&self.open[at]))
    }

    /// Closes the open elements from `first` inwards.
    fn close_from(&mut self, first: usize) -> Result<()> {
        self.out.end_paragraph()?;
        let mut closed = self.open.split_off(first);
        for _ in closed.iter().filter(|open| open.element.is_container()) {
            self.out.close()?;
        }
        if !closed.iter().any(|open| open.element == Element::Cell) {
            closed.retain(|open| open.element == Element::Formatting);
            self.open.append(&mut closed);
        }
        self.restyle_from(first);
        Ok(())
    }

    fn restyle_from(&mut self, first: usize) {
        let (outer, inner) = self.open.split_at_mut(first);
        let mut pen = outer
            .last()
            .map(|open| open.pen.clone())
            .unwrap_or_default();
        for open in inner {
            pen = open.effect.apply(&pen);
            open.pen = pen.clone();
        }
        self.out.pen = pen;
    }
}
