//! Finding a word or a phrase.

use std::ops::Range;

use crate::model::{Block, Document};

/// How many characters are shown on each side of a match.
const CONTEXT: usize = 60;

/// A place where [`Document::search`] found its phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The name of the section or note.
    pub part: &'a str,
    /// The line in that part, from 1. Outside fixed-width text, a paragraph is a line.
    pub line: usize,
    /// The phrase with the text around it. Matches that it shows too are not given again.
    pub excerpt: String,
}

impl Document {
    /// Finds `phrase` as whole words in any letter case, in reading order.
    pub fn search<'a>(&'a self, phrase: &str) -> impl Iterator<Item = Match<'a>> + use<'a> {
        let phrase: String = phrase.trim().chars().map(fold).collect();
        let sections = self.sections.iter().map(|s| (&s.name, &s.blocks));
        let notes = self.notes.iter().map(|note| (&note.name, &note.blocks));
        sections
            .chain(notes)
            .flat_map(move |(part, blocks)| search_part(part, blocks, &phrase))
    }
}

fn search_part<'a>(part: &'a str, blocks: &[Block], phrase: &str) -> Vec<Match<'a>> {
    let mut found = Vec::new();
    for (text, line) in text_of(blocks)
        .lines()
        .zip(1..)
        .filter(|_| !phrase.is_empty())
    {
        let mut shown = 0;
        for span in matches(text, phrase) {
            if span.end > shown {
                let range = around(text, span);
                shown = range.end;
                let excerpt = text[range].trim().to_owned();
                found.push(Match {
                    part,
                    line,
                    excerpt,
                });
            }
        }
    }
    found
}

fn text_of(blocks: &[Block]) -> String {
    let mut text = String::new();
    for block in blocks {
        block.for_each_paragraph(&mut |paragraph| {
            text.extend(paragraph.text().split('\u{AD}'));
            text.push('\n');
        });
    }
    text
}

/// One character for one, so that a position in folded text leads back to the original.
fn fold(character: char) -> char {
    match character {
        'ς' => 'σ',
        '’' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character.to_lowercase().next().unwrap_or(character),
    }
}

/// Where the folded `word` stands in `line` without being part of a longer word.
fn matches(line: &str, word: &str) -> Vec<Range<usize>> {
    // Thai, Chinese and Japanese put no spaces between words.
    let joins = |c: char| c.is_alphanumeric() && !matches!(c, '\u{E00}'..='\u{EFF}' | '\u{2E80}'..);
    let folded: String = line.chars().map(fold).collect();
    let mut pairs = folded.char_indices().zip(line.char_indices());
    let mut original = |offset: usize| {
        let pair = pairs.find(|&((at, _), _)| at == offset);
        pair.map_or(line.len(), |(_, (at, _))| at)
    };
    let whole = folded.match_indices(word).filter(|&(at, _)| {
        !(word.starts_with(joins) && folded[..at].ends_with(joins)
            || word.ends_with(joins) && folded[at + word.len()..].starts_with(joins))
    });
    let span = |(at, _)| {
        let start = original(at);
        let len: usize = line[start..]
            .chars()
            .zip(word.chars())
            .map(|(c, _)| c.len_utf8())
            .sum();
        start..start + len
    };
    whole.map(span).collect()
}

fn around(line: &str, span: Range<usize>) -> Range<usize> {
    let before = line[..span.start].char_indices().nth_back(CONTEXT);
    let after = line[span.end..].char_indices().nth(CONTEXT);
    before.map_or(0, |(at, _)| at)..after.map_or(line.len(), |(at, _)| span.end + at)
}
