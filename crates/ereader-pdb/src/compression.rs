//! Each text record and each note is compressed by itself.

use alloc::{boxed::Box, vec::Vec};

use bytes_util::Budget;
use miniz_oxide::{
    DataFormat,
    deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output},
    inflate::{
        TINFLStatus,
        core::{DecompressorOxide, decompress, inflate_flags},
    },
};

use crate::{Compression, Damage, Error, Form, Result};

const MASK: u8 = 0xA5;
/// The level that the stream headers of real books show.
const ZLIB_LEVEL: u8 = 6;

/// Whether to read `record` as masked. With the wrong choice, a copy soon reaches outside the text.
pub(crate) fn looks_masked(record: &[u8]) -> bool {
    let decodes = |record: &[u8]| palmdoc::decompressed_len(record).is_ok();
    decodes(&toggle_mask(record)) || !decodes(record)
}

fn toggle_mask(record: &[u8]) -> Vec<u8> {
    record.iter().map(|byte| byte ^ MASK).collect()
}

pub(crate) enum Decompressor {
    None,
    PalmDoc { is_masked: bool },
    Zlib(Box<DecompressorOxide>),
}

impl Decompressor {
    pub(crate) fn new(compression: Compression) -> Self {
        match compression {
            Compression::None => Self::None,
            Compression::PalmDoc => Self::PalmDoc { is_masked: false },
            Compression::MaskedPalmDoc => Self::PalmDoc { is_masked: true },
            Compression::Zlib => Self::Zlib(Box::default()),
        }
    }

    /// Appends what `data`, which is record number `record`, decodes to.
    ///
    /// The work done on a damaged record is taken from `budget` too.
    pub(crate) fn append(
        &mut self,
        record: usize,
        data: &[u8],
        out: &mut Vec<u8>,
        budget: &mut Budget,
    ) -> Result<()> {
        let damaged = |damage| Error::Damaged { record, damage };
        match self {
            _ if data.is_empty() => Ok(()),
            Self::None => {
                budget.spend(data.len())?;
                out.extend_from_slice(data);
                Ok(())
            }
            Self::PalmDoc { is_masked } => {
                let unmasked = is_masked.then(|| toggle_mask(data));
                let data = unmasked.as_deref().unwrap_or(data);
                let damaged = |error| damaged(Damage::PalmDoc(error));
                // A record grows fivefold at most, so it is measured first only near the limit.
                if data.len() > budget.remaining() / 5 {
                    let len = palmdoc::decompressed_len(data).map_err(damaged)?;
                    budget.clone().spend(len)?;
                }
                let start = out.len();
                palmdoc::decompress_into(data, out).map_err(damaged)?;
                Ok(budget.spend(out.len() - start)?)
            }
            Self::Zlib(state) => {
                let start = out.len();
                let status = inflate(state, data, out, budget.remaining());
                budget.spend(out.len() - start)?;
                match status {
                    TINFLStatus::Done => Ok(()),
                    TINFLStatus::HasMoreOutput => Err(budget.exceeded().into()),
                    TINFLStatus::FailedCannotMakeProgress => Err(damaged(Damage::ZlibTruncated)),
                    TINFLStatus::Adler32Mismatch => Err(damaged(Damage::ZlibChecksum)),
                    _ => Err(damaged(Damage::ZlibInvalid)),
                }
            }
        }
    }
}

/// Inflates straight into `out`, adding at most `max` bytes.
fn inflate(
    state: &mut DecompressorOxide,
    mut data: &[u8],
    out: &mut Vec<u8>,
    max: usize,
) -> TINFLStatus {
    const FLAGS: u32 = inflate_flags::TINFL_FLAG_PARSE_ZLIB_HEADER
        | inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    // A block of 8 KiB, and the slack that the decoder needs to stay in its fast loop to the end.
    const FIRST_ROOM: usize = 8192 + 512;

    state.init();
    let start = out.len();
    let (mut written, mut room) = (0, FIRST_ROOM.min(max));
    loop {
        out.resize(start + room, 0);
        // The decoder sees this record's output alone, so no copy can reach into an earlier one.
        let (status, read, added) = decompress(state, data, &mut out[start..], written, FLAGS);
        data = data.get(read..).unwrap_or_default();
        written += added;
        if status != TINFLStatus::HasMoreOutput || room == max {
            out.truncate(start + written);
            return status;
        }
        room = room.saturating_mul(2).min(max);
    }
}

pub(crate) enum Compressor {
    PalmDoc {
        codec: palmdoc::Compressor,
        is_masked: bool,
    },
    Zlib(Box<CompressorOxide>),
}

impl Compressor {
    /// Refuses what other readers would not open.
    pub(crate) fn new(form: Form, compression: Compression) -> Result<Self> {
        match (form, compression) {
            (_, Compression::PalmDoc) | (Form::MakeBook, Compression::MaskedPalmDoc) => {
                Ok(Self::PalmDoc {
                    codec: palmdoc::Compressor::default(),
                    is_masked: form == Form::MakeBook,
                })
            }
            (Form::DropBook, Compression::Zlib) => {
                let mut state = Box::<CompressorOxide>::default();
                state.set_format_and_level(DataFormat::Zlib, ZLIB_LEVEL);
                Ok(Self::Zlib(state))
            }
            _ => Err(Error::BadCompression(form, compression)),
        }
    }

    pub(crate) fn compress(&mut self, text: &[u8]) -> Vec<u8> {
        let mut record = Vec::new();
        match self {
            Self::PalmDoc { codec, is_masked } => {
                codec.compress_into(text, &mut record);
                if *is_masked {
                    record = toggle_mask(&record);
                }
            }
            Self::Zlib(state) => {
                state.reset();
                // With all of the input and an output that takes everything, this cannot fail.
                compress_to_output(state, text, TDEFLFlush::Finish, |bytes| {
                    record.extend_from_slice(bytes);
                    true
                });
            }
        }
        record
    }
}
