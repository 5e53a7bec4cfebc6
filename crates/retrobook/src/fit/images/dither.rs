//! Greys as black and white dots.

use image::{GrayImage, ImageResult};

use super::encode;

pub(super) fn png(pixels: GrayImage) -> ImageResult<Vec<u8>> {
    let width = pixels.width() as usize;
    let row_len = width.div_ceil(8);
    let mut bits = vec![0; row_len * pixels.height() as usize];
    // The errors, in sixteenths, have a spare place at each end.
    let (mut errors, mut below) = (vec![0_i32; width + 2], vec![0_i32; width + 2]);
    let rows = pixels
        .chunks_exact(width)
        .zip(bits.chunks_exact_mut(row_len));
    for (y, (row, bits)) in rows.enumerate() {
        for step in 0..width {
            // Turning at the end of each row keeps the dots from forming diagonal worms.
            let (x, behind, ahead) = match y % 2 {
                0 => (step, step, step + 2),
                _ => (width - 1 - step, width + 1 - step, width - 1 - step),
            };
            let level = i32::from(row[x]) + errors[x + 1] / 16;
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
