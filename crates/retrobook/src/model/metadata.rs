use oxilangtag::LanguageTag;

use super::one_line;

/// What a book says about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The title.
    pub title: Option<String>,
    /// The author or authors, as one string.
    pub author: Option<String>,
    /// The publisher.
    pub publisher: Option<String>,
    /// The copyright notice.
    pub rights: Option<String>,
    /// An ISBN or other identifier.
    pub identifier: Option<String>,
    /// The language, such as `en-us`.
    pub language: Option<String>,
    /// The genre or category.
    pub subject: Option<String>,
    /// A summary.
    pub description: Option<String>,
    /// When it was published: `2004`, `2004-01` or `2004-01-31`.
    pub date: Option<String>,
}

impl Metadata {
    /// Puts each value on one line without control characters, and drops those left blank.
    pub(crate) fn tidied(mut self) -> Self {
        for value in self.values_mut() {
            *value = value
                .as_deref()
                .map(one_line)
                .filter(|line| !line.is_empty());
        }
        self
    }

    /// The identifier, if it has the shape of an ISBN.
    pub(crate) fn isbn(&self) -> Option<&str> {
        let identifier = self.identifier.as_deref()?;
        let start = identifier.find(|c: char| c.is_ascii_digit())?;
        let (scheme, number) = identifier.split_at(start);
        let scheme = scheme.trim_end_matches([':', ' ']).to_ascii_lowercase();
        let is_number = number
            .chars()
            .all(|c| c.is_ascii_digit() || "Xx- ".contains(c));
        (matches!(&*scheme, "" | "isbn" | "urn:isbn") && is_number).then_some(number)
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut Option<String>> {
        let Self {
            title,
            author,
            publisher,
            rights,
            identifier,
            language,
            subject,
            description,
            date,
        } = self;
        [
            title,
            author,
            publisher,
            rights,
            identifier,
            language,
            subject,
            description,
            date,
        ]
        .into_iter()
    }
}

/// `text` as a well-formed BCP 47 tag, if it is one or has only `_` for `-`.
pub(crate) fn language_tag(text: &str) -> Option<String> {
    let tag = text.trim().replace('_', "-");
    // A first subtag of four letters or more is well-formed, but is a name such as "English".
    let is_code = |tag: &LanguageTag<String>| tag.primary_language().len() <= 3;
    LanguageTag::parse(tag)
        .ok()
        .filter(is_code)
        .map(LanguageTag::into_inner)
}
