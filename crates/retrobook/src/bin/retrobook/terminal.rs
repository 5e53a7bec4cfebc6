//! Text for a terminal. Nothing from a file may reach it as a control sequence.

use std::{
    fmt::{Display, Write as _},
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

/// `path` with each byte that is not UTF-8 spelled out, so that two such names can be told apart.
pub(crate) fn spelled(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

/// `json` with the control characters that JSON allows in strings escaped as well.
pub(crate) fn json(json: impl Display) -> String {
    let mut text = String::new();
    for character in format!("{json:#}").chars() {
        match character {
            '\u{7F}'..='\u{9F}' => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    text
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    let _ = io::stderr().write_all((printable(line) + "\n").as_bytes());
}

/// The library calls ``the option `code_page` `` what is `--code-page` here.
pub(crate) fn with_flags(message: impl Display) -> String {
    let message = message.to_string();
    let mut pieces = message.split("the option `");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (option, rest) = piece.split_once('`').unwrap_or((piece, ""));
        text += &format!("--{}{rest}", option.replace('_', "-"));
    }
    text
}

pub(crate) fn warning(path: &Path, message: impl Display) -> String {
    format!(
        "retrobook: {}: warning: {}",
        spelled(path),
        with_flags(message)
    )
}

pub(crate) fn warn(path: &Path, messages: impl IntoIterator<Item = impl Display>) {
    messages
        .into_iter()
        .for_each(|message| say(warning(path, message)));
}

/// The line for a warning about a file of `source`, or else about `book`.
pub(crate) fn warning_within(
    source: &Path,
    book: &Path,
    Warning { file, message, .. }: &Warning,
) -> String {
    let file = file.as_deref().map(|file| path_within(source, file));
    warning(file.as_deref().unwrap_or(book), message)
}

/// The user's path for what the library calls `file` among the files of `source`.
pub(crate) fn path_within(source: &Path, file: &str) -> PathBuf {
    let beside = source.with_file_name(file);
    if source.is_dir() || !beside.exists() {
        source.join(file)
    } else {
        beside
    }
}
