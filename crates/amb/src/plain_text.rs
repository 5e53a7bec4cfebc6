//! Plain text made into articles.

use alloc::{format, string::String, vec::Vec};

use crate::{LINE_WIDTH, ama::without_boms, escape};

const TAB_WIDTH: usize = 8;
/// Leaves room for the links, and for compression to make a text without repeats larger.
const PART_LEN: usize = 60_000;

/// Turns plain text into AMA markup whose lines fit [`LINE_WIDTH`].
///
/// Long lines break at spaces, or inside a word that is longer than a line. Tabs become spaces,
/// `%` is escaped, and every line ends in LF. Trailing spaces and byte-order marks are dropped.
///
/// ```
/// assert_eq!(amb::wrap("Tax:\t20%\r\n"), "Tax:    20%%\n");
/// ```
pub fn wrap(text: &str) -> String {
    let text = without_boms(text.into());
    let mut ama = String::with_capacity(text.len());
    let lines = text
        .lines()
        .map(|line| line.strip_suffix('\r').unwrap_or(line));
    for line in lines.flat_map(|line| line.split(['\r', '\x0C'])) {
        let line = expand_tabs(line);
        let mut rest = line.trim_end_matches(' ');
        loop {
            let (row, after) = rest.split_at(row_len(rest));
            ama.push_str(&escape(row.trim_end_matches(' ')));
            ama.push('\n');
            rest = after.trim_start_matches(' ');
            if rest.is_empty() {
                break;
            }
        }
    }
    ama
}

fn expand_tabs(line: &str) -> String {
    let mut expanded = String::with_capacity(line.len());
    let mut cells = line.split('\t');
    let last = cells.next_back().unwrap_or_default();
    for cell in cells {
        expanded.push_str(cell);
        expanded.extend((cell.chars().count() % TAB_WIDTH..TAB_WIDTH).map(|_| ' '));
    }
    expanded + last
}

/// How many bytes of `line` go on its first row.
fn row_len(line: &str) -> usize {
    let Some((limit, next)) = line.char_indices().nth(LINE_WIDTH) else {
        return line.len();
    };
    let space = line[..limit + next.len_utf8()].rfind(' ');
    // A break in the indentation would only make an empty row.
    space
        .filter(|&at| line[..at].contains(|character| character != ' '))
        .unwrap_or(limit)
}

/// Wraps `text` into pairs of a name and markup, each part linked to its neighbours.
pub(crate) fn paginate(
    name: &str,
    text: &str,
    mut next_name: impl FnMut() -> String,
) -> Vec<(String, String)> {
    let ama = wrap(text);
    let mut parts = Vec::new();
    let mut name = String::from(name);
    let mut back = String::new();
    let mut rest = ama.as_str();
    while let Some((limit, _)) = rest.char_indices().nth(PART_LEN) {
        let room = &rest[..limit];
        let paragraph_end = room.rfind("\n\n").filter(|&at| at > limit / 2);
        let end = paragraph_end.map(|at| at + 1).or(room.rfind('\n'));
        let (part, after) = rest.split_at(end.map_or(limit, |at| at + 1));
        let next = next_name();
        let markup = format!("{back}{part}%l{next}:Next page\n");
        back = format!("%l{name}:Previous page\n");
        parts.push((name, markup));
        (name, rest) = (next, after);
    }
    parts.push((name, back + rest));
    parts
}
