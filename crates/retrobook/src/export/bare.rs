//! A document as bare words, for the two formats that have no styles and no metadata but a title.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    mem,
};

use crate::{
    fit::metadata,
    model::{
        AnchorId, Block, Document, Inline, Layout, Length, Link, List, Losses, Metadata, Paragraph,
        Role, Script, Section, Url, one_line,
    },
};

/// A line of verse, an address or a list of contents is shorter than this.
const PROSE_LINE: usize = 100;
/// How many paragraphs a title page, or the head of a chapter, may take.
const OPENING: usize = 12;

/// Spells out in the text what these formats cannot mark, and keeps only the title and the author.
pub(super) fn strip(document: &mut Document) {
    document.for_each_paragraph_mut(spell_out);
    let indent = prose_indent(document);
    for body in document.bodies_mut() {
        drop_repeated_captions(body);
        part_paragraphs(body, indent);
    }
    head_chapters(document);
    document.metadata = Metadata {
        title: document.metadata.title.take(),
        author: document.metadata.author.take(),
        ..Metadata::default()
    };
}

/// Starts the text with the title and the author, unless it names the author there already.
pub(super) fn add_byline(document: &mut Document) {
    let Some(author) = &document.metadata.author else {
        return;
    };
    let opening = opening(document.sections.iter().flat_map(|s| &s.blocks));
    if opening.iter().any(|first| names(first, author)) {
        return;
    }
    let lines = [document.title(), author].map(Inline::plain);
    let blocks = lines.map(|line| Block::Paragraph(Paragraph::of(line)));
    let section = Section {
        name: "title".to_owned(),
        blocks: blocks.into(),
    };
    document.sections.insert(0, section);
}

/// Reports, as one loss, what `format` cannot say about the book.
pub(super) fn report_metadata(
    given: &Metadata,
    format: &str,
    is_title_cut: bool,
    losses: &mut Losses,
) {
    let kept = Metadata {
        title: given.title.clone().filter(|_| !is_title_cut),
        ..Metadata::default()
    };
    metadata::report(given, &kept, format, losses);
}

pub(super) fn blank_lines_above(block: &Block) -> usize {
    let Block::Paragraph(paragraph) = block else {
        return 1;
    };
    match paragraph.layout.space_above {
        Layout::TIGHT => 0,
        Some(Length::Em(2..)) if paragraph.role == Role::Body => 2,
        _ => 1,
    }
}

/// Whether the items need no blank lines between them, as none has over `longest` characters.
pub(super) fn is_close(list: &List, longest: usize) -> bool {
    list.items.iter().all(|item| match &**item {
        [] | [Block::List(_)] => true,
        [Block::Paragraph(only)] | [Block::Paragraph(only), Block::List(_)] => {
            only.text().chars().count() <= longest
        }
        _ => false,
    })
}

/// Writes web addresses and exponents out, and drops soft hyphens, which these screens would draw.
fn spell_out(paragraph: &mut Paragraph) {
    let is_affected = |inline: &Inline| match inline {
        Inline::Text(run) => {
            matches!(run.link, Some(Link::Url(_)))
                || run.style.script.is_some()
                || run.text.contains('\u{AD}')
        }
        _ => false,
    };
    if !paragraph.inlines.iter().any(is_affected) {
        return;
    }
    let mut old = mem::take(&mut paragraph.inlines).into_iter().peekable();
    let (mut last, mut label) = (' ', String::new());
    while let Some(mut inline) = old.next() {
        let mut address = None;
        if let Inline::Text(run) = &mut inline {
            if run.text.contains('\u{AD}') {
                run.text = run.text.replace('\u{AD}', "");
            }
            let is_number = |c: char| c.is_ascii_digit() || "-−+".contains(c);
            let is_raised = run.style.script == Some(Script::Super) && run.link.is_none();
            if is_raised && last.is_alphanumeric() && run.text.starts_with(is_number) {
                run.text.insert(0, '^');
            }
            if let Some(Link::Url(url)) = run.link.take_if(|link| link.target().is_none()) {
                label += &run.text;
                let next = old.peek().and_then(Inline::link);
                if !matches!(next, Some(Link::Url(same)) if *same == url) {
                    address = address_after(&mem::take(&mut label), &url);
                }
            }
        }
        last = inline.text().chars().next_back().unwrap_or(last);
        paragraph.inlines.push(inline);
        paragraph.inlines.extend(address.map(Inline::plain));
    }
}

/// What follows the words of a link, unless they are its address.
fn address_after(label: &str, url: &Url) -> Option<String> {
    let address = url.as_str();
    let (_, place) = address.split_once(':')?;
    let shown = label.trim().trim_end_matches('/');
    if shown == address.trim_end_matches('/') || shown == place.trim_matches('/') {
        return None;
    }
    Some(if label.ends_with(' ') {
        format!("<{address}> ")
    } else {
        format!(" <{address}>")
    })
}

/// The description that an image left is often its caption, which comes next.
fn drop_repeated_captions(blocks: &mut [Block]) {
    let mut next: Option<&Paragraph> = None;
    for block in blocks.iter_mut().rev() {
        let Block::Paragraph(paragraph) = block else {
            block.bodies_mut().for_each(|b| drop_repeated_captions(b));
            next = None;
            continue;
        };
        let mut texts = paragraph.inlines.iter().filter(|i| !i.text().is_empty());
        if let (Some(only), None, Some(caption)) = (texts.next(), texts.next(), next)
            && let Some(words) = only.text().strip_prefix('[')
            && only.link().is_none()
            && words.strip_suffix(']') == Some(&one_line(&caption.text()))
        {
            paragraph.inlines.retain(|inline| inline.text().is_empty());
        }
        next = Some(paragraph);
    }
}

fn is_prose(paragraph: &Paragraph) -> bool {
    let mut lines = paragraph.inlines.split(|piece| *piece == Inline::LineBreak);
    let len = |line: &[Inline]| -> usize { line.iter().map(|p| p.text().chars().count()).sum() };
    paragraph.role == Role::Body && lines.any(|line| len(line) > PROSE_LINE)
}

/// The indent by which the book parts its paragraphs, if it does.
fn prose_indent(document: &Document) -> Option<Length> {
    let (mut counts, mut total) = (BTreeMap::new(), 0);
    document.for_each_paragraph(|paragraph| {
        if !is_prose(paragraph) {
            return;
        }
        total += 1;
        let (key, indent) = match paragraph.layout.indent {
            Some(indent @ Length::Em(size @ 1..)) => ((0, size), indent),
            Some(indent @ Length::Percent(size @ 1..)) => ((1, size), indent),
            Some(indent @ Length::Pixels(size @ 1..)) => ((2, size), indent),
            _ => return,
        };
        counts.entry(key).or_insert((0, indent)).0 += 1;
    });
    let (count, indent) = counts.into_values().max_by_key(|&(count, _)| count)?;
    (3 * count > total).then_some(indent)
}

/// Parts prose by blank lines, as a screen needs it. Only short lines stay close together.
fn part_paragraphs(blocks: &mut [Block], prose_indent: Option<Length>) {
    let mut follows_line = false;
    for block in blocks {
        let Block::Paragraph(paragraph) = block else {
            follows_line = false;
            for body in block.bodies_mut() {
                part_paragraphs(body, prose_indent);
            }
            continue;
        };
        let indent = &mut paragraph.layout.indent;
        let is_indented = indent.take_if(|own| Some(*own) == prose_indent).is_some();
        let is_heading = matches!(paragraph.role, Role::Heading(_));
        let is_line = !is_indented && !is_heading && !is_prose(paragraph);
        if paragraph.layout.space_above == Layout::TIGHT && !(is_line && follows_line) {
            paragraph.layout.space_above = None;
        }
        follows_line = is_line;
    }
}

/// Gives a chapter that starts with no heading, or with a picture of one, its title from the
/// contents. One with no words at all, such as a cover, leaves the contents.
fn head_chapters(document: &mut Document) {
    let entries = document.contents.iter().rev();
    let titles: HashMap<AnchorId, &str> = entries.map(|e| (e.target, &*e.title)).collect();
    let mut blank = HashSet::new();
    for section in &mut document.sections {
        let opening = opening(&section.blocks);
        if opening.is_empty() {
            for block in &section.blocks {
                block.for_each_paragraph(&mut |paragraph| blank.extend(paragraph.anchors()));
            }
            continue;
        }
        let Some(Block::Paragraph(first)) = section.blocks.first() else {
            continue;
        };
        let title = first
            .leading_anchors()
            .find_map(|anchor| titles.get(&anchor));
        let title = title.filter(|_| titles.len() > 1);
        let is_headed = |title: &str| {
            let is_heading = |first: &&Paragraph| matches!(first.role, Role::Heading(_));
            opening.iter().take(3).any(is_heading) || opening.iter().any(|p| names(p, title))
        };
        if let Some(title) = title.filter(|title| !is_headed(title)) {
            put_heading(&mut section.blocks, title);
        }
    }
    let contents = &mut document.contents;
    contents.retain(|entry| !blank.contains(&entry.target));
}

/// The heading takes over the anchors that the chapter starts with.
fn put_heading(blocks: &mut Vec<Block>, title: &str) {
    let mut heading = Paragraph {
        role: Role::Heading(2),
        ..Paragraph::default()
    };
    if let Some(Block::Paragraph(first)) = blocks.first_mut() {
        let count = first.leading_anchors().count();
        heading.inlines.extend(first.inlines.drain(..count));
        first.layout.space_above = None;
    }
    heading.inlines.push(Inline::plain(title));
    blocks.insert(0, Block::Paragraph(heading));
}

/// The first paragraphs that have words.
fn opening<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Vec<&'a Paragraph> {
    let (mut blocks, mut opening) = (blocks.into_iter(), Vec::new());
    while opening.len() < OPENING
        && let Some(block) = blocks.next()
    {
        block.for_each_paragraph(&mut |paragraph| {
            let has_words = paragraph
                .inlines
                .iter()
                .any(|i| !i.text().trim().is_empty());
            if has_words && opening.len() < OPENING {
                opening.push(paragraph);
            }
        });
    }
    opening
}

/// Whether `name` stands near the start of the paragraph, case and punctuation aside.
fn names(paragraph: &Paragraph, name: &str) -> bool {
    const REACH: usize = 400;
    fn letters(text: impl Iterator<Item = char>) -> String {
        let letters = text.filter(|c| c.is_alphanumeric()).take(REACH);
        letters.flat_map(char::to_lowercase).collect()
    }
    let text = paragraph.inlines.iter().flat_map(|i| i.text().chars());
    letters(text).contains(&letters(name.chars()))
}
