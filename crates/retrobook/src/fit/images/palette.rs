//! Images of at most 256 colours.

use std::collections::HashMap;

use image::{DynamicImage, ImageResult};

use super::{
    encode,
    shades::{Shade, groups, mean},
};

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

    /// The nearest picture in at most `count` colours, of which there are 2 to 256.
    ///
    /// The colours are cut into groups, always where that lessens the error most. Learning them with
    /// `color_quant` would take as long as the rest of a novel's conversion.
    pub(super) fn reduced(pixels: &DynamicImage, count: usize) -> Self {
        const WHITE: [u8; 3] = [255; 3];
        // White has a place of its own, so that a background stays the colour of the page.
        let mut shades = Shade::all_of(colours(pixels).filter(|&colour| colour != WHITE));
        let mut indexed = Self::empty(pixels);
        indexed.palette.extend(WHITE);
        let mut indices = vec![0; Shade::KEYS];
        for (group, index) in groups(&mut shades, count - 1).into_iter().zip(1..=u8::MAX) {
            indexed
                .palette
                .extend(mean(group).map(|level| level.round() as u8));
            group.iter().for_each(|shade| indices[shade.key] = index);
        }
        indexed
            .indices
            .extend(colours(pixels).map(|colour| match colour {
                WHITE => 0,
                _ => indices[Shade::key_of(colour)],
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
