//! The number with which a heading starts, such as `Chapter IV.`, `Zweiter Teil` or `2.1`.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::{
    numerals::{self, Numeral, split_word},
    vocabulary::{self, Rank},
};
use crate::structure::shape;

const SEPARATORS: [char; 8] = ['.', ':', '-', '—', '–', ')', '、', '：'];

/// The headings that are counted together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Series {
    /// By a known word, such as "chapter".
    Known(&'static str, Rank),
    /// By the hash of any other word, such as "adventure".
    Other(u64),
    /// By a number, with a title after it or without.
    Bare(Numeral, bool),
}

impl Series {
    pub(super) fn rank(self) -> Rank {
        match self {
            Self::Known(_, rank) => rank,
            Self::Bare(Numeral::Arabic(dots @ 1..), _) => Rank::Section(dots),
            Self::Other(_) | Self::Bare(..) => Rank::Chapter,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number<'a> {
    Read(u32),
    /// A word that stands where the number does. Its place among the others tells its value.
    Word(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Label<'a> {
    pub(super) series: Series,
    pub(super) number: Number<'a>,
    /// The rest of the line.
    pub(super) title: &'a str,
}

impl<'a> Label<'a> {
    pub(super) fn of(line: &'a str) -> Option<Self> {
        let text = shape::unadorned(line).trim_matches('_');
        if let Some(rest) = text.strip_prefix('第') {
            let (number, rest) = numerals::read_han(rest.trim_start())?;
            let rest = rest.trim_start();
            let (word, rank) = vocabulary::counter(rest)?;
            let title = &rest[word.len()..];
            let is_sentence = title.starts_with(char::is_alphabetic) && title.contains('。');
            return (!is_sentence).then(|| Self {
                series: Series::Known(word, rank),
                number: Number::Read(number),
                title: title.trim_start(),
            });
        }
        let initial = text.chars().next().filter(|c| c.is_alphanumeric())?;
        if initial.is_lowercase() {
            let is_clear = |label: &Self| {
                label.title.is_empty()
                    && matches!(label.number, Number::Read(_))
                    && !text.ends_with('.')
            };
            return Self::word_first(text).filter(is_clear);
        }
        Self::word_first(text)
            .or_else(|| Self::word_last(without_article(text)))
            .or_else(|| Self::bare(text))
            .or_else(|| Self::other_word(text))
    }

    /// `Chapter 4`, `Book the First`, `Chapitre premier`.
    fn word_first(text: &'a str) -> Option<Self> {
        let (word, rest) = split_word(text);
        let (word, rank) = vocabulary::division(word)?;
        let rest = without_article(rest.trim_start_matches(['.', ' ', '\t', '\u{A0}']));
        let (number, rest) = number_or_word(rest)?;
        Self::new(Series::Known(word, rank), number, rest)
    }

    /// `4. Kapitel`, `First Part`, `Erstes Buch`.
    fn word_last(text: &'a str) -> Option<Self> {
        let (number, rest) = number_or_word(text)?;
        let (word, rest) = split_word(rest.trim_start_matches('.').strip_prefix(' ')?);
        let (word, rank) = vocabulary::division(word)?;
        let is_title = rest.starts_with(' ') && !rest.trim_start().starts_with(SEPARATORS);
        Self::new(Series::Known(word, rank), number, rest).filter(|_| !is_title)
    }

    fn bare(text: &'a str) -> Option<Self> {
        let (numeral, number, rest) = numerals::read(text)?;
        let title = title(rest).filter(|title| !shape::opens_lowercase(title))?;
        // "I" and "One" start many a sentence.
        let is_clear = matches!(numeral, Numeral::Arabic(_))
            || !rest.starts_with(' ')
            || numeral == Numeral::Roman && (shape::is_capitals(title) || rest.starts_with("  "));
        let series = Series::Bare(numeral, !title.is_empty());
        Self::new(series, Number::Read(number), rest).filter(|_| is_clear)
    }

    /// `ADVENTURE IV.`, `Sonnet 18`.
    fn other_word(text: &'a str) -> Option<Self> {
        let (word, rest) = split_word(text);
        let (_, number, rest) = numerals::read(rest.strip_prefix(' ')?)?;
        if rest.starts_with(' ') || word.len() < 3 || vocabulary::is_caption(word) {
            return None;
        }
        let mut hasher = DefaultHasher::new();
        word.hash(&mut hasher);
        Self::new(Series::Other(hasher.finish()), Number::Read(number), rest)
    }

    fn new(series: Series, number: Number<'a>, rest: &'a str) -> Option<Self> {
        let is_plain = matches!(number, Number::Word(_)) && rest.starts_with(' ');
        Some(Self {
            series,
            number,
            title: title(rest)
                .filter(|_| !is_plain || rest.trim_start().starts_with(SEPARATORS))?,
        })
    }
}

fn without_article(text: &str) -> &str {
    match text.split_at_checked(4) {
        Some((article, rest)) if article.eq_ignore_ascii_case("the ") => rest,
        _ => text,
    }
}

fn number_or_word(text: &str) -> Option<(Number<'_>, &str)> {
    if let Some((_, number, rest)) = numerals::read(text) {
        return Some((Number::Read(number), rest));
    }
    let len = text.find(|c: char| !c.is_alphanumeric() && c != '-');
    let (word, rest) = text.split_at(len.unwrap_or(text.len()));
    word.starts_with(char::is_alphanumeric)
        .then_some((Number::Word(word), rest))
}

/// The title in what follows a number, or `None` if a sentence goes on there.
fn title(rest: &str) -> Option<&str> {
    let title = rest.trim_start_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
    let is_separated = rest.trim_start().starts_with(SEPARATORS);
    let goes_on = title.starts_with([',', ';', '\'', '’', '%', '/', '!', '?'])
        && title.len() == rest.len()
        || !is_separated && shape::opens_lowercase(title);
    (!goes_on).then_some(title)
}
