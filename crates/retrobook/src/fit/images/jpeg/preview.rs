//! A small picture from the first scans of a progressive JPEG file.
//!
//! A whole decoder has to read every scan and hold 64 coefficients of each block until the end. The
//! four lowest give two by two pixels, which is all that a device shows of a large cover, and they
//! come first. The last bits, which later scans add, are guessed to lie halfway.

use std::array;

use bytes_util::Reader;
use image::{DynamicImage, GrayImage, RgbImage};

use super::{
    huffman::{Bits, Table},
    segments::{
        HUFFMAN_TABLES, PROGRESSIVE, QUANTIZATION_TABLES, RESTART_INTERVAL, SCAN, Segment, segments,
    },
};

pub(crate) const FACTOR: u32 = 4;
/// The coefficients that are kept, in zigzag order. The last but one is of no use.
const KEPT: usize = 5;
/// With more low bits left to later scans, gentle slopes would become steps.
const MOST_MISSING_BITS: u8 = 3;
/// The same for the mean of a block, in eighths of a level.
const COARSEST_MEAN: f32 = 48.0;

struct Component {
    id: u8,
    /// Its blocks in each unit of the picture, across and down.
    sampling: (usize, usize),
    quantization: usize,
    blocks: Vec<[i16; KEPT]>,
    /// A bit for each coefficient that a scan has given.
    known: u8,
}

/// A component within a scan: its index, its code, and the mean of its last block.
type Coded<'a> = (usize, &'a Table<'a>, i32);

#[derive(Default)]
struct Decoder<'a> {
    size: (usize, usize),
    /// The largest sampling of a component.
    unit: (usize, usize),
    components: Vec<Component>,
    /// How many of them are wanted.
    wanted: usize,
    /// For the first coefficient, and for the others.
    huffman: [[Table<'a>; 4]; 2],
    quantization: [[f32; KEPT]; 4],
    restart_interval: usize,
}

/// `size` is that which the limits were checked with. Gives `None` for any other kind of file, and
/// for whatever is unusual in one.
pub(super) fn decode(file: &[u8], size: (usize, usize), as_grey: bool) -> Option<DynamicImage> {
    let mut decoder = Decoder {
        size,
        ..Decoder::default()
    };
    for segment in segments(file) {
        let mut input = Reader::new(segment.header);
        match segment.marker {
            PROGRESSIVE => decoder.frame(&mut input, as_grey)?,
            HUFFMAN_TABLES => {
                while let Ok(place) = input.u8() {
                    let (class, number) = nibbles(place);
                    *decoder.huffman.get_mut(class)?.get_mut(number)? = Table::read(&mut input)?;
                }
            }
            QUANTIZATION_TABLES => {
                while let Ok(place) = input.u8() {
                    // A table of 16-bit steps has a place beyond these.
                    let table = decoder.quantization.get_mut(usize::from(place))?;
                    *table = input.bytes(64).ok()?.first_chunk()?.map(f32::from);
                }
            }
            RESTART_INTERVAL => decoder.restart_interval = input.u16_be().ok()?.into(),
            SCAN => decoder.scan(&segment)?,
            _ => {}
        }
    }
    decoder.picture()
}

impl Decoder<'_> {
    fn frame(&mut self, input: &mut Reader<'_>, as_grey: bool) -> Option<()> {
        let (8, true) = (input.u8().ok()?, self.components.is_empty()) else {
            return None;
        };
        let (height, width) = (input.u16_be().ok()?, input.u16_be().ok()?);
        if self.size != (width.into(), height.into()) {
            return None;
        }
        let count = input.u8().ok().filter(|count| matches!(count, 1 | 3))?;
        self.wanted = if as_grey { 1 } else { count.into() };
        for _ in 0..count {
            let [id, sampling, quantization @ ..4] = input.array().ok()? else {
                return None;
            };
            let sampling @ (1..=4, 1..=4) = nibbles(sampling) else {
                return None;
            };
            self.unit = (self.unit.0.max(sampling.0), self.unit.1.max(sampling.1));
            self.components.push(Component {
                id,
                sampling,
                quantization: quantization.into(),
                blocks: Vec::new(),
                known: 0,
            });
        }
        let (across, down) = self.units();
        for component in &mut self.components[..self.wanted] {
            let (wide, high) = component.sampling;
            component.blocks = vec![[0; KEPT]; across * wide * down * high];
        }
        Some(())
    }

    fn units(&self) -> (usize, usize) {
        let ((width, height), (wide, high)) = (self.size, self.unit);
        (width.div_ceil(8 * wide), height.div_ceil(8 * high))
    }

    fn scan(&mut self, segment: &Segment<'_>) -> Option<()> {
        let &[_, ref members @ .., first, last, bits] = segment.header else {
            return None;
        };
        let (band, (refined, shift)) = (usize::from(first)..=last.into(), (bits >> 4, bits & 15));
        let mut coded: Vec<Coded<'_>> = Vec::new();
        for &[id, tables] in members.as_chunks().0 {
            let index = self.components.iter().position(|it| it.id == id)?;
            let (class, (dc, ac)) = (usize::from(first > 0), nibbles(tables));
            coded.push((index, self.huffman[class].get([dc, ac][class])?, 0));
        }
        let given: u8 = (0..KEPT).filter(|k| band.contains(k)).map(|k| 1 << k).sum();
        if refined > 0 || given == 0 || coded.iter().all(|&(index, ..)| index >= self.wanted) {
            return Some(());
        }
        for &(index, ..) in &coded {
            // Each coefficient starts once, which also bounds the work.
            let known = &mut self.components[index].known;
            *known = (*known & given == 0).then_some(*known | given)?;
        }
        let is_usual = (first == 0 && last == 0) || (first > 0 && last < 64 && coded.len() == 1);
        if !is_usual || shift > MOST_MISSING_BITS {
            return None;
        }

        let coarseness = |&(index, ..): &Coded<'_>| {
            let steps = self.quantization[self.components[index].quantization];
            steps[0] * f32::from(1_u8 << shift)
        };
        if first == 0 && shift > 0 && coded.iter().map(coarseness).any(|it| it > COARSEST_MEAN) {
            return None;
        }

        // A scan of one component goes block by block, and has none for the padding of a unit.
        let (row_len, is_alone) = (self.units().0, coded.len() == 1);
        let (across, down) = match self.components[coded[0].0].sampling {
            (wide, high) if is_alone => (
                (self.size.0 * wide).div_ceil(8 * self.unit.0),
                (self.size.1 * high).div_ceil(8 * self.unit.1),
            ),
            _ => self.units(),
        };
        let (mut bits, mut empty_blocks) = (Bits::new(segment.data), 0);
        let interval = match self.restart_interval {
            0 => usize::MAX,
            units => units,
        };
        let mut until_restart = interval;
        for (column, row) in (0..down).flat_map(|row| (0..across).map(move |column| (column, row)))
        {
            if until_restart == 0 {
                bits.restart()?;
                coded.iter_mut().for_each(|(.., previous)| *previous = 0);
                (empty_blocks, until_restart) = (0, interval);
            }
            until_restart -= 1;
            if empty_blocks > 0 {
                empty_blocks -= 1;
                continue;
            }
            for (index, table, previous) in &mut coded {
                let Component {
                    sampling, blocks, ..
                } = &mut self.components[*index];
                let (wide, high) = if is_alone { (1, 1) } else { *sampling };
                // A component that is not wanted has no blocks.
                let (unwanted, mut place) = (
                    &mut [0; KEPT],
                    row * high * row_len * sampling.0 + column * wide,
                );
                for _ in 0..high {
                    for place in place..place + wide {
                        let block = blocks.get_mut(place).unwrap_or(unwanted);
                        if first > 0 {
                            empty_blocks =
                                read_band(&mut bits, table, (first, last), shift, block)?;
                        } else {
                            let len = bits.symbol(table)?;
                            *previous = bits.signed(len.into())?.checked_add(*previous)?;
                            block[0] = ((*previous << shift) | ((1 << shift) / 2)) as i16;
                        }
                    }
                    place += row_len * sampling.0;
                }
            }
        }
        Some(())
    }

    fn picture(&self) -> Option<DynamicImage> {
        let wanted = self.components.get(..self.wanted)?;
        if wanted.iter().any(|it| it.known != (1 << KEPT) - 1) {
            return None;
        }
        let [width, height] = [self.size.0, self.size.1].map(|side| side.div_ceil(FACTOR as usize));
        let mut planes = Vec::from_iter(wanted.iter().map(|it| self.rows(it, width)));
        let mut samples = Vec::with_capacity(width * height * wanted.len());
        for _ in 0..height {
            match &Vec::from_iter(planes.iter_mut().filter_map(Iterator::next))[..] {
                [luma] => samples.extend(luma.iter().map(|luma| (luma + 128.5) as u8)),
                [luma, blue, red] => {
                    for ((luma, blue), red) in luma.iter().zip(blue).zip(red) {
                        let colour = [1.402 * red, -0.344 * blue - 0.714 * red, 1.772 * blue];
                        samples.extend(colour.map(|level| (luma + level + 128.5) as u8));
                    }
                }
                _ => return None,
            }
        }
        match wanted {
            [_] => GrayImage::from_raw(width as u32, height as u32, samples).map(Into::into),
            _ => RgbImage::from_raw(width as u32, height as u32, samples).map(Into::into),
        }
    }

    /// Each level is the mean of a quarter of a block, with zero for the middle of the scale.
    fn rows(&self, component: &Component, width: usize) -> impl Iterator<Item = Vec<f32>> {
        /// The mean of the lowest cosine over half a block, at the scale of the transform.
        const WAVE: f32 = 0.6407 / 2.0;
        const FLAT: f32 = std::f32::consts::FRAC_1_SQRT_2 / 2.0;
        let (wide, high) = component.sampling;
        let (row_len, steps) = (
            self.units().0 * wide,
            self.quantization[component.quantization],
        );
        // A division for each pixel would take longer than all the rest.
        let columns = Vec::from_iter((0..width).map(|x| x * wide / self.unit.0));
        (0..).map(move |y: usize| {
            let y = y * high / self.unit.1;
            let down = [WAVE, -WAVE][y % 2];
            let weights = [FLAT * FLAT, WAVE * FLAT, down * FLAT, 0.0, WAVE * down];
            let weights: [f32; KEPT] = array::from_fn(|k| weights[k] * steps[k]);
            let halves = |block: &[i16; KEPT]| {
                let [mean, across, down, _, both] =
                    array::from_fn(|k| f32::from(block[k]) * weights[k]);
                let (even, slope) = (mean + down, across + both);
                [even + slope, even - slope]
            };
            let blocks = &component.blocks[y / 2 * row_len..][..row_len];
            let levels = Vec::from_iter(blocks.iter().map(halves));
            columns.iter().map(|&x| levels.as_flattened()[x]).collect()
        })
    }
}

/// Reads the coefficients `first` to `last` of a block. Gives how many blocks after it have none.
fn read_band(
    bits: &mut Bits<'_>,
    table: &Table<'_>,
    (first, last): (u8, u8),
    shift: u8,
    block: &mut [i16; KEPT],
) -> Option<u32> {
    let mut k = usize::from(first);
    while k <= last.into() {
        match nibbles(bits.symbol(table)?) {
            (15, 0) => k += 16,
            (len, 0) => return Some((1 << len) + bits.take(len as u32)? - 1),
            (zeros, len) => {
                let value = bits.signed(len as u32)?;
                if let Some(coefficient) = block.get_mut(k + zeros) {
                    *coefficient = ((value << shift) + value.signum() * ((1 << shift) / 2)) as i16;
                }
                k += zeros + 1;
            }
        }
    }
    Some(0)
}

fn nibbles(byte: u8) -> (usize, usize) {
    ((byte >> 4).into(), (byte & 15).into())
}
