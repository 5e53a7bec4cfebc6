use std::fmt;

/// Something that was guessed, changed or passed over. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The one of the [`Files`](crate::Files) that it is about, if it is not about the whole book.
    pub file: Option<String>,
    /// What happened, and which option changes that.
    pub message: String,
}

impl Warning {
    pub(crate) fn of_book(message: impl fmt::Display) -> Self {
        Self {
            file: None,
            message: message.to_string(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
