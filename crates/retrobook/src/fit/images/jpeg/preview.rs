//! A small picture from the first scans of a progressive JPEG file.
//!
//! A whole decoder has to read every scan and hold 64 coefficients of each block until the end. The
//! four lowest give two by two pixels, which is all that a device shows of a large cover, and they
//! come first. Only the mean of a block gets the last bits, which later scans add.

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

struct Component {
    id: u8,
    /// Its blocks in each unit of the picture, across and down.
    sampling: (usize, usize),
    quantization: usize,
    blocks: Vec<[i16; KEPT]>,
    /// A bit for each coefficient that a scan has given.
    known: u8,
}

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
        for component in &mut self.components {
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
        let mut coded = Vec::new();
        for &[id, tables] in members.as_chunks().0 {
            let index = self.components.iter().position(|it| it.id == id)?;
            let (class, (dc, ac)) = (usize::from(first > 0), nibbles(tables));
            coded.push((index, self.huffman[class].get([dc, ac][class])?, 0));
        }
        let given: u8 = (0..KEPT).filter(|k| band.contains(k)).map(|k| 1 << k).sum();
        let is_first = refined == 0;
        if (!is_first && first > 0)
            || given == 0
            || coded.iter().all(|&(index, ..)| index >= self.wanted)
        {
            return Some(());
        }
        for &(index, ..) in coded.iter().filter(|_| is_first) {
            // Each coefficient starts once, which also bounds the work.
            let known = &mut self.components[index].known;
            *known = (*known & given == 0).then_some(*known | given)?;
        }
        let is_usual = (first == 0 && last == 0) || (first > 0 && last < 64 && coded.len() == 1);
        if !is_usual || shift > MOST_MISSING_BITS {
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
        let places = (0..down).flat_map(|row| (0..across).map(move |column| (column, row)));
        for (number, (column, row)) in places.enumerate() {
            if number > 0 && number.checked_rem(self.restart_interval) == Some(0) {
                bits.restart()?;
                coded.iter_mut().for_each(|(.., previous)| *previous = 0);
                empty_blocks = 0;
            }
            for (index, table, previous) in &mut coded {
                let Component {
                    sampling, blocks, ..
                } = &mut self.components[*index];
                let (wide, high) = if is_alone { (1, 1) } else { *sampling };
                let (left, top) = (column * wide, row * high);
                for y in top..top + high {
                    for block in &mut blocks[y * row_len * sampling.0 + left..][..wide] {
                        if !is_first {
                            block[0] |= (bits.take(1)? << shift) as i16;
                        } else if first == 0 {
                            let len = bits.symbol(table)?;
                            *previous = bits.signed(len.into())?.checked_add(*previous)?;
                            block[0] = (*previous << shift) as i16;
                        } else if empty_blocks > 0 {
                            empty_blocks -= 1;
                        } else {
                            empty_blocks =
                                read_band(&mut bits, table, (first, last), shift, block)?;
                        }
                    }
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
            let blocks = &component.blocks[y / 2 * row_len..];
            let down = [WAVE, -WAVE][y % 2];
            let weights = [WAVE, -WAVE]
                .map(|across| [FLAT * FLAT, across * FLAT, down * FLAT, 0.0, across * down]);
            let level = |&x: &usize| {
                let (block, weights) = (blocks[x / 2], weights[x % 2]);
                (0..KEPT)
                    .map(|k| f32::from(block[k]) * steps[k] * weights[k])
                    .sum()
            };
            columns.iter().map(level).collect()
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
                    // The missing bits are guessed to lie halfway.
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
