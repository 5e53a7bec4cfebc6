/// A stretch of text, or a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'t> {
    /// Text with its line ends, as it is.
    Text(&'t str),
    /// `<HEADER>`: a heading.
    #[non_exhaustive]
    Header {
        /// Its words.
        text: &'t str,
        /// Their font.
        font: Font,
        /// Their decoration.
        style: Style,
        /// Their place in the line.
        align: Align,
    },
    /// `<HRULE>`: a horizontal line.
    Rule,
    /// `<LABEL>`: a place that links lead to. Holds its name.
    Label(&'t str),
    /// `<LINK>`: a button that leads to a label or to another document.
    #[non_exhaustive]
    Link {
        /// The words on it.
        text: &'t str,
        /// The name of the [`Label`](Self::Label).
        label: Option<&'t str>,
        /// The title of the document, if it is not this one.
        file: Option<&'t str>,
    },
    /// `<BOOKMARK>`: an entry in the reader's menu. Holds its name.
    Bookmark(&'t str),
    /// `<TEALPAINT>`: a picture, which is in another file.
    #[non_exhaustive]
    Painting {
        /// The name of the TealPaint database.
        database: &'t str,
        /// Which of its pictures, counted from 0.
        index: usize,
    },
}

/// The font of a header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Font {
    /// `FONT=0`, or none.
    #[default]
    Normal,
    /// `FONT=1`.
    Bold,
    /// `FONT=2`.
    Large,
}

/// The decoration of a header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// None.
    #[default]
    Normal,
    /// A line below it.
    Underline,
    /// White on black.
    Invert,
}

/// The place of a header in its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Align {
    /// At the start.
    #[default]
    Left,
    /// In the middle.
    Center,
    /// At the end.
    Right,
}
