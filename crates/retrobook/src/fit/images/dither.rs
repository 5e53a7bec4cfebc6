//! Greys as black and white dots.

use std::array;

use image::{GrayImage, ImageResult};

use super::encode;

pub(super) fn png(pixels: &GrayImage) -> ImageResult<Vec<u8>> {
    let (width, curve) = (pixels.width() as usize, curve(pixels));
    let rows = Vec::from_iter(pixels.chunks_exact(width));
    let mut bits = vec![0; width.div_ceil(8) * rows.len()];
    // The errors, in sixteenths, have a spare place at each end.
    let (mut errors, mut below) = (vec![0_i32; width + 2], vec![0_i32; width + 2]);
    for (y, bits) in bits.chunks_exact_mut(width.div_ceil(8)).enumerate() {
        for step in 0..width {
            // Turning at the end of each row keeps the dots from forming diagonal worms.
            let (x, behind, ahead) = match y % 2 {
                0 => (step, step, step + 2),
                _ => (width - 1 - step, width + 1 - step, width - 1 - step),
            };
            let level = match curve[sharpened(&rows, x, y)] {
                // Ink and paper take no error, so lines stay whole and nothing is strewn around them.
                level @ (0 | 255) => level,
                level => level + errors[x + 1] / 16,
            };
            let is_white = level >= 128;
            bits[x / 8] |= u8::from(is_white) << (7 - x % 8);
            let error = level - 255 * i32::from(is_white);
            errors[ahead] += 7 * error;
            below[behind] += 3 * error;
            below[x + 1] += 5 * error;
            below[ahead] += error;
        }
        std::mem::swap(&mut errors, &mut below);
        below.fill(0);
    }
    encode::one_bit_png(pixels.dimensions(), &bits)
}

/// The level of a pixel, pushed away from that of its neighbours. Dots would blur an edge otherwise.
fn sharpened(rows: &[&[u8]], x: usize, y: usize) -> usize {
    let (row, last_row) = (rows[y], rows.len() - 1);
    let around = i32::from(row[x.saturating_sub(1)])
        + i32::from(row[(x + 1).min(row.len() - 1)])
        + i32::from(rows[y.saturating_sub(1)][x])
        + i32::from(rows[(y + 1).min(last_row)][x]);
    let level = i32::from(row[x]);
    (level + (4 * level - around) * 3 / 8).clamp(0, 255) as usize
}

/// What each level is to look like: the darkest of the picture black, and the lightest white.
fn curve(pixels: &[u8]) -> [i32; 256] {
    /// How far the ends of the scale may move. More would make a picture of mere noise.
    const STRETCH: usize = 48;
    /// The grain of scanned paper, and the ripples that JPEG leaves beside a line.
    const GRAIN: usize = 20;
    let mut counts = [0_usize; 256];
    pixels
        .iter()
        .for_each(|&level| counts[usize::from(level)] += 1);
    let quantile = |thousandths: u64| {
        let mut seen = 0;
        let reaches = |&count: &usize| {
            seen += count as u64;
            seen * 1000 > thousandths * pixels.len() as u64
        };
        counts.iter().position(reaches).unwrap_or(255)
    };
    let (black, white) = (quantile(10).min(STRETCH), quantile(998).max(255 - STRETCH));
    let (black, white, gamma) = match quantile(500) {
        // Mostly paper, so a drawing, whose thin lines scaling has made grey.
        208.. => (STRETCH, white - GRAIN, 1.25),
        // A dark picture would be little but black.
        ..80 => (black, white, 0.75),
        _ => (black, white, 0.9),
    };
    array::from_fn(|level| {
        let share = (level.clamp(black, white) - black) as f32 / (white - black) as f32;
        (255.0 * share.powf(gamma)).round() as i32
    })
}
