//! What the start and the end of each element add to the document.

use std::mem;

use super::{Era, Page};
use crate::{
    Result,
    import::html::{
        css::{Declared, Display, Spaces, value::vertical_align},
        element::Element,
        meaning::{Meaning, marks},
        presentation,
        stack::{Numbering, Open, Opened},
        token::Tag,
    },
    model::{Align, Group, LossKind, Marker, Placement, one_line},
};

impl Page<'_> {
    pub(super) fn begin(
        &mut self,
        tag: &Tag,
        meaning: Option<Meaning>,
        note: Option<String>,
        open: &mut Open,
    ) -> Result<()> {
        let (element, declared) = (open.effect.element, open.effect.declared);
        if let Some(anchor) = note {
            let fresh = self.flow.fresh();
            let around = (self.out.interrupt(), mem::replace(&mut self.flow, fresh));
            open.opened = Opened::Note(anchor, Box::new(around));
            self.pass_number();
            return Ok(());
        }
        if takes_lines(open) {
            if declared.break_before == Some(true) {
                self.out.page_break()?;
            }
            self.flow.margin(declared.margin_top);
        }
        if open.effect.is_line() {
            self.flow.boundary();
        } else if element.is_inline() {
            self.flow.lead(open.effect.margin_left(), self.out);
        }
        match element {
            Element::Quote | Element::Definition => {
                self.out.open_group(Group::Quote)?;
                open.opened = Opened::Container;
            }
            Element::Table => {
                self.out.open_table(presentation::table(tag, &declared))?;
                open.opened = Opened::Container;
            }
            Element::List => {
                let mut list = numbering(tag, &declared);
                // A device indents what stands in a list even before its first item.
                if let (Era::Device, Some(marker)) = (self.era, list.marker) {
                    self.out.open_list(marker, list.next)?;
                    list.expected = Some((list.marker, list.next));
                }
                open.opened = Opened::List(list);
            }
            Element::Item => self.item(tag, &declared)?,
            Element::Row => self.out.next_row()?,
            Element::Cell => self.out.next_cell(presentation::cell(tag, &declared))?,
            Element::Division | Element::Root if meaning == Some(Meaning::Notes) => {
                open.opened = Opened::Notes(self.out.block_count(), self.notes);
            }
            _ if open.look.is_hidden() => {}
            _ => self.piece(tag, open)?,
        }
        Ok(())
    }

    /// What an element within a line shows by itself.
    fn piece(&mut self, tag: &Tag, open: &mut Open) -> Result<()> {
        let parent = self.stack.open.last();
        let (parent, place) = parent.map_or(("", 0), |open| {
            (&*open.name, open.children.saturating_sub(1))
        });
        let mut around = marks(&tag.name, parent, place);
        match &*tag.name {
            "br" => self.flow.line_break(self.out)?,
            "hr" => self.out.rule(presentation::rule(tag))?,
            "img" | "image" => self.image(tag, &open.effect.declared)?,
            "svg" => open.opened = Opened::Drawing(self.images),
            "q" if open.effect.declared.quotes != Some(false) => {
                let outer = self.stack.open.iter().filter(|open| open.name == "q");
                around = [("“", "”"), ("‘", "’")][outer.count() % 2];
            }
            "input" if tag.get("type") == Some("checkbox") => {
                around.0 = tag.get("checked").map_or("[ ] ", |_| "[x] ");
            }
            "math" => {
                if let Some(text) = tag.get("alttext").filter(|text| !text.is_empty()) {
                    self.flow.text(text, Spaces::Collapsed, self.out)?;
                    open.effect.declared.visible = Some(false);
                    open.look = open.effect.apply(&tag.name, self.stack.look());
                }
                return Ok(());
            }
            _ if open.effect.declared.display == Some(Display::Cell) => around = (" ", " "),
            _ => {}
        }
        open.suffix = around.1;
        self.flow.text(around.0, Spaces::Collapsed, self.out)
    }

    fn image(&mut self, tag: &Tag, declared: &Declared) -> Result<()> {
        self.images += 1;
        let description = one_line(tag.get("alt").unwrap_or_default());
        let float = declared.float.flatten();
        let is_block = declared.display == Some(Display::Block) && float.is_none();
        if is_block {
            self.flow.boundary();
            if declared.centered == Some(true) {
                (self.out.pen.layout.align, self.out.pen.layout.indent) =
                    (Some(Align::Center), None);
            }
        }
        match self.dialect.load_image(tag, self.out)? {
            Some(image) => {
                let size = tag.number("width").zip(tag.number("height"));
                self.flow.begin(self.out)?;
                self.out.image(Placement {
                    description,
                    // In SVG the size counts in the units of the drawing.
                    size: size.filter(|&(w, h)| w > 0 && h > 0 && tag.name == "img"),
                    float,
                    vertical_align: tag.get("align").and_then(vertical_align),
                    ..Placement::of(image)
                })?;
            }
            // One letter stands for an ornamental capital, and belongs to its word.
            None if description.chars().nth(1).is_none() => {
                self.flow.text(&description, Spaces::Collapsed, self.out)?;
            }
            None => {
                let spaced = format!(" {description} ");
                self.flow.text(&spaced, Spaces::Collapsed, self.out)?;
            }
        }
        if is_block {
            self.flow.boundary();
        }
        Ok(())
    }

    fn list(&mut self) -> Option<&mut Numbering> {
        let is_list = |open: &Open| open.effect.element == Element::List;
        let at = self.stack.find(is_list)?;
        match &mut self.stack.open[at].opened {
            Opened::List(numbering) => Some(numbering),
            _ => None,
        }
    }

    /// An item that has become a note still uses up its number.
    fn pass_number(&mut self) {
        if let Some(Opened::List(list)) = self.stack.open.last_mut().map(|open| &mut open.opened) {
            list.next = list.next.saturating_add(1);
        }
    }

    fn item(&mut self, tag: &Tag, declared: &Declared) -> Result<()> {
        let is_item = |open: &Open| open.effect.element == Element::Item;
        let is_nested = self.stack.open.iter().any(is_item);
        let Some(list) = self.list() else {
            return Ok(());
        };
        let marker = declared.marker.unwrap_or(list.marker);
        let number = tag.number("value").unwrap_or(list.next);
        list.next = match list.reversed {
            true => number.saturating_sub(1),
            false => number.saturating_add(1),
        };
        let is_numbered = marker.is_some_and(|marker| marker != Marker::Bullet);
        let (number, step) = if is_numbered { (number, 1) } else { (1, 0) };
        // Items without markers are only lines, which are indented if they lie within others.
        let is_set_apart = marker.is_some() || is_nested;
        let following = is_set_apart.then_some((marker, number.saturating_add(step)));
        let expected = mem::replace(&mut list.expected, following);
        if expected != Some((marker, number)) {
            if expected.is_some() {
                self.out.close()?;
            }
            match marker {
                Some(marker) => self.out.open_list(marker, number)?,
                None if is_nested => self.out.open_group(Group::Quote)?,
                None => {}
            }
        }
        marker.map_or(Ok(()), |_| self.out.next_item())
    }

    pub(super) fn finish(&mut self, open: Open) -> Result<()> {
        if open.look.removed && matches!(open.opened, Opened::Nothing) {
            return Ok(());
        }
        let (takes_lines, declared) = (takes_lines(&open), &open.effect.declared);
        self.flow.text(open.suffix, Spaces::Collapsed, self.out)?;
        if open.effect.is_line() {
            self.flow.boundary();
        } else if open.effect.element.is_block() {
            self.out.end_paragraph()?;
        }
        match open.opened {
            Opened::Container => self.out.close()?,
            Opened::List(list) if list.expected.is_some() => self.out.close()?,
            Opened::Note(anchor, around) => {
                let (interrupted, flow) = *around;
                (self.flow, self.after_label) = (flow, false);
                self.notes += 1;
                return self.out.resume_after_note(&anchor, interrupted);
            }
            Opened::Notes(blocks, notes) if self.notes > notes => {
                self.out.drop_if_only_headings(blocks)?;
            }
            Opened::Drawing(images) if self.images == images => {
                self.out.lose(LossKind::Image, "an SVG drawing");
            }
            _ => {}
        }
        if takes_lines {
            self.flow.margin(declared.margin_bottom);
            if declared.break_after == Some(true) {
                self.out.page_break()?;
            }
        }
        Ok(())
    }
}

/// Whether it can have margins and page breaks above and below it.
fn takes_lines(open: &Open) -> bool {
    let is_block = open.effect.element.is_block();
    let in_table = matches!(
        open.effect.element,
        Element::RowGroup | Element::Row | Element::Cell
    );
    // Word processors put a page break on a `<br>`.
    (is_block && !in_table) || open.effect.is_line() || matches!(&*open.name, "br" | "hr")
}

fn numbering(tag: &Tag, declared: &Declared) -> Numbering {
    let own = match &*tag.name {
        "ol" => Marker::Decimal,
        _ => Marker::Bullet,
    };
    let start = tag.number("start").filter(|_| own != Marker::Bullet);
    Numbering {
        marker: declared.marker.unwrap_or(Some(own)),
        next: start.unwrap_or(1),
        reversed: start.is_some() && tag.get("reversed").is_some(),
        expected: None,
    }
}
