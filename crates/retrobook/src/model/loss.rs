use std::fmt;

/// Something that a conversion could not carry over, counted over the whole book.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// What was lost.
    pub kind: LossKind,
    /// How often.
    pub count: usize,
    /// The first case, on one line.
    pub example: String,
}

/// The kinds of [`Loss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LossKind {
    /// A part of the text is damaged and was left out.
    DamagedText,
    /// A link leads nowhere, or somewhere unsafe, and became plain text.
    Link,
    /// An image is missing or damaged, or the output has no place for it.
    Image,
    /// A style or layout is unknown or damaged, or the output has no place for it.
    Formatting,
    /// A control character was removed, or bytes are not valid in the code page.
    Character,
    /// Something that is not text or image, such as audio or a script, was left out.
    Other,
    /// A character that the code page lacks was spelled in others.
    Transliterated,
    /// The book is in a code page that a device or a later reading may take for another.
    CodePage,
    /// A table became rows of text.
    Table,
    /// The output has no place for something that the book says about itself, or for all of it.
    Metadata,
    /// Nothing is left out, but some programs will not open the book.
    Compatibility,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            LossKind::DamagedText => "damaged text left out",
            LossKind::Link => "link kept as plain text",
            LossKind::Image => "image left out",
            LossKind::Formatting => "formatting left out",
            LossKind::Character => "unreadable character",
            LossKind::Other => "content left out",
            LossKind::Transliterated => "character replaced",
            LossKind::CodePage => "written in an uncertain code page",
            LossKind::Table => "table kept as rows of text",
            LossKind::Metadata => "metadata left out",
            LossKind::Compatibility => "written as some programs cannot read it",
        };
        write!(f, "{what}: {}", self.example)?;
        match self.count {
            0 | 1 => Ok(()),
            count => write!(f, " (and {} more)", count - 1),
        }
    }
}

/// Gathers one [`Loss`] of each kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Losses(pub(crate) Vec<Loss>);

impl Losses {
    /// What reading and then writing lost, to be shown. A kind that both have keeps both examples.
    pub(crate) fn of_both(read: &[Loss], written: Vec<Loss>) -> Self {
        let mut all = read.to_vec();
        for loss in written {
            match all.iter_mut().find(|first| first.kind == loss.kind) {
                Some(first) => {
                    first.example.extend(["; ", &loss.example]);
                    first.count += loss.count - 1;
                }
                None => all.push(loss),
            }
        }
        Self(all)
    }

    pub(crate) fn add(&mut self, kind: LossKind, example: impl fmt::Display) {
        const LONGEST_EXAMPLE: usize = 200;
        match self.0.iter_mut().find(|loss| loss.kind == kind) {
            Some(loss) => loss.count += 1,
            None => self.0.push(Loss {
                kind,
                count: 1,
                example: super::one_line(&format!("{:.LONGEST_EXAMPLE$}", example.to_string())),
            }),
        }
    }
}
