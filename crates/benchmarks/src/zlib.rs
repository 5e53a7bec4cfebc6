//! The two zlib formats, against `miniz_oxide` with nothing around it.

use anyhow::{Context, Result, ensure};
use miniz_oxide::{
    DataFormat,
    deflate::core::{CompressorOxide, TDEFLFlush, compress},
    inflate::core::{DecompressorOxide, decompress, inflate_flags},
};

use crate::{
    formats::{EREADER, Format, ROCKET},
    manuscript::Manuscript,
    measure::race,
    table::{Table, speed},
};

const MAX_OVERHEAD: f64 = 0.1;

/// How to get at the compressed text of a format.
struct Container {
    format: Format,
    /// The level at which its builder deflates.
    level: u8,
    streams: fn(&[u8]) -> Result<Vec<Vec<u8>>>,
    /// Parses a file and has its crate decompress the same streams.
    read: fn(&[u8]) -> Result<Vec<Vec<u8>>>,
}

const CONTAINERS: [Container; 2] = [
    Container {
        format: ROCKET,
        level: 9,
        streams: rocket_streams,
        read: rocket_read,
    },
    Container {
        format: EREADER,
        level: 6,
        streams: ereader_streams,
        read: |file| Ok(vec![ereader_pdb::Book::parse(file)?.raw_text()?]),
    },
];

pub fn against_bare_zlib(text: &[u8]) -> Result<Table> {
    let manuscript = Manuscript::prose(text, text.len());
    let mut table = Table::new(&["work", "ours", "bare `miniz_oxide`", "our extra time"]);
    for Container {
        format,
        level,
        streams,
        read,
    } in CONTAINERS
    {
        let build = (format.prepare)(&manuscript)?;
        let write = || build()?.serialize();
        let file = write()?;
        let (streams, data) = (streams(&file)?, read(&file)?.concat());
        manuscript.check_text(&String::from_utf8_lossy(&data))?;
        ensure!(
            inflate(&streams, data.len()) == data,
            "the streams hold other data"
        );

        let chunks = streams
            .iter()
            .map(|stream| miniz_oxide::inflate::decompress_to_vec_zlib(stream).ok());
        let chunks = chunks
            .collect::<Option<Vec<_>>>()
            .context("a stream is not zlib")?;
        // Equal sizes show that both sides do the same work. The headers may differ.
        ensure!(
            deflate(&chunks, level).len() == streams.concat().len(),
            "{} is not deflated at level {level}",
            format.name
        );

        for (work, [ours, bare]) in [
            (
                "read",
                race(|| read(&file), || inflate(&streams, data.len())),
            ),
            ("write", race(write, || deflate(&chunks, level))),
        ] {
            let overhead = ours / bare - 1.0;
            let [ours, bare] = [ours, bare].map(|seconds| speed(data.len(), seconds));
            let work = format!("{} {work}", format.name);
            table.row(
                &[&work, &ours, &bare, &format!("{:+.1}%", overhead * 100.0)],
                overhead <= MAX_OVERHEAD,
            );
        }
    }
    Ok(table)
}

/// The quickest way there is: one state, and one buffer of a size known beforehand.
fn inflate(streams: &[Vec<u8>], len: usize) -> Vec<u8> {
    const FLAGS: u32 = inflate_flags::TINFL_FLAG_PARSE_ZLIB_HEADER
        | inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    let mut state = Box::<DecompressorOxide>::default();
    let (mut out, mut at) = (vec![0; len], 0);
    for stream in streams {
        state.init();
        at += decompress(&mut state, stream, &mut out[at..], 0, FLAGS).2;
    }
    out
}

fn deflate(chunks: &[Vec<u8>], level: u8) -> Vec<u8> {
    let mut state = Box::<CompressorOxide>::default();
    state.set_format_and_level(DataFormat::Zlib, level);
    let (mut out, mut stream) = (Vec::new(), vec![0; 1 << 16]);
    for chunk in chunks {
        state.reset();
        let (_, _, len) = compress(&mut state, chunk, &mut stream, TDEFLFlush::Finish);
        out.extend_from_slice(&stream[..len]);
    }
    out
}

fn rocket_read(file: &[u8]) -> Result<Vec<Vec<u8>>> {
    let book = rocketbook::Book::parse(file)?;
    let pages = book.pages().iter().filter(|page| page.is_compressed());
    pages.map(|page| Ok(page.data()?.into_owned())).collect()
}

fn rocket_streams(file: &[u8]) -> Result<Vec<Vec<u8>>> {
    let book = rocketbook::Book::parse(file)?;
    let mut streams = Vec::new();
    for page in book.pages().iter().filter(|page| page.is_compressed()) {
        // The number of chunks, the length of the page, each chunk's size, and then the chunks.
        let (words, _) = page.stored().as_chunks();
        let count = u32::from_le_bytes(words[0]) as usize;
        let mut rest = &page.stored()[4 * (2 + count)..];
        for &size in &words[2..2 + count] {
            let stream = rest.split_off(..u32::from_le_bytes(size) as usize);
            streams.push(stream.context("a chunk is cut short")?.to_vec());
        }
    }
    Ok(streams)
}

fn ereader_streams(file: &[u8]) -> Result<Vec<Vec<u8>>> {
    let sizes = ereader_pdb::Book::parse(file)?.text_sizes();
    let count = sizes
        .context("the book does not list its text records")?
        .len();
    let database = bytes_util::palm::Database::parse(file)?;
    Ok(database.records[1..=count]
        .iter()
        .map(|record| record.data.to_vec())
        .collect())
}
