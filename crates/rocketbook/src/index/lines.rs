//! The lines of an index page.

use alloc::{string::String, vec::Vec};

use bytes_util::{Budget, Limits, text, until_nul};
use encoding_rs::WINDOWS_1252;

use crate::{Error, Result};

/// What a line with a string costs in memory. It can be many times the size of the line.
pub(crate) const LINE_COST: usize = 64;

/// The lines that are not blank, trimmed at their end.
pub(super) struct Lines<'a> {
    rest: &'a [u8],
    number: usize,
    budget: Budget,
}

impl<'a> Lines<'a> {
    pub(super) fn new(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        Ok(Self {
            rest: until_nul(bytes).trim_ascii_end(),
            number: 0,
            budget: limits.budget(),
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// Reads the next line with `parse`, or reports that it is not what was `expected`.
    pub(super) fn read<T>(
        &mut self,
        expected: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T> {
        let mut line: &[u8] = &[];
        while line.is_empty() && !self.rest.is_empty() {
            let mut parts = self.rest.splitn(2, |&byte| byte == b'\n');
            line = parts.next().unwrap_or_default().trim_ascii_end();
            self.rest = parts.next().unwrap_or_default();
            self.number += 1;
        }
        self.budget
            .spend(line.len().saturating_mul(3).max(LINE_COST))?;
        parse(&text::decode(line, WINDOWS_1252)).ok_or(Error::BadIndex {
            line: self.number + usize::from(line.is_empty()),
            expected,
        })
    }
}

pub(super) fn decode(bytes: &[u8]) -> String {
    text::decode(bytes, WINDOWS_1252).into_owned()
}

pub(super) fn encode(index: &str) -> Vec<u8> {
    WINDOWS_1252.encode(index).0.into_owned()
}
