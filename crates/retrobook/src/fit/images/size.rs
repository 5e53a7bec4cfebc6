//! The size of a picture.

use image::DynamicImage;

/// Width and height in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size(pub(crate) u32, pub(crate) u32);

impl Size {
    pub(super) const ANY: Self = Self(u32::MAX, u32::MAX);

    pub(super) fn of(pixels: &DynamicImage) -> Self {
        Self(pixels.width(), pixels.height())
    }

    /// The same shape, no larger than before or than `room`.
    pub(crate) fn within(self, room: Self) -> Self {
        let share = |have: u32, room: u32| f64::from(room) / f64::from(have.max(1));
        let scale = share(self.0, room.0).min(share(self.1, room.1)).min(1.0);
        let scaled = |side: u32| (f64::from(side) * scale).round().max(1.0) as u32;
        Self(scaled(self.0), scaled(self.1))
    }
}

impl From<(u16, u16)> for Size {
    fn from((width, height): (u16, u16)) -> Self {
        Self(width.into(), height.into())
    }
}
