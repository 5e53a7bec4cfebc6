//! What each device can show.

use softbook_imp::Device;

/// What a device shows of images.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    /// Width and height in pixels.
    pub(crate) size: (u16, u16),
    pub(crate) tones: Tones,
}

/// The colours of a [`Screen`], and the files that bring them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tones {
    /// PNG of one bit.
    BlackAndWhite,
    /// PNG of at most 8 bits.
    Palette { most_bytes: usize },
    /// GIF, JPEG or PNG.
    Grey,
    /// GIF, JPEG or PNG.
    Colour,
}

impl Tones {
    pub(super) fn is_grey(self) -> bool {
        matches!(self, Self::BlackAndWhite | Self::Grey)
    }
}

impl Screen {
    /// The page, without its margins.
    pub(crate) const ROCKET: Self = Self {
        size: (312, 472),
        tones: Tones::BlackAndWhite,
    };

    /// The usual screen of the later Palms. Smaller ones open a large image to be scrolled.
    pub(crate) const EREADER: Self = Self {
        size: (320, 320),
        tones: Tones::Palette {
            most_bytes: ereader_pdb::Image::MAX_LEN - 1,
        },
    };

    pub(crate) const fn imp(device: Device) -> Self {
        let (size, tones) = match device {
            Device::Ebw1150 => ((320, 448), Tones::Grey),
            Device::SoftBook => ((472, 595), Tones::Grey),
            _ => ((472, 595), Tones::Colour),
        };
        Self { size, tones }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    /// Without one, images leave their descriptions.
    pub(crate) screen: Option<Screen>,
    /// Whether a link can open a note. If not, the notes become a last section.
    pub(crate) has_notes: bool,
    /// Whether lists are left to the writer. If not, they become indented paragraphs with labels.
    pub(crate) has_lists: bool,
    /// Whether tables are left to the writer. If not, they become rows of text.
    pub(crate) has_tables: bool,
    /// About how many letters a line holds.
    pub(crate) columns: usize,
}

impl Profile {
    pub(crate) const AMB: Self = Self {
        screen: None,
        has_notes: false,
        has_lists: true,
        has_tables: true,
        columns: amb::LINE_WIDTH,
    };

    pub(crate) const PALMDOC: Self = Self {
        screen: None,
        has_notes: false,
        has_lists: true,
        has_tables: false,
        columns: 36,
    };

    pub(crate) const ROCKET: Self = Self {
        screen: Some(Screen::ROCKET),
        has_notes: false,
        has_lists: false,
        has_tables: false,
        columns: 45,
    };

    pub(crate) const EREADER: Self = Self {
        screen: Some(Screen::EREADER),
        has_notes: true,
        has_lists: false,
        has_tables: false,
        columns: 36,
    };

    pub(crate) const fn imp(device: Device) -> Self {
        Self {
            screen: Some(Screen::imp(device)),
            has_notes: false,
            has_lists: true,
            has_tables: true,
            columns: 45,
        }
    }
}
