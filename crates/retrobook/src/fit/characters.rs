//! Text in the characters of one code page.

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap},
    mem,
};

use unicode_normalization::char::is_combining_mark;

use crate::{
    Error, Result,
    files::composed,
    model::{Document, Inline, LossKind, Losses, Role},
    scan::beyond_ascii,
};

/// The characters that a device can show. All of them have ASCII.
pub(crate) trait Repertoire {
    fn name(&self) -> &str;

    fn holds(&self, character: char) -> bool;
}

/// How often a book uses each character.
#[derive(Debug, Default)]
pub(crate) struct Census {
    ascii_letters: usize,
    others: BTreeMap<char, usize>,
}

impl Census {
    /// Counts the text and the title, after joining each accent to its letter.
    pub(crate) fn of(document: &mut Document) -> Self {
        let mut census = Self::default();
        for_each_text(document, |text, _| {
            if let Cow::Owned(joined) = composed(text) {
                *text = joined;
            }
            census.add(text);
        });
        census
    }

    pub(crate) fn add(&mut self, text: &str) {
        self.ascii_letters += text.bytes().filter(u8::is_ascii_alphabetic).count();
        for (_, character) in beyond_ascii(text) {
            *self.others.entry(character).or_default() += 1;
        }
    }

    pub(crate) fn letters(&self) -> usize {
        self.ascii_letters + self.count(char::is_alphabetic)
    }

    /// How often the book uses a character beyond ASCII that passes `test`.
    pub(crate) fn count(&self, test: impl Fn(char) -> bool) -> usize {
        self.others
            .iter()
            .filter(|(character, _)| test(**character))
            .map(|(_, count)| count)
            .sum()
    }

    /// How many of the letters `page` lacks.
    pub(crate) fn lacking(&self, page: &impl Repertoire) -> usize {
        self.count(|character| character.is_alphabetic() && !page.holds(character))
    }

    /// Refuses a book whose own script `page` cannot show. Latin letters only lose their accents.
    pub(crate) fn check(&self, page: &impl Repertoire) -> Result<()> {
        let is_latin = |character| matches!(character, ..'\u{2B0}' | '\u{1E00}'..'\u{1F00}');
        let lost = self.count(|c| c.is_alphabetic() && !is_latin(c) && !page.holds(c));
        if 2 * lost <= self.letters() {
            return Ok(());
        }
        let (share, name) = (100 * lost as u64 / self.letters() as u64, page.name());
        let reason = format!(
            "the book is in a script that {name} cannot hold: {share}% of its letters would be lost"
        );
        Err(Error::Refused(reason.into()))
    }

    /// Spells in `page` whatever it lacks of the `document` that was counted, or refuses the book.
    pub(crate) fn respell(
        &self,
        document: &mut Document,
        page: &impl Repertoire,
        losses: &mut Losses,
    ) -> Result<()> {
        self.check(page)?;
        let mut speller = Speller::new(page, losses);
        for_each_text(document, |text, role| {
            if !text.is_ascii() {
                *text = speller.text(text, role);
            }
        });
        // What held nothing but invisible characters is blank now.
        document.for_each_paragraph_mut(|paragraph| {
            let inlines = &mut paragraph.inlines;
            inlines.retain(|inline| !matches!(inline, Inline::Text(run) if run.text.is_empty()));
        });
        document.metadata = mem::take(&mut document.metadata).tidied();
        let contents = &mut document.contents;
        contents.retain(|entry| !entry.title.trim().is_empty());
        Ok(())
    }
}

/// Spells each character that a code page lacks in ones that it has, and counts them.
pub(crate) struct Speller<'a, R> {
    page: &'a R,
    /// Whether the page holds each character met so far, since asking can be slow.
    known: HashMap<char, bool>,
    losses: &'a mut Losses,
}

impl<'a, R: Repertoire> Speller<'a, R> {
    pub(crate) fn new(page: &'a R, losses: &'a mut Losses) -> Self {
        Self {
            page,
            known: HashMap::new(),
            losses,
        }
    }

    pub(crate) fn text(&mut self, text: &str, role: Role) -> String {
        let (mut spelled, mut done) = (String::with_capacity(text.len()), 0);
        for (at, character) in beyond_ascii(text) {
            spelled += &text[done..at];
            done = at + character.len_utf8();
            let holds = || self.page.holds(character);
            if *self.known.entry(character).or_insert_with(holds) {
                spelled.push(character);
            } else if character.is_whitespace() {
                spelled.push(' ');
            } else if !is_invisible(character) {
                let ascii = ascii(character, role);
                // One and a half must not become eleven halves.
                let is_fraction = character.is_numeric() && ascii.contains('/');
                if is_fraction && spelled.ends_with(|last: char| last.is_ascii_digit()) {
                    spelled.push(' ');
                }
                spelled.push_str(ascii);
                let name = self.page.name();
                let example = format_args!("{name} has no {character}, which became {ascii}");
                self.losses.add(LossKind::Transliterated, example);
            }
        }
        spelled + &text[done..]
    }
}

/// Hints to a typesetter, which change no word.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}')
}

fn ascii(character: char, role: Role) -> &'static str {
    match character {
        // A dash must not look like a hyphen, but columns must stay in line.
        '—' | '―' | '⸺' | '⸻' if role != Role::Preformatted => "--",
        '²' => "^2",
        '³' => "^3",
        // Books have these as ornaments and arrows. `any_ascii` would give their names as emoji.
        '♦' | '▪' | '▫' | '◻'..='◾' | '✳' | '✴' | '❄' | '❇' | '⭐' => "*",
        '▶' => ">",
        '◀' => "<",
        '➡' | '↪' => "->",
        '⬅' | '↩' => "<-",
        '↔' => "<->",
        '‼' => "!!",
        _ => match any_ascii::any_ascii_char(character) {
            "" if !character.is_alphabetic() && !is_combining_mark(character) => "?",
            ascii => ascii,
        },
    }
}

fn for_each_text(document: &mut Document, mut visit: impl FnMut(&mut String, Role)) {
    let titles = document.contents.iter_mut().map(|entry| &mut entry.title);
    for text in titles.chain(document.metadata.values_mut().flatten()) {
        visit(text, Role::Body);
    }
    document.for_each_paragraph_mut(|paragraph| {
        for inline in &mut paragraph.inlines {
            match inline {
                Inline::Text(run) => visit(&mut run.text, paragraph.role),
                Inline::Image(shown) => visit(&mut shown.description, Role::Body),
                _ => {}
            }
        }
    });
}
