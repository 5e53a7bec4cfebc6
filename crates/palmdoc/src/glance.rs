//! The quick check that parsing makes.

use alloc::vec::Vec;

use crate::{
    Fault, Image, Limits, Record, Warning,
    extent::Extents,
    header::{BOOKMARK_SIZE, Header},
    text_record::TextRecords,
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
            // A cut reaches only the last record. Any other image is as its writer stored it.
            warnings.push(if record == last {
                Warning::Damaged { record, fault }
            } else {
                Warning::Irregular { record, fault }
            });
        } else if record == last && data.len() < BOOKMARK_SIZE && !is_filler(data) {
            let fault = Fault::ShortRecord(data.len());
            warnings.push(Warning::Irregular { record, fault });
        }
    }
    (extents, warnings)
}

/// Whether writers end a file with such a record: an empty one, padding, or a mark.
fn is_filler(record: &[u8]) -> bool {
    record == END_MARK || record.iter().all(|&byte| byte == 0)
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
