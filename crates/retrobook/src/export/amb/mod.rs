//! AMB: articles of 78 columns, in a DOS code page.

mod contents;
mod cuts;
mod line;
mod markup;
mod page;
mod paragraph;
mod table;

use std::{collections::HashSet, io::Write, mem};

use amb::{Archive, Builder, CodePage};

use self::{cuts::Outline, line::Line, markup::Articles, page::Page, table::Strokes};
use super::bare;
use crate::{
    Error, Result, WriteOptions,
    fit::{Profile, characters::Census, dos_page, fit},
    model::{AnchorId, Document, Family, Inline, Length, LossKind, Losses, Role},
};

/// The characters of a title that every reader shows.
pub(crate) const LONGEST_TITLE: usize = 64;

pub(super) fn write(
    source: &Document,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let given = dos_page::given(options)?;
    let mut document = fit(source, &Profile::AMB, options, losses)?;
    bare::strip(&mut document);
    set_code_apart(&mut document);
    let census = Census::of(&mut document);
    let page = given.map_or_else(|| dos_page::choose(&census), Ok)?;
    census.respell(&mut document, &page, losses)?;
    if options.code_page.is_none() {
        dos_page::report(&page, losses);
    }

    let title: String = document.title().chars().take(LONGEST_TITLE).collect();
    let is_cut = title != document.title();
    bare::report_metadata(&source.metadata, "AMB", is_cut, losses);
    let builder = Archive::builder().title(title.trim_end());
    let notes = source.notes.iter().map(|note| note.anchor).collect();
    let builder = add_articles(builder, document, &notes, &page, losses)?;
    let builder = builder.encoding(page).compress(options.compress);
    Ok(out.write_all(&finish(builder, options.index, losses)?)?)
}

/// The file, with a word index if one is wanted and the words fit in it.
pub(crate) fn finish(builder: Builder, index: bool, losses: &mut Losses) -> Result<Vec<u8>> {
    let mut book = builder.build().map_err(Error::refused)?;
    match index.then(|| book.add_word_index()) {
        Some(Err(amb::Error::WordIndexTooLarge)) => {
            let example = "the word index, which holds 64 KiB and 255 articles a word";
            losses.add(LossKind::Other, example);
        }
        Some(Err(error)) => return Err(Error::refused(error)),
        _ => {}
    }
    book.serialize().map_err(Error::refused)
}

/// On a screen of one typeface, only an indent tells code from prose. Where no sentence has code in
/// it, preformatted text is rather laid out by hand, and stays where it is.
fn set_code_apart(document: &mut Document) {
    let is_code = |inline: &Inline| match inline {
        Inline::Text(run) => run.style.family == Some(Family::Monospace),
        _ => false,
    };
    let mut has_code = false;
    document.for_each_paragraph(|paragraph| {
        has_code |= paragraph.role == Role::Body && paragraph.inlines.iter().any(is_code);
    });
    document.for_each_paragraph_mut(|paragraph| {
        if has_code && paragraph.role == Role::Preformatted {
            paragraph.layout.left.get_or_insert(Length::Em(2));
        }
    });
}

fn add_articles(
    builder: Builder,
    mut document: Document,
    notes: &HashSet<AnchorId>,
    page: &CodePage,
    losses: &mut Losses,
) -> Result<Builder> {
    let contents = mem::take(&mut document.contents);
    let mut outline = Outline {
        contents: &contents,
        notes,
        sections: Vec::new(),
        starts: HashSet::new(),
    };
    // A book with chapters has its byline above the contents.
    let has_chapters = !outline.chapters().is_empty();
    if !has_chapters {
        bare::add_byline(&mut document);
    }
    let first_free = document.unused_anchor().index();
    document.for_each_paragraph(|paragraph| outline.starts.extend(paragraph.leading_anchors()));
    let mut budget = document.limits.budget();
    let mut screen = Page::new(Strokes::of(page), &mut budget, losses);
    for section in &document.sections {
        outline.sections.push(screen.section(&section.blocks)?);
    }
    let mut lines = screen.finish();
    // Freed any sooner, their memory would go to the lines, and scatter them.
    document.sections.clear();

    let ranges = cuts::articles(&lines, &outline);
    let mut index = Vec::new();
    if ranges.len() > if has_chapters { 1 } else { 2 } {
        let numbers = first_free..first_free + ranges.len();
        let tops: Vec<AnchorId> = numbers.map(AnchorId::new).collect();
        for (range, &top) in ranges.iter().zip(&tops) {
            lines[range.start].mark(top);
        }
        index = contents::lines(&document, &lines, &ranges, &tops, &outline);
    }
    let chapters = ranges.into_iter().map(|range| &lines[range]).collect();
    let parts = cuts::within_size(&index, 0..index.len()).into_iter();
    let parts = parts.map(|range| &index[range]);
    let contents = parts.filter(|part: &&[Line]| !part.is_empty()).collect();
    Articles::new(contents, chapters).add_to(builder, losses)
}
