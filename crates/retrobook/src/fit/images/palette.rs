//! Images of at most 256 colours.

use std::collections::HashMap;

use color_quant::NeuQuant;
use image::{DynamicImage, ImageResult};

use super::encode;

pub(super) struct Indexed {
    size: (u32, u32),
    /// Red, green and blue of each colour.
    palette: Vec<u8>,
    indices: Vec<u8>,
}

impl Indexed {
    /// The very same picture, if it has few enough colours. `pixels` are 8-bit grey or RGB.
    pub(super) fn exact(pixels: &DynamicImage) -> Option<Self> {
        let mut indexed = Self::empty(pixels);
        let (mut known, mut last) = (HashMap::new(), None);
        for colour in colours(pixels) {
            let index = match last {
                Some((same, index)) if same == colour => index,
                _ => {
                    let next = known.len();
                    let index = *known.entry(colour).or_insert(next);
                    if index == next {
                        indexed.palette.extend(colour);
                    }
                    u8::try_from(index).ok()?
                }
            };
            last = Some((colour, index));
            indexed.indices.push(index);
        }
        Some(indexed)
    }

    /// The nearest picture in `count` colours, from 64 to 256.
    pub(super) fn reduced(pixels: &DynamicImage, count: usize) -> Self {
        /// So many pixels are enough to learn the colours from.
        const SAMPLES: usize = 6000;
        const WHITE: [u8; 3] = [255; 3];
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, 255];
        let rgba: Vec<u8> = colours(pixels).flat_map(opaque).collect();
        let sampling = (rgba.len() / 4 / SAMPLES).clamp(1, 30) as i32;
        // White has a place of its own, so that a background stays the colour of the page.
        let learned = NeuQuant::new(sampling, count - 1, &rgba);
        let mut indexed = Self::empty(pixels);
        indexed.palette = [&learned.color_map_rgb()[..], &WHITE].concat();
        indexed.indices.extend(colours(pixels).map(|colour| {
            let index = match colour {
                WHITE => count - 1,
                _ => learned.index_of(&opaque(colour)),
            };
            index as u8
        }));
        indexed
    }

    pub(super) fn png(&self) -> ImageResult<Vec<u8>> {
        encode::palette_png(self.size, &self.palette, &self.indices)
    }

    fn empty(pixels: &DynamicImage) -> Self {
        Self {
            size: (pixels.width(), pixels.height()),
            palette: Vec::new(),
            indices: Vec::new(),
        }
    }
}

fn colours(pixels: &DynamicImage) -> impl Iterator<Item = [u8; 3]> {
    let channels = usize::from(pixels.color().channel_count());
    let each = pixels.as_bytes().chunks_exact(channels);
    each.map(|pixel| pixel.try_into().unwrap_or([pixel[0]; 3]))
}
