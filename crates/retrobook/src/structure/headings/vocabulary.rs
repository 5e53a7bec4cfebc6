//! The words that name the parts of a book, in the languages that most old e-books are in.

use std::borrow::Cow;

/// How large a part is. The larger comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Rank {
    Volume,
    Part,
    Chapter,
    /// This many levels below a chapter.
    Section(u8),
}

const VOLUMES: &[&str] = &["volume", "vol", "band", "tome", "tomo", "volumen", "том"];
#[rustfmt::skip]
const PARTS: &[&str] = &[
    "part", "partie", "parte", "teil", "theil", "deel", "del", "osa", "część", "část", "díl",
    "rész", "часть", "μέρος",
    "book", "livre", "libro", "livro", "buch", "boek", "bok", "bog", "kirja", "księga", "kniha",
    "könyv", "книга", "liber",
    "act", "actus", "acte", "acto", "atto", "ato", "akt", "aufzug", "bedrijf", "действие",
];
#[rustfmt::skip]
const CHAPTERS: &[&str] = &[
    "chapter", "chap", "chapitre", "capítulo", "capitulo", "capitolo", "capítol", "capitolul",
    "caput", "kapitel", "capitel", "kapitlet", "kapittel", "hoofdstuk", "luku", "rozdział",
    "kapitola", "fejezet", "bölüm", "глава", "розділ", "κεφάλαιο", "ĉapitro",
    "letter", "lettre", "brief", "carta", "lettera",
    "canto", "chant", "gesang",
    "stave", "lesson", "lecture",
    "appendix", "anhang", "annexe",
];
#[rustfmt::skip]
const SECTIONS: &[&str] = &[
    "section", "abschnitt", "sección", "sezione",
    "scene", "scena", "scène", "escena", "cena", "szene", "auftritt", "явление", "сцена",
];
/// The parts before and after the chapters.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "contents", "table of contents", "preface", "foreword", "introduction", "prologue", "epilogue",
    "afterword", "conclusion", "appendix", "glossary", "bibliography", "footnotes",
    "dramatis personae", "dramatis personæ",
    "inhalt", "inhaltsverzeichnis", "vorwort", "vorrede", "einleitung", "prolog", "epilog",
    "nachwort",
    "table des matières", "préface", "avant-propos", "épilogue",
    "índice", "prefacio", "prefácio", "prólogo", "epílogo", "introducción", "introdução",
    "indice", "prefazione", "introduzione", "prologo", "epilogo",
    "inhoud", "voorwoord", "inleiding", "forord", "förord",
    "содержание", "оглавление", "предисловие", "введение", "пролог", "эпилог",
    "目录", "目次", "序", "前言", "后记",
];
/// What is numbered all through a book without dividing it.
#[rustfmt::skip]
const CAPTIONS: &[&str] = &[
    "figure", "fig", "table", "plate", "page", "illustration", "listing", "example", "note",
    "footnote", "abbildung", "tabelle", "seite", "figura",
];

/// `text` in a form that [`find`] can match: it only knows the case of ASCII.
fn folded(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 32;
    match text.is_ascii() || text.len() > LONGEST {
        true => text.into(),
        false => text.to_lowercase().into(),
    }
}

fn find(words: &[&'static str], folded: &str) -> Option<&'static str> {
    words
        .iter()
        .copied()
        .find(|word| word.eq_ignore_ascii_case(folded))
}

/// The known word for a numbered part that `word` is.
pub(super) fn division(word: &str) -> Option<(&'static str, Rank)> {
    let ranks = [
        (CHAPTERS, Rank::Chapter),
        (PARTS, Rank::Part),
        (VOLUMES, Rank::Volume),
        (SECTIONS, Rank::Section(1)),
    ];
    let word = folded(word);
    let known = |(words, rank)| Some((find(words, &word)?, rank));
    ranks.into_iter().find_map(known)
}

/// The same for the character that follows the number in Chinese and Japanese.
pub(super) fn counter(text: &str) -> Option<(&'static str, Rank)> {
    let counters = [
        ("章", Rank::Chapter),
        ("回", Rank::Chapter),
        ("話", Rank::Chapter),
        ("部", Rank::Part),
        ("篇", Rank::Part),
        ("幕", Rank::Part),
        ("卷", Rank::Volume),
        ("巻", Rank::Volume),
        ("节", Rank::Section(1)),
        ("節", Rank::Section(1)),
    ];
    counters
        .into_iter()
        .find(|(word, _)| text.starts_with(word))
}

pub(super) fn is_name(text: &str) -> bool {
    find(NAMES, &folded(text.trim_matches(['.', ':', '_']))).is_some()
}

pub(super) fn is_caption(word: &str) -> bool {
    find(CAPTIONS, &folded(word)).is_some()
}
