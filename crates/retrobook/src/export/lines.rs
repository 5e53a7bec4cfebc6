//! Indented lines, as plain text and Markdown both need them.

use std::io::Write;

use crate::Result;

/// Writes lines behind the markers and indents of the lists and quotations that they are in.
pub(super) struct Lines<'a> {
    pub(super) out: &'a mut dyn Write,
    /// What the next line starts with.
    first: String,
    /// What the lines after it start with.
    rest: String,
    /// The line to put before the next one, once there is a line before it.
    gap: Option<String>,
    started: bool,
}

impl<'a> Lines<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            first: String::new(),
            rest: String::new(),
            gap: None,
            started: false,
        }
    }

    /// Asks for a blank line before the next one, unless that starts an item.
    pub(super) fn gap(&mut self) {
        if self.started && !self.awaits_line() && self.gap.is_none() {
            self.gap = Some(self.rest.trim_end().to_owned());
        }
    }

    /// Whether an item has begun and has no line yet.
    pub(super) fn awaits_line(&self) -> bool {
        self.first != self.rest
    }

    /// Starts a line, which the caller fills and ends through `out`.
    pub(super) fn start(&mut self) -> Result<()> {
        if let Some(gap) = self.gap.take() {
            writeln!(self.out, "{gap}")?;
        }
        self.out.write_all(self.first.as_bytes())?;
        self.first.clone_from(&self.rest);
        self.started = true;
        Ok(())
    }

    pub(super) fn line(&mut self, line: &str) -> Result<()> {
        self.start()?;
        Ok(writeln!(self.out, "{line}")?)
    }

    /// Adds to the start of the next line and of those after it. They may differ in length only
    /// if a line follows.
    pub(super) fn indent(&mut self, first: &str, rest: &str) {
        self.first.push_str(first);
        self.rest.push_str(rest);
    }

    pub(super) fn outdent(&mut self, len: usize) {
        self.first.truncate(self.first.len() - len);
        self.rest.truncate(self.rest.len() - len);
        self.gap = self.gap.take().map(|_| self.rest.trim_end().to_owned());
    }
}
