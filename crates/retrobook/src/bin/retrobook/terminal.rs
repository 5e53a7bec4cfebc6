//! Text for a terminal. Nothing from a file may reach it as a control sequence.

use std::{
    fmt::Display,
    io::{self, Write},
    path::{Path, PathBuf},
};

use retrobook::Warning;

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

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// The library calls ``the option `code_page` `` what is `--code-page` here.
pub(crate) fn with_flags(message: &str) -> String {
    let mut pieces = message.split("the option `");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (option, rest) = piece.split_once('`').unwrap_or((piece, ""));
        text += &format!("--{}{rest}", option.replace('_', "-"));
    }
    text
}

/// Prints warnings about the files of `source`, and those about none of them as about `book`.
pub(crate) fn warn_each(source: &Path, book: &Path, warnings: &[Warning]) {
    for warning in warnings {
        let file = warning
            .file
            .as_deref()
            .map(|file| path_within(source, file));
        warn(file.as_deref().unwrap_or(book), [&warning.message]);
    }
}

/// The user's path for what the library calls `file` among the files of `source`.
pub(crate) fn path_within(source: &Path, file: &str) -> PathBuf {
    if source.is_dir() {
        source.join(file)
    } else {
        source.with_file_name(file)
    }
}

pub(crate) fn warn(path: &Path, warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        say(format_args!(
            "retrobook: {}: warning: {}",
            path.display(),
            with_flags(&warning.to_string())
        ));
    }
}

/// `json` with the control characters that JSON allows in strings escaped as well.
pub(crate) fn json(json: &str) -> String {
    let mut text = String::new();
    for character in json.chars() {
        match character {
            '\u{7F}'..='\u{9F}' => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    text
}
