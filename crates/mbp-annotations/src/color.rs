use core::hash::{Hash, Hasher};

/// The colour of an annotation. Two are equal if they look the same.
///
/// A drawing stores its background as red, green, blue, as it does its ink. For the other kinds,
/// descriptions of the format disagree. Blue, green, red is assumed, because it makes the usual
/// highlight yellow.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Color {
    rgb: [u8; 3],
    is_background: bool,
}

impl Color {
    /// The colour with these amounts of red, green and blue.
    pub const fn from_rgb(rgb: [u8; 3]) -> Self {
        Self {
            rgb,
            is_background: false,
        }
    }

    /// The amounts of red, green and blue.
    pub const fn to_rgb(self) -> [u8; 3] {
        self.rgb
    }

    /// The colour that a file stores as these bytes, for any kind but a drawing.
    pub const fn from_stored([blue, green, red]: [u8; 3]) -> Self {
        Self::from_rgb([red, green, blue])
    }

    /// The bytes in the order of the file that the colour was read from, or else of a highlight.
    pub const fn stored(self) -> [u8; 3] {
        if self.is_background {
            return self.rgb;
        }
        Self::from_stored(self.rgb).rgb
    }

    /// The background of a drawing.
    pub(crate) const fn background(rgb: [u8; 3]) -> Self {
        Self {
            rgb,
            is_background: true,
        }
    }
}

impl PartialEq for Color {
    fn eq(&self, other: &Self) -> bool {
        self.rgb == other.rgb
    }
}

impl Hash for Color {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rgb.hash(state);
    }
}
