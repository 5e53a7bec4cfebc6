//! The colours of a picture, in groups of like ones.

use std::array;

/// The pixels that a screen of 16 bits shows alike.
pub(super) struct Shade {
    pub(super) key: usize,
    count: f32,
    /// The sums of their red, green and blue.
    sums: [f32; 3],
}

impl Shade {
    pub(super) const KEYS: usize = 1 << 16;

    pub(super) fn key_of(colour: [u8; 3]) -> usize {
        let [red, green, blue] = colour.map(usize::from);
        (red >> 3 << 11) | (green >> 2 << 5) | (blue >> 3)
    }

    /// A screen has few enough pixels for the sums to be exact, or very nearly.
    pub(super) fn all_of(pixels: impl Iterator<Item = [u8; 3]>) -> Vec<Self> {
        let (mut shades, mut numbers) = (Vec::new(), vec![0_u32; Self::KEYS]);
        for colour in pixels {
            let key = Self::key_of(colour);
            if numbers[key] == 0 {
                let (count, sums) = Default::default();
                shades.push(Self { key, count, sums });
                numbers[key] = shades.len() as u32;
            }
            let shade = &mut shades[numbers[key] as usize - 1];
            shade.count += 1.0;
            shade.sums = array::from_fn(|channel| shade.sums[channel] + f32::from(colour[channel]));
        }
        shades
    }

    fn level(&self, channel: usize) -> f32 {
        self.sums[channel] / self.count
    }
}

pub(super) fn mean(shades: &[Shade]) -> [f32; 3] {
    let count: f32 = shades.iter().map(|shade| shade.count).sum();
    array::from_fn(|channel| shades.iter().map(|shade| shade.sums[channel]).sum::<f32>() / count)
}

/// Shades that are to become one colour.
struct Group<'a> {
    shades: &'a mut [Shade],
    /// The channel in which they differ most, and their mean and squared error in it.
    channel: usize,
    mean: f32,
    error: f32,
}

impl<'a> Group<'a> {
    fn of(shades: &'a mut [Shade]) -> Self {
        let mean = mean(shades);
        let errors: [f32; 3] = array::from_fn(|channel| {
            let error = |shade: &Shade| {
                let difference = shade.level(channel) - mean[channel];
                shade.count * difference * difference
            };
            shades.iter().map(error).sum()
        });
        let channel = (0..3)
            .max_by(|&a, &b| errors[a].total_cmp(&errors[b]))
            .unwrap_or(0);
        Self {
            channel,
            mean: mean[channel],
            error: errors[channel],
            shades,
        }
    }

    /// Cuts a group of two or more shades at its mean.
    fn halves(self) -> [Self; 2] {
        let level = |shade: &Shade| shade.level(self.channel);
        let below = self.shades.iter().filter(|shade| level(shade) < self.mean);
        let cut = below.count().clamp(1, self.shades.len() - 1);
        self.shades.select_nth_unstable_by(cut, |a, b| {
            level(a).total_cmp(&level(b)).then(a.key.cmp(&b.key))
        });
        <[_; 2]>::from(self.shades.split_at_mut(cut)).map(Self::of)
    }
}

/// At most `most` groups, none of them empty.
pub(super) fn groups(shades: &mut [Shade], most: usize) -> Vec<&[Shade]> {
    let mut groups = Vec::from_iter((!shades.is_empty()).then(|| Group::of(shades)));
    while groups.len() < most {
        let divisible = (0..groups.len()).filter(|&index| groups[index].shades.len() > 1);
        let Some(worst) = divisible.max_by(|&a, &b| groups[a].error.total_cmp(&groups[b].error))
        else {
            break;
        };
        let halves = groups.swap_remove(worst).halves();
        groups.extend(halves);
    }
    groups.into_iter().map(|group| &*group.shades).collect()
}
