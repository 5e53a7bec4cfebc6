//! Finding a word or a phrase.

use std::{iter, ops::Range};

use crate::model::{Block, Document, Layout, one_line};

/// How many characters are shown on each side of a match.
const CONTEXT: usize = 60;
/// Stands before the line end that a gap between paragraphs follows. No run holds one.
const GAP: char = '\r';

/// A place where [`Document::search`] found its phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The name of the section or note.
    pub part: &'a str,
    /// The line in that part where it starts, from 1. A paragraph that flows is one line.
    pub line: usize,
    /// The phrase with the text around it. Matches that it shows too are not given again.
    pub excerpt: String,
}

impl Document {
    /// Finds `phrase` as whole words in any letter case, also across a wrapped line, in reading order.
    pub fn search<'a>(&'a self, phrase: &str) -> impl Iterator<Item = Match<'a>> + use<'a> {
        let phrase: String = folded(&one_line(phrase))
            .map(|(_, character)| character)
            .collect();
        let sections = self.sections.iter().map(|s| (&s.name, &s.blocks));
        let notes = self.notes.iter().map(|note| (&note.name, &note.blocks));
        sections
            .chain(notes)
            .flat_map(move |(part, blocks)| search_part(part, blocks, &phrase))
    }
}

fn search_part<'a>(part: &'a str, blocks: &[Block], phrase: &str) -> Vec<Match<'a>> {
    let text = text_of(blocks);
    let (mut found, mut line, mut counted, mut shown) = (Vec::new(), 1, 0, 0);
    for span in matches(&text, phrase) {
        if span.end <= shown {
            continue;
        }
        line += text[counted..span.start].matches('\n').count();
        counted = span.start;
        let range = around(&text, span);
        shown = range.end;
        let lines: Vec<&str> = text[range]
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect();
        found.push(Match {
            part,
            line,
            excerpt: lines.join(" "),
        });
    }
    found
}

fn text_of(blocks: &[Block]) -> String {
    let mut text = String::new();
    for block in blocks {
        block.for_each_paragraph(&mut |paragraph| {
            if text.pop().is_some() {
                text.extend((paragraph.layout.space_above != Layout::TIGHT).then_some(GAP));
                text.push('\n');
            }
            text.extend(paragraph.text().split('\u{AD}'));
            text.push('\n');
        });
    }
    text
}

/// Thai, Chinese and Japanese put no spaces between words.
fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{E00}'..='\u{EFF}' | '\u{2E80}'..'\u{AC00}' | '\u{D7B0}'..)
}

/// The text in lower case with its wrapped lines joined, each character with its place in `text`.
fn folded(text: &str) -> impl Iterator<Item = (Range<usize>, char)> {
    let mut at = 0;
    iter::from_fn(move || {
        loop {
            let (before, rest) = text.split_at(at);
            let (first, after) = (rest.chars().next()?, rest.trim_start());
            let space = &rest[..rest.len() - after.len()];
            at += space.len().max(first.len_utf8());
            let folded = match (first, space.matches(['\n', GAP]).count()) {
                ('ς', _) => 'σ',
                ('’', _) => '\'',
                _ if space.is_empty() => first.to_lowercase().next().unwrap_or(first),
                (_, 0) => ' ',
                // In double-spaced text, a sentence goes on after a blank line.
                (_, 2..) if !after.starts_with(char::is_lowercase) => '\n',
                _ if before.ends_with(is_unspaced) && after.starts_with(is_unspaced) => continue,
                _ if before
                    .strip_suffix('-')
                    .is_some_and(|word| word.ends_with(char::is_alphabetic)) =>
                {
                    continue;
                }
                _ => ' ',
            };
            return Some((before.len()..at, folded));
        }
    })
}

/// Where the folded `phrase` stands in `text` without being part of a longer word.
fn matches(text: &str, phrase: &str) -> Vec<Range<usize>> {
    // Korean has spaces, but joins its particles to the word.
    let joins = |c: char| c.is_alphanumeric() && !is_unspaced(c) && c < '\u{AC00}';
    let whole: String = folded(text).map(|(_, character)| character).collect();
    let found = whole.match_indices(phrase).map(|(at, _)| at).filter(|&at| {
        !(phrase.starts_with(joins) && whole[..at].ends_with(joins)
            || phrase.ends_with(joins) && whole[at + phrase.len()..].starts_with(joins))
    });
    let mut places = whole
        .char_indices()
        .zip(folded(text))
        .map(|((at, _), (place, _))| (at, place));
    let len = phrase.chars().count();
    let span = |start: usize| {
        let (_, first) = places.find(|(at, _)| *at == start)?;
        let last = places.by_ref().take(len.checked_sub(1)?).last();
        Some(first.start..last.map_or(first.end, |(_, place)| place.end))
    };
    found.map_while(span).collect()
}

/// The span with some of the lines that it starts and ends in.
fn around(text: &str, span: Range<usize>) -> Range<usize> {
    fn len(characters: impl Iterator<Item = char>) -> usize {
        let on_the_line = characters.take_while(|&character| !matches!(character, '\n' | GAP));
        on_the_line.take(CONTEXT).map(char::len_utf8).sum()
    }
    span.start - len(text[..span.start].chars().rev())..span.end + len(text[span.end..].chars())
}
