//! The content of the books that are measured, apart from any format.

use std::{collections::HashMap, io::Read};

use anyhow::{Result, ensure};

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

    pub fn paragraphs(&self) -> impl Iterator<Item = &Paragraph> {
        self.chapters.iter().flatten()
    }

    /// Checks that `text` has every word of the manuscript, at least as often.
    pub fn check_text(&self, text: &str) -> Result<()> {
        let mut counts = HashMap::<_, usize>::new();
        for word in words(text) {
            *counts.entry(word).or_default() += 1;
        }
        for word in self
            .paragraphs()
            .flat_map(|paragraph| words(&paragraph.text))
        {
            let left = counts.entry(word).or_default();
            ensure!(*left > 0, "the word {word:?} is missing from the output");
            *left -= 1;
        }
        Ok(())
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
