//! Standard output and standard error. Nothing from a file may reach them as a control sequence.

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
    path::Path,
};

use super::failure::{Failure, Outcome};

/// `text` on one line, with each control character spelled out.
pub(crate) fn printable(text: impl Display) -> String {
    let mut line = String::new();
    for character in text.to_string().chars() {
        if character.is_control() {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}

/// `text` with LF line ends, and U+FFFD for each control character but the tab.
pub(crate) fn printable_lines(text: &str) -> String {
    printable_pieces(text).collect()
}

/// The pieces of [`printable_lines`], for a text too large to copy.
pub(crate) fn printable_pieces(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split_inclusive(|c: char| c.is_control() && c != '\t');
    let mut after_cr = false;
    pieces.flat_map(move |piece| {
        let words = piece.trim_end_matches(|c: char| c.is_control() && c != '\t');
        let ending = match &piece[words.len()..] {
            "" => "",
            "\n" if after_cr && words.is_empty() => "",
            "\n" | "\r" | "\x0C" => "\n",
            _ => "\u{FFFD}",
        };
        after_cr = piece.ends_with('\r');
        [words, ending]
    })
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

pub(crate) fn warn(path: &Path, warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        say(format_args!(
            "retrobook: {}: warning: {warning}",
            path.display()
        ));
    }
}

pub(crate) fn with_stdout<T>(write: impl FnOnce(&mut dyn Write) -> crate::Result<T>) -> Outcome<T> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write(&mut out).and_then(|value| Ok(out.flush().map(|()| value)?));
    written.map_err(|error| match error {
        crate::Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        error => Failure::file("standard output".as_ref(), error),
    })
}

pub(crate) fn print(bytes: &[u8]) -> Outcome {
    with_stdout(|out| Ok(out.write_all(bytes)?))
}

/// `value` as text, with the control characters that JSON allows in strings escaped as well.
pub(crate) fn json(value: &serde_json::Value) -> String {
    let mut text = String::new();
    for character in format!("{value:#}\n").chars() {
        match character {
            '\u{7F}'..='\u{9F}' => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    text
}
