//! The PalmDoc and LZSS codecs.

use std::hint::black_box;

use anyhow::{Result, ensure};
use lzss::Params;
use palmdoc::{Compressor, Level};
use rival_lzss::{SliceReader, VecWriter};

use crate::{
    measure::{MAX_GROWTH, SCALE, processor_time, race},
    table::{Table, count, speed, times},
};

const RECORD_LEN: usize = 4096;

/// The rival's faster form, with the widths fixed at compile time.
type RivalLzss = rival_lzss::Lzss<14, 3, b' ', { 1 << 14 }, { 2 << 14 }>;

/// The bytes that we wrote, those to compare with, and by what fraction ours may be more.
struct Sizes {
    ours: usize,
    reference: usize,
    tolerance: f64,
}

struct Report {
    table: Table,
    text_len: usize,
}

impl Report {
    fn row(
        &mut self,
        work: &str,
        [ours, rival]: [f64; 2],
        target: f64,
        sizes: Option<(Sizes, &str)>,
    ) {
        let mut met = rival / ours >= target;
        let mut goal = format!("{target}×");
        let mut output = String::new();
        if let Some((
            Sizes {
                ours,
                reference,
                tolerance,
            },
            whose,
        )) = sizes
        {
            let excess = ours as f64 / reference as f64 - 1.0;
            met &= excess <= tolerance;
            goal += &format!(", {:+}%", tolerance * 100.0);
            output = format!("{} B, {:+.2}% on {whose}", count(ours), excess * 100.0);
        }
        let [our_speed, rival_speed] = [ours, rival].map(|time| speed(self.text_len, time));
        self.table.row(
            &[
                work,
                &our_speed,
                &rival_speed,
                &times(rival / ours),
                &output,
                &goal,
            ],
            met,
        );
    }
}

pub fn against_rivals(text: &[u8]) -> Result<Table> {
    let mut report = Report {
        table: Table::new(&["work", "ours", "rival", "ratio", "our output", "target"]),
        text_len: text.len(),
    };
    palmdoc_rows(text, &mut report)?;
    lzss_rows(text, &mut report)?;
    Ok(report.table)
}

/// Both sides make a new `Vec` and new tables for each record, since the rival has no other way.
fn palmdoc_rows(text: &[u8], report: &mut Report) -> Result<()> {
    let chunks: Vec<_> = text.chunks(RECORD_LEN).collect();
    let records: Vec<_> = text
        .chunks(RECORD_LEN)
        .map(palmdoc_compression::compress)
        .collect();
    let rival_size = checked_size(&records, &chunks)?;
    let seconds = race(
        || each(&records, palmdoc::decompress),
        || each(&records, palmdoc_compression::decompress),
    );
    report.row("PalmDoc decode", seconds, 2.2, None);

    let optimum = text.chunks(RECORD_LEN).map(optimal_size).sum();
    for (work, level, target, reference, tolerance, whose) in [
        (
            "PalmDoc encode",
            Level::Default,
            3.0,
            rival_size,
            0.001,
            "the rival's",
        ),
        (
            "PalmDoc encode, best",
            Level::Best,
            0.7,
            optimum,
            0.0,
            "the optimum",
        ),
    ] {
        let encode = |chunk: &[u8]| palmdoc_at(level, chunk);
        let ours = checked_size(
            &Vec::from_iter(text.chunks(RECORD_LEN).map(encode)),
            &chunks,
        )?;
        let seconds = race(
            || each(&chunks, encode),
            || each(&chunks, palmdoc_compression::compress),
        );
        report.row(
            work,
            seconds,
            target,
            Some((
                Sizes {
                    ours,
                    reference,
                    tolerance,
                },
                whose,
            )),
        );
    }
    Ok(())
}

fn palmdoc_at(level: Level, text: &[u8]) -> Vec<u8> {
    let mut record = Vec::new();
    Compressor::new(level).compress_into(text, &mut record);
    record
}

fn each<T>(inputs: &[impl AsRef<[u8]>], job: impl Fn(&[u8]) -> T) {
    for input in inputs {
        black_box(job(input.as_ref()));
    }
}

/// The size of the records, once both decoders have turned them into the chunks.
fn checked_size(records: &[Vec<u8>], chunks: &[&[u8]]) -> Result<usize> {
    for (record, &chunk) in records.iter().zip(chunks) {
        ensure!(
            palmdoc::decompress(record)? == chunk,
            "we decode a record wrongly"
        );
        ensure!(
            palmdoc_compression::decompress(record)? == chunk,
            "the rival decodes a record wrongly"
        );
    }
    Ok(records.iter().map(Vec::len).sum())
}

/// The size of the shortest PalmDoc encoding, by a method that shares nothing with the encoder's.
fn optimal_size(text: &[u8]) -> usize {
    let mut sizes = vec![0; text.len() + 1];
    // For each distance, the length of the match at the current position.
    let mut lens = [0u8; 2047];
    let backwards: Vec<u8> = text.iter().rev().copied().collect();
    for (at, &byte) in text.iter().enumerate().rev() {
        let mut longest = 0;
        for (len, &earlier) in lens.iter_mut().zip(&backwards[text.len() - at..]) {
            *len = if earlier == byte { 10.min(*len + 1) } else { 0 };
            longest = longest.max(*len);
        }
        let in_one_byte = match text[at..] {
            [b' ', 0x40..=0x7F, ..] => 2,
            [0x00 | 0x09..=0x7F, ..] => 1,
            _ => 0,
        };
        let bytes = (1..=in_one_byte).map(|len| 1 + sizes[at + len]);
        let runs = (1..=8.min(text.len() - at)).map(|len| 1 + len + sizes[at + len]);
        let copies = (3..=usize::from(longest)).map(|len| 2 + sizes[at + len]);
        sizes[at] = bytes.chain(runs).chain(copies).fold(usize::MAX, usize::min);
    }
    sizes[0]
}

/// The two bit layouts differ, so each side decodes its own stream.
fn lzss_rows(text: &[u8], report: &mut Report) -> Result<()> {
    let output = || VecWriter::with_capacity(text.len());
    let encode = || lzss::compress(text, Params::SOFTBOOK);
    let (ours, mut theirs) = (encode(), Ok(Vec::new()));
    // This takes many seconds, so it is timed once.
    let rival_seconds =
        processor_time(|| theirs = RivalLzss::compress_stack(SliceReader::new(text), output()));
    let theirs = theirs?;

    let decode = || lzss::decompress(&ours, Params::SOFTBOOK);
    let rival_decode = || RivalLzss::decompress_stack(SliceReader::new(&theirs), output());
    ensure!(decode()? == text, "our LZSS does not round-trip");
    ensure!(
        rival_decode()? == text,
        "the rival's LZSS does not round-trip"
    );
    report.row("LZSS decode", race(decode, rival_decode), 3.0, None);

    let sizes = Sizes {
        ours: ours.len(),
        reference: theirs.len(),
        tolerance: 0.005,
    };
    report.row(
        "LZSS encode",
        [processor_time(encode), rival_seconds],
        50.0,
        Some((sizes, "the rival's")),
    );
    Ok(())
}

/// An encoder, and the decoder that checks it.
type Codec = (fn(&[u8]) -> Vec<u8>, fn(&[u8]) -> Result<Vec<u8>>);

/// Times each encoder on one piece of awkward data, and on a tenth of it.
pub fn encoder_growth(text: &[u8]) -> Result<Table> {
    const LEN: usize = 2_000_000;
    let from_palmdoc = |record: &[u8]| Ok(palmdoc::decompress(record)?);
    let codecs: [Codec; 3] = [
        (palmdoc::compress, from_palmdoc),
        (|data| palmdoc_at(Level::Best, data), from_palmdoc),
        (
            |data| lzss::compress(data, Params::SOFTBOOK),
            |stream| Ok(lzss::decompress(stream, Params::SOFTBOOK)?),
        ),
    ];
    let repeated = |piece: &[u8]| Vec::from_iter(piece.iter().copied().cycle().take(LEN));
    let mut random = fastrand::Rng::with_seed(1);
    let inputs = [
        ("prose", repeated(text)),
        ("one byte", repeated(b"a")),
        ("a short repeat", repeated(b"abcdefg")),
        ("random bytes", (0..LEN).map(|_| random.u8(..)).collect()),
        (
            "two letters at random",
            (0..LEN).map(|_| random.u8(b'a'..=b'b')).collect(),
        ),
    ];

    let mut table = Table::new(&["data", "PalmDoc", "PalmDoc, best", "LZSS"]);
    for (name, data) in inputs {
        let (mut cells, mut met) = (Vec::new(), true);
        for (encode, decode) in codecs {
            ensure!(
                decode(&encode(&data))? == data,
                "{name} does not round-trip"
            );
            let [small, large] = race(|| encode(&data[..LEN / SCALE]), || encode(&data));
            cells.push(format!("{} ({})", speed(LEN, large), times(large / small)));
            met &= large / small <= MAX_GROWTH;
        }
        table.row(&[name, &cells[0], &cells[1], &cells[2]], met);
    }
    Ok(table)
}
