//! The language of a book and the direction of its script.

use std::fmt;

use whatlang::Lang;

use crate::model::{Document, Inline, language_tag};

const UNDETERMINED: &str = "und";
/// Excerpts come from all over the book, since its ends are often a licence in English.
const EXCERPTS: usize = 7;
const EXCERPT_LEN: usize = 600;
/// In bytes of letters. A few words fit many languages.
const LEAST_EVIDENCE: usize = 60;

/// It displays as the attributes of an HTML element, with a space before them.
pub(super) struct Language {
    pub(super) tag: String,
    pub(super) right_to_left: bool,
}

impl Language {
    /// The language that `document` names, or else the one that its text is clearly in.
    pub(super) fn of(document: &Document) -> Self {
        let excerpts = excerpts(document);
        let named = document.metadata.language.as_deref().and_then(language_tag);
        let tag = named
            .filter(|tag| !tag.eq_ignore_ascii_case(UNDETERMINED))
            .unwrap_or_else(|| detect(&excerpts).map_or(UNDETERMINED, code).to_owned());
        Self {
            right_to_left: names_right_to_left(&tag) || is_right_to_left(&excerpts.concat()),
            tag,
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.right_to_left {
            " dir=\"rtl\""
        } else {
            ""
        };
        write!(f, " lang=\"{}\"{direction}", self.tag)
    }
}

/// The middle of each of some equal shares of the text, or all of a short one.
fn excerpts(document: &Document) -> Vec<String> {
    let for_each_text = |visit: &mut dyn FnMut(&str)| {
        document.for_each_paragraph(|paragraph| {
            let texts = paragraph.inlines.iter().map(Inline::text);
            texts.chain([" "]).for_each(&mut *visit);
        });
    };
    let mut len = 0;
    for_each_text(&mut |text| len += text.len());
    let mut excerpts = vec![String::new(); (len / EXCERPT_LEN).clamp(3, EXCERPTS)];
    let share = len.div_ceil(excerpts.len()).max(1);
    let width = share.min(EXCERPT_LEN);
    let mut start = 0;
    for_each_text(&mut |text| {
        let boundary = |at: usize| {
            let at = at.saturating_sub(start);
            let found = (at..text.len()).find(|&at| text.is_char_boundary(at));
            found.unwrap_or(text.len())
        };
        for (index, excerpt) in excerpts.iter_mut().enumerate() {
            let from = index * share + (share - width) / 2;
            if from < start + text.len() && start < from + width {
                *excerpt += &text[boundary(from)..boundary(from + width)];
            }
        }
        start += text.len();
    });
    excerpts
}

/// A mixed book, or one in a language that is not known, has excerpts that disagree.
fn detect(excerpts: &[String]) -> Option<Lang> {
    let all = excerpts.join(" ");
    let letters = all.chars().filter(|c| c.is_alphabetic());
    let evidence: usize = letters.map(char::len_utf8).sum();
    let whole = whatlang::detect(&all).filter(whatlang::Info::is_reliable)?;
    let votes = excerpts.iter().map(|text| whatlang::detect_lang(text));
    let agreeing = votes.filter(|&vote| vote == Some(whole.lang())).count();
    (evidence >= LEAST_EVIDENCE && 3 * agreeing >= 2 * excerpts.len()).then_some(whole.lang())
}

/// BCP 47 wants the code of two letters where there is one.
fn code(language: Lang) -> &'static str {
    const SHORT_CODES: &str = "afr:af aka:ak amh:am ara:ar aze:az bel:be ben:bn bul:bg cat:ca \
        ces:cs cmn:zh cym:cy dan:da deu:de ell:el eng:en epo:eo est:et fin:fi fra:fr guj:gu heb:he \
        hin:hi hrv:hr hun:hu hye:hy ind:id ita:it jav:jv jpn:ja kan:kn kat:ka khm:km kor:ko lat:la \
        lav:lv lit:lt mal:ml mar:mr mkd:mk mya:my nep:ne nld:nl nob:nb ori:or pan:pa pes:fa pol:pl \
        por:pt ron:ro rus:ru sin:si slk:sk slv:sl sna:sn spa:es srp:sr swe:sv tam:ta tel:te tgl:tl \
        tha:th tuk:tk tur:tr ukr:uk urd:ur uzb:uz vie:vi yid:yi zul:zu";
    let mut pairs = SHORT_CODES.split(' ').filter_map(|p| p.split_once(':'));
    let pair = pairs.find(|&(long, _)| long == language.code());
    pair.map_or(language.code(), |(_, short)| short)
}

fn names_right_to_left(tag: &str) -> bool {
    const LANGUAGES: [&str; 11] = [
        "ar", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "ug", "ur", "yi",
    ];
    const SCRIPTS: [&str; 6] = ["adlm", "arab", "hebr", "nkoo", "syrc", "thaa"];
    let tag = tag.to_ascii_lowercase();
    let mut subtags = tag.split('-');
    let language = subtags.next().unwrap_or_default();
    match subtags.next().filter(|subtag| subtag.len() == 4) {
        Some(script) => SCRIPTS.contains(&script),
        None => LANGUAGES.contains(&language),
    }
}

fn is_right_to_left(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic());
    let runs_left = |c: &char| matches!(c, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FEFC}');
    2 * letters.clone().filter(runs_left).count() > letters.count()
}
