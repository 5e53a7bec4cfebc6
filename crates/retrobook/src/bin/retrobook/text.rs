//! `retrobook text`.

use std::{
    io::{self, IsTerminal, Write},
    mem,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use retrobook::{Input, Output, Source, model::Document};

use crate::{
    failure::{Context, Failure, Outcome, check_whole},
    output,
    reading::{self, Reading},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  retrobook text story.imp --width 72 | less
  retrobook text help.amb --part copy.ama
  retrobook text --raw story.pdb > story.pml")]
pub(crate) struct Args {
    /// A book
    file: PathBuf,
    /// Print the main text of an IMP, eReader or PalmDoc book decompressed and otherwise untouched
    #[arg(long, conflicts_with_all = ["part", "width"])]
    raw: bool,
    /// Print one article, page or note, by the name that `search` shows
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// Wrap the lines that are longer than this
    #[arg(long, value_name = "N")]
    width: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = &args.file;
    let source = reading::open(file, args.reading.verbatim_options())?;
    if args.raw {
        return print_raw(&source, file);
    }
    if args.part.is_none() && matches!(source.kind(), Ok(Input::Book(_))) {
        let book = source.book().about(file)?;
        print(args, |out| book.write_text(out))?;
        terminal::warn(file, book.warnings());
        return Ok(());
    }
    let (mut document, warnings) = source.read().about(file)?;
    if let Some(name) = &args.part {
        keep_only(&mut document, name).map_err(|cause| Failure::file(file, cause))?;
    }
    print(args, |out| document.export(Output::Text, out).map(drop))?;
    terminal::warn(file, warnings);
    document
        .damage()
        .map_or(Ok(()), |damage| Err(Failure::file(file, damage)))
}

/// Prints what `write` gives, even if it fails after that.
fn print(args: &Args, write: impl FnOnce(&mut dyn Write) -> retrobook::Result<()>) -> Outcome {
    output::with_stdout(|out| {
        let Some(width) = args.width else {
            return output::blame(write(out), &args.file);
        };
        let mut text = Vec::new();
        let written = write(&mut text);
        wrap(&String::from_utf8_lossy(&text), width.get(), out)?;
        output::blame(written, &args.file)
    })?
}

fn print_raw(source: &Source<'_>, file: &Path) -> Outcome {
    let book = source.book().about(file)?;
    let raw = book.raw_text().about(file)?;
    if io::stdout().is_terminal() {
        let text = String::from_utf8_lossy(&raw)
            .replace("\r\n", "\n")
            .replace(['\r', '\x0C'], "\n");
        let is_unsafe = |c: char| c.is_control() && !matches!(c, '\t' | '\n');
        output::print(text.replace(is_unsafe, "\u{FFFD}"))?;
    } else {
        output::print(raw)?;
    }
    check_whole(file, &book)?;
    terminal::warn(file, book.warnings());
    Ok(())
}

/// The name counts in any letter case, and its extension may be left out.
fn keep_only(document: &mut Document, name: &str) -> Result<(), String> {
    const MOST_LISTED: usize = 8;
    let sections = document.sections.iter().map(|section| &*section.name);
    let names: Vec<&str> = sections
        .chain(document.notes.iter().map(|note| &*note.name))
        .collect();
    let position = |is_meant: &dyn Fn(&str) -> bool| names.iter().position(|part| is_meant(part));
    let is_alike = |part: &str| part.to_lowercase() == name.to_lowercase();
    let found = position(&|part| part == name)
        .or_else(|| position(&is_alike))
        .or_else(|| {
            position(&|part| {
                part.rsplit_once('.')
                    .is_some_and(|(stem, _)| is_alike(stem))
            })
        });
    let Some(index) = found else {
        let more = if names.len() > MOST_LISTED {
            " and more"
        } else {
            ""
        };
        let listed = names[..names.len().min(MOST_LISTED)].join(", ");
        return Err(format!("has no part {name:?}, but {listed}{more}"));
    };
    let (mut sections, mut notes) = (
        mem::take(&mut document.sections),
        mem::take(&mut document.notes),
    );
    match index.checked_sub(sections.len()) {
        None => document.sections.push(sections.swap_remove(index)),
        Some(index) => document.notes.push(notes.swap_remove(index)),
    }
    Ok(())
}

/// What goes on from an indented line is indented alike, if that leaves room for the words.
fn wrap(text: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    for line in text.lines() {
        let line = line.replace('\t', "    ");
        let words = line.trim_start_matches(' ');
        let indent = &line[..line.len() - words.len()];
        let fits = textwrap::core::display_width(&line) <= width;
        let indent = if fits || 2 * indent.len() <= width {
            indent
        } else {
            ""
        };
        let options = textwrap::Options::new(width)
            .initial_indent(indent)
            .subsequent_indent(indent)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(words, options)
            .iter()
            .try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}
