//! JSON lists and CSV tables that are printed a row at a time.

use serde_json::Value;

use crate::terminal;

#[derive(Default)]
pub(crate) struct JsonList {
    is_open: bool,
}

impl JsonList {
    /// The text that adds `item`.
    pub(crate) fn item(&mut self, item: &Value) -> String {
        let before = if std::mem::replace(&mut self.is_open, true) {
            ','
        } else {
            '['
        };
        format!("{before}\n  {}", terminal::json(item).replace('\n', "\n  "))
    }

    pub(crate) fn end(self) -> &'static str {
        if self.is_open { "\n]\n" } else { "[]\n" }
    }
}

/// One line of CSV, in which no cell is a formula or holds a control character.
pub(crate) fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let inert = |cell: &str| match terminal::printable(cell) {
        // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
        text if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        text => text,
    };
    let mut csv = csv::Writer::from_writer(Vec::new());
    // Writing one row to memory cannot fail.
    let _ = csv.write_record(cells.into_iter().map(|cell| inert(cell.as_ref())));
    csv.into_inner().unwrap_or_default()
}
