//! The content of the books that are measured, apart from any format.

use std::{collections::HashMap, io::Read};

use anyhow::{Result, ensure};

use crate::measure::SCALE;

pub const TITLE: &str = "Benchmark";

pub struct Manuscript {
    pub chapters: Vec<Vec<Paragraph>>,
}

pub struct Paragraph {
    /// ASCII with no character that any markup would have to escape.
    pub text: String,
    /// If the paragraph ends in a styled word and a link, the chapter that the link leads to.
    /// Such paragraphs also carry the notes and bookmarks of the formats that have those.
    pub link: Option<usize>,
}

impl Manuscript {
    /// A novel: about `len` bytes in chapters of 40 plain paragraphs.
    pub fn prose(text: &[u8], len: usize) -> Self {
        const PARAGRAPH_LEN: usize = 500;
        let mut texts = paragraphs(text, PARAGRAPH_LEN)
            .take(len.div_ceil(PARAGRAPH_LEN))
            .peekable();
        let mut chapters = Vec::new();
        while texts.peek().is_some() {
            chapters.push(
                texts
                    .by_ref()
                    .take(40)
                    .map(|text| Paragraph { text, link: None })
                    .collect(),
            );
        }
        Self { chapters }
    }

    /// A reference work: `count` chapters of four one-line paragraphs, each with a link.
    pub fn entries(text: &[u8], count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut paragraphs = paragraphs(text, 40).map(|text| Paragraph {
            text,
            link: Some(random.usize(..count)),
        });
        Self {
            chapters: (0..count)
                .map(|_| paragraphs.by_ref().take(4).collect())
                .collect(),
        }
    }

    /// Each kind of book by its name, and the same at ten times the size.
    pub fn shapes(text: &[u8]) -> [(&'static str, [Self; 2]); 2] {
        const PROSE_LEN: usize = 400_000;
        const ENTRIES: usize = 300;
        [
            (
                "prose",
                [1, SCALE].map(|scale| Self::prose(text, scale * PROSE_LEN)),
            ),
            (
                "entries",
                [1, SCALE].map(|scale| Self::entries(text, scale * ENTRIES)),
            ),
        ]
    }

    pub fn paragraphs(&self) -> impl Iterator<Item = &Paragraph> {
        self.chapters.iter().flatten()
    }

    /// Checks that `text` has every word of the manuscript, at least as often.
    pub fn check_text(&self, text: &str) -> Result<()> {
        let own: Vec<&str> = self
            .paragraphs()
            .map(|paragraph| &*paragraph.text)
            .collect();
        check_words(&own.join(" "), text, 1.0)
    }

    /// Checks the text in the pages of an EPUB file.
    pub fn check_epub(&self, epub: &[u8]) -> Result<()> {
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(epub))?;
        let mut markup = String::new();
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index)?;
            if entry.name_raw().ends_with(b"html") {
                entry.read_to_string(&mut markup)?;
            }
        }
        let between_tags: Vec<_> = markup.split(['<', '>']).step_by(2).collect();
        self.check_text(&between_tags.join(" "))
    }
}

/// Checks that `result` has at least this `share` of the words of `source`.
pub fn check_words(source: &str, result: &str, share: f64) -> Result<()> {
    let mut counts = HashMap::<_, usize>::new();
    for word in words(result) {
        *counts.entry(word).or_default() += 1;
    }
    let mut take = |word| {
        counts
            .get_mut(word)
            .filter(|left| **left > 0)
            .map(|left| *left -= 1)
    };
    let missing: Vec<&str> = words(source).filter(|&word| take(word).is_none()).collect();
    let most = (1.0 - share) * words(source).count() as f64;
    ensure!(
        missing.len() as f64 <= most,
        "{} words such as {:?} are missing from the output",
        missing.len(),
        missing[0]
    );
    Ok(())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
}

/// The words of `text` over and over, in pieces of at least `len` bytes.
fn paragraphs(text: &[u8], len: usize) -> impl Iterator<Item = String> {
    let is_kept = |byte: &u8| byte.is_ascii_alphanumeric() || b",.;:!?'".contains(byte);
    let mut words = text
        .split(move |byte| !is_kept(byte))
        .filter(|word| !word.is_empty())
        .cycle();
    std::iter::from_fn(move || {
        let mut paragraph = String::new();
        while paragraph.len() < len {
            paragraph.extend(words.next()?.iter().copied().map(char::from));
            paragraph.push(' ');
        }
        paragraph.pop();
        Some(paragraph)
    })
}
