//! Which bytes of the text each record holds.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::{Error, Fault, Warning, text_record::TextRecords};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Extents {
    /// Where each record starts, and then where the text ends.
    bounds: Vec<usize>,
}

impl Extents {
    /// What the header implies, if the first and last records bear it out.
    ///
    /// That is the usual case, and it spares opening a book from a pass over all of its text.
    pub(crate) fn declared(text: TextRecords<'_>) -> Option<Self> {
        let (size, len) = (text.header.record_size, text.header.declared_len);
        let full = text.count().saturating_sub(1);
        let is_borne_out = || {
            let last = text.iter().next_back()?.len().ok()?;
            let is_first_full = full == 0 || text.iter().next()?.len().ok()? == size;
            Some(is_first_full && (full * size).checked_add(last)? == len)
        };
        if !text.header.is_encrypted && !is_borne_out()? {
            return None;
        }
        let starts = (0..text.count()).map(|place| len.min(place * size));
        let bounds = starts.chain([len]).collect();
        Some(Self { bounds })
    }

    /// Measures every record, and warns of damaged ones and of a wrong declared length.
    pub(crate) fn measure(
        text: TextRecords<'_>,
        ends_the_file: bool,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let (size, declared) = (text.header.record_size, text.header.declared_len);
        let (mut bounds, mut actual, mut last_start) = (vec![0], 0usize, 0);
        let mut is_sound = true;
        for record in text.iter() {
            let len = record.len().unwrap_or_else(|error| {
                if let Error::Damaged { record, fault } = error {
                    warnings.push(Warning::Damaged { record, fault });
                }
                is_sound = false;
                // Taking it as full keeps the later records where their writer put them.
                if record.index() < text.count() {
                    size
                } else {
                    size.min(declared.saturating_sub(actual))
                }
            });
            (last_start, actual) = (actual, actual.saturating_add(len));
            bounds.push(actual);
        }

        if is_sound && actual != declared {
            let is_within_last = actual < declared && declared - last_start <= size;
            let may_be_cut = ends_the_file && is_within_last;
            let (record, fault) = if may_be_cut && !is_miscount(text, declared - actual) {
                (text.count(), Fault::ShortText { declared, actual })
            } else {
                (0, Fault::WrongLength { declared, actual })
            };
            warnings.push(Warning::Irregular { record, fault });
        }
        Self { bounds }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds[self.bounds.len() - 1]
    }

    /// The bytes that the records at these places hold.
    pub(crate) fn of(&self, places: Range<usize>) -> Range<usize> {
        self.bounds[places.start]..self.bounds[places.end]
    }

    /// The places of the records that hold `bytes`, which must be within the text and not empty.
    pub(crate) fn holding(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.bounds.partition_point(|&start| start <= bytes.start) - 1;
        first..self.bounds.partition_point(|&start| start < bytes.end)
    }
}

/// Whether a writer's habit explains why the text is `missing` bytes short of its declared length.
fn is_miscount(text: TextRecords<'_>, missing: usize) -> bool {
    let header = text.header;
    let counts_whole_records = header.declared_len == text.count() * header.record_size;
    let counts_source = |raw: Vec<u8>| is_short_of_its_source(&raw, missing);
    counts_whole_records || text.join_all().is_ok_and(counts_source)
}

/// txt2pdbdoc declares the size of its source, from which it drops a CR for each line, or which was
/// UTF-8, with one more byte for each accented letter. A cut that takes just as many bytes by
/// chance seldom ends a line or a sentence too.
fn is_short_of_its_source(raw: &[u8], missing: usize) -> bool {
    let lines = raw.iter().filter(|&&byte| byte == b'\n').count();
    let crs = if raw.contains(&b'\r') { 0 } else { lines };
    let accents = raw.iter().filter(|byte| !byte.is_ascii()).count();
    let ends_well = |&last: &u8| !last.is_ascii_alphanumeric() && !b" ,".contains(&last);
    [crs, accents, crs + accents].contains(&missing) && raw.last().is_some_and(ends_well)
}
