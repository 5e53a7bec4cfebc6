//! Whether one image only repeats another, perhaps at another size or depth.

use image::{
    ColorType, DynamicImage, GrayImage, ImageDecoder, Luma,
    imageops::{self, FilterType},
};

use crate::model::decoder;

/// The side of the grid on which images are compared: coarse enough to even out dithering.
const GRID: u32 = 24;
/// What any comparison is charged, so that their number is bounded too.
pub(super) const LEAST_WORK: u64 = (GRID * GRID) as u64;
/// In levels of grey, for the worst cell and for the mean of all.
const MOST_DIFFERENCE: u8 = 40;
const MOST_MEAN_DIFFERENCE: usize = 8;

pub(super) struct Likeness<'a> {
    file: &'a [u8],
    width: u32,
    height: u32,
    color: ColorType,
    /// The bytes that decoding takes.
    cost: u64,
    /// Made when first needed. It is empty if the file is damaged.
    grid: Option<Vec<u8>>,
}

impl<'a> Likeness<'a> {
    pub(super) fn of(file: &'a [u8]) -> Option<Self> {
        let decoder = decoder(file).ok()?;
        let (width, height) = decoder.dimensions();
        Some(Self {
            file,
            width,
            height,
            color: decoder.color_type(),
            cost: decoder.total_bytes(),
            grid: None,
        })
    }

    pub(super) fn pixels(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Whether `self` shows what `other` does. Once `work` is used up, nothing does.
    pub(super) fn repeats(&mut self, other: &mut Self, work: &mut u64) -> bool {
        if !spend(work, LEAST_WORK) || !self.has_shape_of(other) {
            return false;
        }
        if self.file == other.file {
            return true;
        }
        // No device needs two such copies, so they are rather two frames, or two pages of a scan.
        let form = |image: &Self| (image.width, image.height, image.color, image.depth());
        if form(self) == form(other) {
            return false;
        }
        let (ours, theirs) = (self.grid(work), other.grid(work));
        let differences = ours.iter().zip(theirs).map(|(a, b)| a.abs_diff(*b));
        let sum: usize = differences.clone().map(usize::from).sum();
        // Fine print is an even grey on the grid, whatever it says.
        let range = ours.iter().max().zip(ours.iter().min());
        range.is_some_and(|(light, dark)| light - dark > MOST_DIFFERENCE)
            && differences.max().is_some_and(|d| d <= MOST_DIFFERENCE)
            && sum <= MOST_MEAN_DIFFERENCE * ours.len()
    }

    /// Whether the sides have one ratio, give or take a pixel in each.
    fn has_shape_of(&self, other: &Self) -> bool {
        let [a, b, c, d] = [self.width, self.height, other.width, other.height].map(u64::from);
        (a * d).abs_diff(b * c) <= (a + b).max(c + d)
    }

    /// What the decoder hides: the file format, and the bits and colour type of a PNG.
    fn depth(&self) -> (Option<&'a u8>, Option<&'a [u8]>) {
        let png = self.file.strip_prefix(b"\x89PNG");
        (self.file.first(), png.and_then(|png| png.get(20..22)))
    }

    fn grid(&mut self, work: &mut u64) -> &[u8] {
        let (file, cost) = (self.file, self.cost);
        self.grid.get_or_insert_with(|| {
            let decoder = decoder(file)
                .ok()
                .filter(|_| spend(work, cost.max(64 * LEAST_WORK).saturating_mul(4)));
            let image = decoder.and_then(|decoder| DynamicImage::from_decoder(decoder).ok());
            image.map_or_else(Vec::new, |image| {
                // The quick way rounds the edges of its cells, so it only takes the first step.
                let coarse = imageops::thumbnail(&on_white(image), 8 * GRID, 8 * GRID);
                imageops::resize(&coarse, GRID, GRID, FilterType::Triangle).into_raw()
            })
        })
    }
}

fn spend(work: &mut u64, amount: u64) -> bool {
    work.checked_sub(amount).map(|left| *work = left).is_some()
}

fn on_white(image: DynamicImage) -> GrayImage {
    let image = image.into_luma_alpha8();
    GrayImage::from_fn(image.width(), image.height(), |x, y| {
        let [grey, alpha] = image.get_pixel(x, y).0.map(u16::from);
        Luma([(255 - (255 - grey) * alpha / 255) as u8])
    })
}
