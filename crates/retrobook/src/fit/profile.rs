//! What each device can show.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub(crate) has_images: bool,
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
        has_images: false,
        has_notes: false,
        has_lists: true,
        has_tables: true,
        columns: amb::LINE_WIDTH,
    };

    pub(crate) const PALMDOC: Self = Self {
        has_images: false,
        has_notes: false,
        has_lists: true,
        has_tables: false,
        columns: 36,
    };

    pub(crate) const ROCKET: Self = Self {
        has_images: true,
        has_notes: false,
        has_lists: false,
        has_tables: false,
        columns: 45,
    };

    pub(crate) const EREADER: Self = Self {
        has_images: true,
        has_notes: true,
        has_lists: false,
        has_tables: false,
        columns: 36,
    };

    pub(crate) const IMP: Self = Self {
        has_images: true,
        has_notes: false,
        has_lists: true,
        has_tables: true,
        columns: 45,
    };
}
