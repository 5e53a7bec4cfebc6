//! `retrobook search`.

use std::{ops::Range, path::PathBuf};

use crate::model::Block;

use super::{
    args::Reading,
    failure::{Context, Failure, Outcome},
    terminal::{self, printable},
};

/// How many characters are shown on each side of a match.
const CONTEXT: usize = 60;

#[derive(clap::Args)]
#[command(after_help = "\
Whole words match, in any letter case. A match is shown as PART:LINE: TEXT.

Examples:
  retrobook search help.amb mouse
  retrobook search -l story.rb \"lamp keeper\"")]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// The word or phrase to find
    word: String,
    /// Print only the names of the matching parts
    #[arg(short, long)]
    list: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let word: String = args.word.trim().chars().map(fold).collect();
    if word.is_empty() {
        return Err(Failure::Usage("the word to search for is empty".to_owned()));
    }
    let document = args
        .reading
        .open(&args.file)?
        .to_document()
        .about(&args.file)?;
    let sections = document
        .sections
        .iter()
        .map(|section| (&section.name, &section.blocks));
    let notes = document.notes.iter().map(|note| (&note.name, &note.blocks));
    terminal::with_stdout(|out| {
        for (name, blocks) in sections.chain(notes) {
            let name = printable(name);
            for (line, number) in text_of(blocks).lines().zip(1_usize..) {
                let mut found = matches(line, &word).into_iter().peekable();
                if args.list && found.peek().is_some() {
                    writeln!(out, "{name}")?;
                    break;
                }
                let mut shown = 0;
                for span in found {
                    if span.end > shown {
                        let excerpt = around(line, span);
                        shown = excerpt.end;
                        writeln!(out, "{name}:{number}: {}", line[excerpt].trim())?;
                    }
                }
            }
        }
        Ok(())
    })?;
    document
        .damage()
        .map_or(Ok(()), |damage| Err(Failure::file(&args.file, damage)))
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
