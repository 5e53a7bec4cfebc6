//! The quick check that parsing makes, and the deep one.

use alloc::{vec, vec::Vec};

use encoding_rs::{DecoderResult, Encoding};

use crate::{
    Document, Error, Fault, Image, Limits, Place, Problem, Record, Severity, Warning, bookmark,
    extent::Extents, header::Header, text_record::TextRecords,
};

/// The record with which later Mobipocket writers end a file.
const END_MARK: &[u8] = b"\xE9\x8E\r\n";

/// Finds where the text lies, and any sign that the file was cut short.
pub(crate) fn glance(
    records: &[Record<'_>],
    header: &Header,
    limits: Limits,
) -> (Extents, Vec<Warning>) {
    let text = TextRecords::new(records, header, limits);
    let mut warnings = check_header(text);
    let last = records.len() - 1;
    let ends_the_file = text.count() == last;
    let extents = Extents::declared(text)
        .unwrap_or_else(|| Extents::measure(text, ends_the_file, &mut warnings));
    for (record, Record { data, .. }) in records.iter().enumerate().skip(1 + text.count()) {
        if Image::read(0, data).is_some_and(|image| image.is_cut()) {
            let fault = Fault::TruncatedImage;
            warnings.push(Warning::Damaged { record, fault });
        } else if record == last && data.len() < bookmark::RECORD_SIZE && **data != *END_MARK {
            let fault = Fault::ShortRecord(data.len());
            warnings.push(Warning::Irregular { record, fault });
        }
    }
    (extents, warnings)
}

fn check_header(text: TextRecords<'_>) -> Vec<Warning> {
    let (declared, actual) = (text.header.record_count, text.count());
    let compression = text.header.compression;
    let faults = [
        (compression > 0xFF).then_some(Fault::OddCompression(compression)),
        (declared > actual).then_some(Fault::MissingRecords { declared, actual }),
    ];
    let warning = |fault| Warning::Irregular { record: 0, fault };
    faults.into_iter().flatten().map(warning).collect()
}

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
        let past_end = self
            .reading_position()
            .map(|offset| (0, offset))
            .into_iter()
            .chain(
                self.bookmark_records()
                    .map(|(index, (_, offset))| (index, offset)),
            )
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
