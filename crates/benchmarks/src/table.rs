//! Results as Markdown tables.

use std::fmt;

/// Rows of figures, each of which meets its target or does not.
pub struct Table {
    columns: &'static [&'static str],
    rows: Vec<(String, bool)>,
}

impl Table {
    pub fn new(columns: &'static [&'static str]) -> Self {
        Self {
            columns,
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, cells: &[&str], met: bool) {
        assert_eq!(cells.len(), self.columns.len());
        self.rows.push((cells.join(" | "), met));
    }

    pub fn all_met(&self) -> bool {
        self.rows.iter().all(|&(_, met)| met)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {} | met |", self.columns.join(" | "))?;
        writeln!(f, "{}|", "|---".repeat(self.columns.len() + 1))?;
        for (cells, met) in &self.rows {
            writeln!(f, "| {cells} | {} |", if *met { "yes" } else { "**no**" })?;
        }
        Ok(())
    }
}

/// A count with its thousands marked: `2,364,788`.
pub fn count(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

pub fn speed(bytes: usize, seconds: f64) -> String {
    format!("{} MB/s", figure(bytes as f64 / seconds / 1e6))
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}

pub fn size(bytes: usize) -> String {
    match bytes {
        0..1000 => format!("{bytes} B"),
        1000..1_000_000 => format!("{} kB", figure(bytes as f64 / 1e3)),
        _ => format!("{} MB", figure(bytes as f64 / 1e6)),
    }
}

pub fn times(ratio: f64) -> String {
    format!("{}×", figure(ratio))
}

/// About three significant digits.
fn figure(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => count(value.round() as usize),
    }
}
