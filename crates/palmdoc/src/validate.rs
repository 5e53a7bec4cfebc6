//! The deep check.

use alloc::{vec, vec::Vec};

use encoding_rs::{DecoderResult, Encoding};

use crate::{Document, Error, Fault, Place, Problem, Severity, Warning, extent::Extents};

impl Document<'_> {
    /// The [`warnings`](Self::warnings), and all that a pass over every record finds.
    pub fn validate(&self) -> Vec<Problem> {
        let whole = |severity, fault| Problem::new(severity, Place::Text, fault);
        let mut warnings = self.warnings().to_vec();
        let mut len = self.raw_text_len();
        // Where parsing took the header's word, the records have yet to be measured.
        if !self.is_encrypted() && Extents::declared(self.records()).is_some() {
            len = Extents::measure(self.records(), false, &mut warnings).len();
        }
        let mut problems: Vec<_> = warnings.iter().map(Warning::to_problem).collect();

        let limit = self.header.record_size;
        let oversized = self.text_records().filter_map(|record| {
            let len = record.len().ok().filter(|&len| len > limit)?;
            Some((record.index(), Fault::OversizedRecord { len, limit }))
        });
        let position = self.reading_position().map(|offset| (0, offset));
        let bookmarks = self.bookmark_records();
        let bookmarks = bookmarks.map(|(index, (_, offset))| (index, offset));
        let past_end = position
            .into_iter()
            .chain(bookmarks)
            .filter(|&(_, offset)| offset > len)
            .map(|(index, offset)| (index, Fault::PastEnd { offset, len }));
        let faults = oversized.chain(past_end);
        problems.extend(faults.map(|(index, fault)| fault.at(index, Severity::Warning)));

        let encoding = self.encoding();
        problems.extend(match self.raw_text() {
            Ok(raw) if is_valid(&raw, encoding) => None,
            Ok(_) => Some(whole(Severity::Warning, Fault::Malformed(encoding.name()))),
            Err(Error::Encrypted) => Some(whole(Severity::Warning, Fault::Encrypted)),
            Err(Error::Limit(limit)) => Some(whole(Severity::Error, Fault::Limit(limit))),
            // Each damaged record is listed already.
            Err(_) => None,
        });
        problems
    }
}

fn is_valid(mut raw: &[u8], encoding: &'static Encoding) -> bool {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut scratch = vec![0; 16 * 1024];
    loop {
        match decoder.decode_to_utf8_without_replacement(raw, &mut scratch, true) {
            (DecoderResult::OutputFull, read, _) => raw = &raw[read..],
            (result, ..) => return result == DecoderResult::InputEmpty,
        }
    }
}
