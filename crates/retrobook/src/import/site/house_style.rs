//! Takes out what a publisher's style sheet gives all the body text, and keeps what stands out.
//!
//! Each output has its own way to show an ordinary paragraph.

use std::mem;

use crate::model::{
    Align, Block, Color, Document, Family, Inline, Layout, Length, Paragraph, Role, Style,
};

/// A paragraph of more bytes is no line of verse.
const LONGEST_LINE: usize = 200;
const BLANK_LINE: Option<Length> = Some(Length::Em(1));
const WIDE_GAP: Option<Length> = Some(Length::Em(2));

/// What more than half of the body text has.
#[derive(Default)]
struct HouseStyle {
    layout: Layout,
    size: i8,
    family: Option<Family>,
    color: Option<Color>,
    /// Paragraphs follow each other with no gap, so one marks a break in the story.
    is_solid: bool,
}

pub(super) fn remove(document: &mut Document) {
    let house = HouseStyle::of(document);
    document.bodies_mut().for_each(|body| house.remove(body));
}

fn len(paragraph: &Paragraph) -> usize {
    paragraph.inlines.iter().map(|i| i.text().len()).sum()
}

/// The value that has more than half of the weight, or else the default.
///
/// In a short text, such as one that is mostly a quotation, two items in three must share it.
fn usual<I, T: Copy + Default + PartialEq>(items: &[(I, usize)], of: impl Fn(&I) -> T) -> T {
    let (mut leader, mut lead) = (T::default(), 0);
    for (item, weight) in items {
        if of(item) == leader {
            lead += weight;
        } else if *weight > lead {
            (leader, lead) = (of(item), weight - lead);
        } else {
            lead -= weight;
        }
    }
    let sharing = || items.iter().filter(|(item, _)| of(item) == leader);
    let total: usize = items.iter().map(|(_, weight)| weight).sum();
    let share: usize = sharing().map(|(_, weight)| weight).sum();
    let count = sharing().count();
    if 2 * share > total && (count >= 10 || (count >= 2 && 3 * count >= 2 * items.len())) {
        leader
    } else {
        T::default()
    }
}

impl HouseStyle {
    fn of(document: &Document) -> Self {
        let (mut layouts, mut styles) = (Vec::new(), Vec::<(&Style, usize)>::new());
        document.for_each_paragraph(|paragraph| {
            if paragraph.role == Role::Body {
                layouts.push((paragraph, len(paragraph)));
                styles.extend(paragraph.inlines.iter().filter_map(|inline| match inline {
                    Inline::Text(run) => Some((&run.style, run.text.len())),
                    _ => None,
                }));
            }
        });
        let layout = Layout {
            align: usual(&layouts, |p| p.layout.align).filter(|&align| align == Align::Justify),
            space_above: usual(&layouts, |p| p.layout.space_above),
            left: usual(&layouts, |p| p.layout.left),
            right: usual(&layouts, |p| p.layout.right),
            indent: usual(&layouts, |p| p.layout.indent),
        };
        let is_indented = layout.indent.is_some_and(|indent| !hangs(indent));
        let is_prose = is_indented || usual(&layouts, |p| len(p) > LONGEST_LINE);
        Self {
            is_solid: is_prose && layout.space_above == Layout::TIGHT,
            layout,
            size: usual(&styles, |style| style.size),
            family: usual(&styles, |style| style.family).filter(|&f| f != Family::Monospace),
            color: usual(&styles, |style| style.color),
        }
    }

    fn is_prose(&self, paragraph: &Paragraph) -> bool {
        let Layout { left, indent, .. } = paragraph.layout;
        let is_ordinary = left == self.layout.left && indent == self.layout.indent;
        let is_flush = !matches!(paragraph.layout.align, Some(Align::Center | Align::Right));
        let is_indented = indent.is_some() && indent == self.layout.indent;
        let is_long =
            len(paragraph) > LONGEST_LINE && !paragraph.inlines.contains(&Inline::LineBreak);
        is_long || (is_ordinary && is_flush && (self.is_solid || is_indented))
    }

    fn remove(&self, blocks: &mut Vec<Block>) {
        // Whether the block before is body text, and then whether it is prose.
        let (mut before, mut after_blank) = (None, false);
        blocks.retain_mut(|block| {
            let Block::Paragraph(paragraph) = block else {
                block.bodies_mut().for_each(|body| self.remove(body));
                (before, after_blank) = (None, false);
                return true;
            };
            let is_blank = |inline: &Inline| {
                matches!(inline, Inline::Text(_) | Inline::LineBreak)
                    && inline.text().trim().is_empty()
            };
            if paragraph.inlines.iter().all(is_blank) {
                after_blank = true;
                return false;
            }
            let (is_body, is_prose) = (paragraph.role == Role::Body, self.is_prose(paragraph));
            let after_blank = mem::take(&mut after_blank);
            paragraph.layout.space_above = match (before, paragraph.layout.space_above) {
                (None, _) => None,
                _ if !is_body => None,
                (Some(after_prose), _) if after_blank => WIDE_GAP.filter(|_| after_prose),
                (Some(false), Layout::TIGHT) if !is_prose => Layout::TIGHT,
                (Some(true), BLANK_LINE) if is_prose && self.is_solid => WIDE_GAP,
                (_, WIDE_GAP) if self.layout.space_above != WIDE_GAP => WIDE_GAP,
                _ => None,
            };
            before = is_body.then_some(is_prose);
            self.remove_from(paragraph);
            true
        });
    }

    fn remove_from(&self, paragraph: &mut Paragraph) {
        let (layout, house) = (&mut paragraph.layout, &self.layout);
        let is_plain = |align| Some(align) == house.align || align == Align::Left;
        layout.align = layout.align.filter(|&align| !is_plain(align));
        layout.right = layout.right.filter(|&right| Some(right) != house.right);
        layout.indent = layout.indent.filter(|&indent| Some(indent) != house.indent);
        if !layout.indent.is_some_and(hangs) {
            layout.left = layout.left.filter(|&left| Some(left) != house.left);
        }
        let is_body = paragraph.role == Role::Body;
        let is_light = |inline: &Inline| match inline {
            Inline::Text(run) => !run.style.bold && !run.text.trim().is_empty(),
            _ => false,
        };
        // Word processors repeat the weight of a heading on each piece of it.
        let is_bold_heading =
            matches!(paragraph.role, Role::Heading(_)) && !paragraph.inlines.iter().any(is_light);
        for inline in &mut paragraph.inlines {
            if let Inline::Text(run) = inline {
                let style = &mut run.style;
                style.bold &= !is_bold_heading;
                style.family = style.family.filter(|&f| Some(f) != self.family);
                style.color = style.color.filter(|&color| Some(color) != self.color);
                // Text with no size of its own is as large as the body text, or was meant to be.
                if is_body && style.size != 0 {
                    style.size -= self.size;
                }
            }
        }
    }
}

fn hangs(indent: Length) -> bool {
    let (Length::Em(n) | Length::Percent(n) | Length::Pixels(n)) = indent;
    n < 0
}
