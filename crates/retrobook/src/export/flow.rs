//! Tells prose from verse among lines that have no space between them.
//!
//! Old books part paragraphs and lines of verse alike: by a line break, or by a paragraph with no
//! space above it. Prose needs an indent to be told apart, and verse must not get one.

use crate::model::{Align, Block, Inline, Layout, Paragraph, Role};

/// In columns: few lines of verse or of an address are longer.
const SHORT: usize = 80;
/// A line this long is a paragraph however it ends, as in scripts that have no full stop.
const LONG: usize = 250;
/// A shorter line fits on a phone.
const NARROW: usize = 28;

/// A paragraph, or some of its lines, as it is to be set.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) paragraph: &'a Paragraph,
    pub(super) inlines: &'a [Inline],
    /// Whether it begins its paragraph.
    pub(super) first: bool,
    pub(super) setting: Setting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Plain,
    /// The first line is indented, in place of any spaces before it.
    Indented,
    /// What does not fit of each line is indented.
    Hanging,
}

/// Cuts `blocks` wherever there is space between two, or something other than body text.
pub(super) fn passages(blocks: &[Block]) -> impl Iterator<Item = &[Block]> {
    blocks.chunk_by(|before, block| match (before, block) {
        (Block::Paragraph(before), Block::Paragraph(paragraph)) => {
            (before.role, paragraph.role) == (Role::Body, Role::Body)
                && paragraph.layout.space_above == Layout::TIGHT
        }
        _ => false,
    })
}

/// The pieces of the paragraphs of one of the [`passages`].
pub(super) fn pieces(passage: &[Block]) -> Vec<Piece<'_>> {
    if let [Block::Paragraph(paragraph)] = passage
        && (paragraph.role != Role::Body || !paragraph.inlines.contains(&Inline::LineBreak))
    {
        return vec![Piece {
            paragraph,
            inlines: &paragraph.inlines,
            first: true,
            setting: Setting::Plain,
        }];
    }
    let mut lines = lines(passage);
    mark_prose(&mut lines);
    let mut pieces = Vec::new();
    for group in lines.chunk_by(|a, b| b.start > 0 && !a.is_prose && !b.is_prose) {
        let (line, last) = (&group[0], &group[group.len() - 1]);
        let widest = group.iter().map(|line| line.width).max().unwrap_or(0);
        let inlines = &line.paragraph.inlines[line.start..last.end];
        let setting = match line.is_prose {
            _ if is_placed(line.paragraph, inlines) => Setting::Plain,
            true if line.is_indented || !pieces.is_empty() => Setting::Indented,
            false if (NARROW..LONG).contains(&widest) => Setting::Hanging,
            _ => Setting::Plain,
        };
        pieces.push(Piece {
            paragraph: line.paragraph,
            inlines,
            first: line.start == 0,
            setting,
        });
    }
    pieces
}

/// Whether the book itself says where the lines start.
fn is_placed(paragraph: &Paragraph, inlines: &[Inline]) -> bool {
    paragraph.layout.indent.is_some()
        || matches!(paragraph.layout.align, Some(Align::Center | Align::Right))
        || inlines
            .iter()
            .any(|inline| matches!(inline, Inline::Tab(_)))
}

/// Whether `inlines` show nothing but space.
pub(super) fn is_blank(inlines: &[Inline]) -> bool {
    inlines.iter().all(|inline| {
        !matches!(inline, Inline::Image(_)) && inline.text().chars().all(char::is_whitespace)
    })
}

struct Line<'a> {
    paragraph: &'a Paragraph,
    start: usize,
    end: usize,
    /// In columns, up to [`LONG`] for each run.
    width: usize,
    is_indented: bool,
    ends_sentence: bool,
    is_prose: bool,
}

fn lines(passage: &[Block]) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    for block in passage {
        let Block::Paragraph(paragraph) = block else {
            continue;
        };
        let mut start = 0;
        for inlines in paragraph.inlines.split(|i| matches!(i, Inline::LineBreak)) {
            let mut texts = inlines.iter().map(Inline::text);
            let width = texts.clone().map(columns).sum();
            let opening = texts.find(|text| !text.is_empty()).unwrap_or_default();
            lines.push(Line {
                paragraph,
                start,
                end: start + inlines.len(),
                width,
                is_indented: opening.starts_with(char::is_whitespace),
                ends_sentence: width >= LONG || ends_sentence(inlines),
                is_prose: false,
            });
            start += inlines.len() + 1;
        }
    }
    lines
}

fn columns(text: &str) -> usize {
    if text.len() >= 3 * LONG {
        return LONG;
    }
    // The characters from U+3000 on, which start with these bytes, are mostly of double width.
    let width = |byte: u8| usize::from(!matches!(byte, 0x80..0xC0)) + usize::from(byte >= 0xE3);
    LONG.min(text.bytes().map(width).sum())
}

fn ends_sentence(line: &[Inline]) -> bool {
    // The mark of a note may follow the full stop.
    let texts = line.iter().rev().filter(|inline| inline.link().is_none());
    let mut characters = texts.flat_map(|inline| inline.text().chars().rev());
    let last = characters.find(|&c| !c.is_whitespace() && !"\"'“”‘’«»)]_*」』）".contains(c));
    last.is_some_and(|last| ".!?:…—。！？؟।".contains(last))
}

fn mark_prose(lines: &mut [Line<'_>]) {
    if !is_prose(lines) {
        return;
    }
    // Short lines of which one stops in mid-sentence are verse or an address within the prose.
    let is_couplet = |a: &Line<'_>, b: &Line<'_>| {
        let is_short = |line: &Line<'_>| (1..SHORT).contains(&line.width);
        is_short(a) && is_short(b) && !(a.ends_sentence && b.ends_sentence)
    };
    for at in 0..lines.len() {
        let (line, around) = (&lines[at], &lines[at.saturating_sub(1)..]);
        let mut pairs = around.windows(2).take(if at == 0 { 1 } else { 2 });
        lines[at].is_prose = (line.ends_sentence || line.width >= SHORT)
            && !pairs.any(|pair| is_couplet(&pair[0], &pair[1]));
    }
}

fn is_prose(lines: &[Line<'_>]) -> bool {
    let sentences = || lines.iter().filter(|line| line.ends_sentence);
    let count = sentences().count();
    let all: usize = lines.iter().map(|line| line.width).sum();
    let widths = sentences().map(|line| line.width);
    let in_long_ones: usize = widths.filter(|&width| width >= SHORT).sum();
    // Dialogue is short, but unlike verse it ends nearly every line with a sentence.
    let is_dialogue = 5 * count >= 4 * lines.len()
        && (in_long_ones > 0 || all > 60 * lines.len() || sentences().all(|l| l.is_indented));
    count >= 2 && (2 * in_long_ones >= all || is_dialogue)
}
