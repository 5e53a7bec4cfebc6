//! Smaller pictures, each pixel the mean of those that it covers.
//!
//! `image`'s filters work in four channels of floating point, and take longer than decoding does.

use std::ops::Range;

use image::{DynamicImage, GrayImage, RgbImage};

/// `pixels` are 8-bit grey or RGB, and no smaller than they are to be.
pub(super) fn shrunk(pixels: DynamicImage, width: u32, height: u32) -> DynamicImage {
    if (pixels.width(), pixels.height()) == (width, height) {
        return pixels;
    }
    if pixels.color().has_color() {
        let mut small = RgbImage::new(width, height);
        fill::<3>(&mut small, width, height, &pixels);
        small.into()
    } else {
        let mut small = GrayImage::new(width, height);
        fill::<1>(&mut small, width, height, &pixels);
        small.into()
    }
}

fn fill<const CHANNELS: usize>(small: &mut [u8], width: u32, height: u32, large: &DynamicImage) {
    let row_len = large.width() as usize * CHANNELS;
    let columns = Vec::from_iter((0..width).map(|x| Cover::of(x, width, large.width())));
    let mut means = vec![0.0; row_len];
    for (y, row) in (0..).zip(small.chunks_exact_mut(width as usize * CHANNELS)) {
        means.fill(0.0);
        let rows = Cover::of(y, height, large.height());
        for (from, share) in rows.places.zip(rows.shares) {
            let levels = &large.as_bytes()[from * row_len..][..row_len];
            for (mean, &level) in means.iter_mut().zip(levels) {
                *mean += share * f32::from(level);
            }
        }
        let (means, _) = means.as_chunks::<CHANNELS>();
        for (pixel, column) in row.as_chunks_mut::<CHANNELS>().0.iter_mut().zip(&columns) {
            let mut sums = [0.5; CHANNELS];
            for (levels, share) in means[column.places.clone()].iter().zip(&column.shares) {
                for (sum, level) in sums.iter_mut().zip(levels) {
                    *sum += share * level;
                }
            }
            *pixel = sums.map(|sum| sum as u8);
        }
    }
}

/// The old rows or columns that a new one covers, and the share of each in it.
struct Cover {
    places: Range<usize>,
    shares: Vec<f32>,
}

impl Cover {
    fn of(place: u32, new_len: u32, old_len: u32) -> Self {
        // In units of which both an old and a new pixel are a whole number wide.
        let (old_width, new_width) = (u64::from(new_len), u64::from(old_len));
        let start = u64::from(place) * new_width;
        let end = start + new_width;
        let places = start / old_width..end.div_ceil(old_width);
        let overlap = |old: u64| end.min((old + 1) * old_width) - start.max(old * old_width);
        let share = |old| overlap(old) as f32 / new_width as f32;
        Self {
            shares: places.clone().map(share).collect(),
            places: places.start as usize..places.end as usize,
        }
    }
}
