//! Deflated pages: a table of sizes, then one zlib stream for each 4096 bytes.

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

use bytes_util::{Reader, Truncated, Writer};
use miniz_oxide::{
    DataFormat,
    deflate::{
        CompressionLevel,
        core::{CompressorOxide, TDEFLFlush, TDEFLStatus, compress},
    },
    inflate::{
        TINFLStatus,
        core::{DecompressorOxide, decompress, inflate_flags},
    },
};

use crate::{Damage, Result, error::narrow};

pub(crate) const CHUNK_LEN: usize = 4096;

/// An 8 KiB window at the best level. Devices refuse a book whose chunks announce a larger window.
const ZLIB_HEADER: [u8; 2] = [0x58, 0xC3];

/// Why inflating stopped.
pub(crate) enum Stop {
    Damaged(Damage),
    Limit,
}

impl From<Damage> for Stop {
    fn from(damage: Damage) -> Self {
        Self::Damaged(damage)
    }
}

/// The chunks of one page.
pub(crate) struct Chunks<'a> {
    pub(crate) declared_len: usize,
    sizes: &'a [[u8; 4]],
    streams: &'a [u8],
}

/// The data of some chunks, and what inflating them showed.
pub(crate) struct Inflated {
    pub(crate) data: Vec<u8>,
    /// The first chunk that starts elsewhere than at its multiple of [`CHUNK_LEN`], or is longer.
    pub(crate) irregular: Option<usize>,
    /// The first chunk that does not start with [`ZLIB_HEADER`].
    pub(crate) foreign_header: Option<usize>,
}

impl<'a> Chunks<'a> {
    pub(crate) fn parse(stored: &'a [u8]) -> core::result::Result<Self, Damage> {
        Self::read(&mut Reader::new(stored)).map_err(|_| Damage::ChunkTable)
    }

    fn read(input: &mut Reader<'a>) -> core::result::Result<Self, Truncated> {
        let count = input.u32_le()? as usize;
        Ok(Self {
            declared_len: input.u32_le()? as usize,
            sizes: input.table(count, 4)?.rest().as_chunks().0,
            streams: input.rest(),
        })
    }

    /// The declared length, as far as the number of chunks bears it out.
    pub(crate) fn likely_len(&self) -> usize {
        self.declared_len
            .min(self.sizes.len().saturating_mul(CHUNK_LEN))
    }

    /// Inflates the whole page, to at most `limit` bytes.
    pub(crate) fn inflate(&self, limit: usize) -> core::result::Result<Inflated, Stop> {
        let inflated = self.inflate_run(0..self.sizes.len(), self.likely_len(), limit)?;
        let (declared, actual) = (self.declared_len, inflated.data.len());
        // Checksums vouch for zlib chunks whatever the length says. Raw ones have only the length.
        if declared != actual && !self.is_zlib() {
            return Err(Damage::Length { declared, actual }.into());
        }
        Ok(inflated)
    }

    /// Inflates the chunks that hold `range`, or all of them if the page is not cut regularly.
    pub(crate) fn inflate_range(
        &self,
        range: Range<usize>,
        limit: usize,
    ) -> core::result::Result<Vec<u8>, Stop> {
        let (count, full) = (self.sizes.len(), self.declared_len / CHUNK_LEN);
        // Early calibre adds an empty chunk to a length that is a multiple of the chunk length.
        if count == self.declared_len.div_ceil(CHUNK_LEN) || count == full + 1 {
            let last = range.end.div_ceil(CHUNK_LEN).min(count);
            let first = (range.start / CHUNK_LEN).min(last.saturating_sub(1));
            let offset = |chunk: usize| chunk.saturating_mul(CHUNK_LEN).min(self.declared_len);
            let (start, len) = (offset(first), offset(last) - offset(first));
            let run = self.inflate_run(first..last, len, limit)?;
            if run.irregular.is_none() && run.data.len() == len {
                let within = range.start - start..range.end.saturating_sub(start);
                return Ok(clip(&run.data, within).to_vec());
            }
        }
        Ok(clip(&self.inflate(limit)?.data, range).to_vec())
    }

    /// Some writers take the format's "deflate" at its word and leave out the zlib wrapper.
    fn is_zlib(&self) -> bool {
        self.streams.first().is_none_or(|method| method & 0x0F == 8)
    }

    fn inflate_run(
        &self,
        run: Range<usize>,
        expected_len: usize,
        limit: usize,
    ) -> core::result::Result<Inflated, Stop> {
        if expected_len > limit {
            return Err(Stop::Limit);
        }
        let mut flags = inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
        if self.is_zlib() {
            flags |= inflate_flags::TINFL_FLAG_PARSE_ZLIB_HEADER;
        }
        let mut state = Box::<DecompressorOxide>::default();
        // The spare byte tells a page that ends at its expected length from one that goes on.
        let mut data = vec![0; expected_len.saturating_add(1)];
        let (mut len, mut irregular, mut foreign_header) = (0, None, None);

        let mut streams = Reader::new(self.streams);
        for (index, size) in self.sizes[..run.end].iter().enumerate() {
            let mut input = streams
                .bytes(u32::from_le_bytes(*size) as usize)
                .map_err(|_| Damage::TruncatedChunk(index))?;
            if index < run.start || input.is_empty() {
                continue;
            }
            if !input.starts_with(&ZLIB_HEADER) {
                foreign_header.get_or_insert(index);
            }
            let start = len;
            state.init();
            loop {
                // The output begins at the chunk, so that no match can reach into an earlier one.
                let (status, read, written) =
                    decompress(&mut state, input, &mut data[start..], len - start, flags);
                input = input.get(read..).unwrap_or_default();
                len += written;
                match status {
                    _ if len > limit => return Err(Stop::Limit),
                    TINFLStatus::Done => break,
                    TINFLStatus::HasMoreOutput if len == data.len() => {
                        let more = len.min((limit - len).saturating_add(1));
                        data.reserve_exact(more);
                        data.resize(len + more, 0);
                    }
                    _ => return Err(Damage::BadChunk(index).into()),
                }
            }
            if start != (index - run.start).saturating_mul(CHUNK_LEN) || len - start > CHUNK_LEN {
                irregular.get_or_insert(index);
            }
        }
        data.truncate(len);
        Ok(Inflated {
            data,
            irregular,
            foreign_header,
        })
    }
}

/// The part of `range` that `data` has.
pub(crate) fn clip(data: &[u8], range: Range<usize>) -> &[u8] {
    data.get(range.start..range.end.min(data.len()))
        .unwrap_or_default()
}

/// Deflates pages. Its tables are large, so one serves a whole book.
pub(crate) struct Deflater(Box<CompressorOxide>);

impl Deflater {
    pub(crate) fn new() -> Self {
        // Asked for a 13-bit window, miniz_oxide would fall back to its fastest level.
        let level = CompressionLevel::BestCompression;
        Self(Box::new(CompressorOxide::with_format_and_level(
            DataFormat::Zlib,
            level,
        )))
    }

    pub(crate) fn deflate(&mut self, data: &[u8]) -> Result<Vec<u8>> {
        let count = data.len().div_ceil(CHUNK_LEN);
        let mut out = Writer::with_capacity(data.len() / 2);
        out.u32_le(narrow(count)?);
        out.u32_le(narrow(data.len())?);
        let table = out.position();
        out.zeros(4 * count);

        let mut stream = [0; 2 * CHUNK_LEN];
        for (index, chunk) in data.chunks(CHUNK_LEN).enumerate() {
            self.0.reset();
            let (status, _, len) = compress(&mut self.0, chunk, &mut stream, TDEFLFlush::Finish);
            assert_eq!(status, TDEFLStatus::Done, "deflate never doubles a chunk");
            // No match within one chunk can reach back 8 KiB, so the smaller window is the truth.
            stream[..2].copy_from_slice(&ZLIB_HEADER);
            out.patch(table + 4 * index, &narrow(len)?.to_le_bytes());
            out.bytes(&stream[..len]);
        }
        Ok(out.into_bytes())
    }
}
