use alloc::{format, string::String, vec::Vec};
use core::fmt;

use crate::{
    Archive, Article, Entry, Error, LINE_WIDTH, Severity, Warning,
    ama::Token,
    edit::TITLE_WIDTH,
    entry::{MAX_LEN, bsd_sum},
    mvcomp::DecodeError,
    name,
};

/// A fault takes two bytes in a file and a hundred in a report, so the report has an end.
const MAX_LINE_PROBLEMS: usize = 100_000;

/// One finding of [`Archive::validate`].
pub type Problem = bytes_util::Problem<Place, Fault>;

/// Where a [`Problem`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The book as a whole, or its directory.
    Archive,
    /// The entry with this name.
    Entry(String),
    /// A line of an article.
    Line {
        /// The name of the article.
        article: String,
        /// Counted from 1.
        line: usize,
    },
}

/// What is wrong. Those marked as errors mean damage; the others break a rule but can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// One of [`Archive::warnings`]. An error if an entry or the start article is lost.
    Tolerated(Warning),
    /// An error: the stored bytes do not have the checksum that the directory gives.
    Checksum {
        /// The directory's.
        expected: u16,
        /// That of the bytes.
        found: u16,
    },
    /// An error: an `.amc` article does not decompress.
    Damaged(DecodeError),
    /// The name is empty, is not printable ASCII, or could be taken for a path.
    BadName,
    /// The title has this many characters, more than 64.
    LongTitle(usize),
    /// An article decompresses to this many bytes, more than 65,535.
    LargeArticle(usize),
    /// Text is not ASCII and no `unicode.map` tells what it is. Given for the first such entry.
    MissingMap,
    /// A line has this many visible characters, more than [`LINE_WIDTH`].
    LongLine(usize),
    /// A line holds a tab.
    Tab,
    /// A reader drops this code, usually a `%` that was meant as text.
    UnknownCode(String),
    /// No entry answers to this link target.
    DeadLink(String),
    /// A NUL ends the article here and hides this many bytes.
    HiddenText(usize),
    /// `DICT.IDX` has no readable list of words at this offset. Its description is loose, so a
    /// sound index may be laid out in another way, and no text depends on it.
    BadWordIndex(usize),
    /// `DICT.IDX` does not match the articles.
    StaleWordIndex,
    /// After 100,000 problems in lines, this many more are not listed.
    TooManyProblems(usize),
}

impl Fault {
    fn severity(&self) -> Severity {
        match self {
            Self::Tolerated(
                Warning::TruncatedEntry(_) | Warning::MisplacedEntry(_) | Warning::NoStartArticle,
            )
            | Self::Checksum { .. }
            | Self::Damaged(_) => Severity::Error,
            _ => Severity::Warning,
        }
    }
}

#[derive(Default)]
struct Report {
    problems: Vec<Problem>,
    line_problems: usize,
}

impl Report {
    fn add(&mut self, place: Place, fault: Fault) {
        let problem = Problem::new(fault.severity(), place, fault);
        self.problems.push(problem);
    }

    fn entry(&mut self, entry: &Entry<'_>, fault: Fault) {
        self.add(Place::Entry(entry.name().into()), fault);
    }

    fn line(&mut self, article: &Article<'_>, line: usize, fault: impl FnOnce() -> Fault) {
        self.line_problems += 1;
        if self.line_problems <= MAX_LINE_PROBLEMS {
            let article = article.name().into();
            self.add(Place::Line { article, line }, fault());
        }
    }
}

impl Archive<'_> {
    /// Reads the whole book and lists what is wrong with it.
    pub fn validate(&self) -> Vec<Problem> {
        let mut report = Report::default();
        for warning in &self.warnings {
            report.add(Place::Archive, Fault::Tolerated(warning.clone()));
        }
        for entry in &self.entries {
            check_entry(entry, &mut report);
        }
        self.check_text(&mut report);
        self.check_word_index(&mut report);
        if report.line_problems > MAX_LINE_PROBLEMS {
            let unlisted = report.line_problems - MAX_LINE_PROBLEMS;
            report.add(Place::Archive, Fault::TooManyProblems(unlisted));
        }
        report.problems
    }

    fn check_text(&self, report: &mut Report) {
        let mut lacks_map = self.entry(name::MAP).is_none();
        let mut check_map = |entry: &Entry<'_>, text: &[u8], report: &mut Report| {
            if lacks_map && !text.is_ascii() {
                lacks_map = false;
                report.entry(entry, Fault::MissingMap);
            }
        };
        if let Some(entry) = self.entry(name::TITLE) {
            check_map(entry, entry.stored(), report);
            let len = self.title().map_or(0, |title| title.chars().count());
            if len > TITLE_WIDTH {
                report.entry(entry, Fault::LongTitle(len));
            }
        }
        for (position, article) in self.walk() {
            let entry = &self.entries[position];
            match article {
                Ok(article) => {
                    check_map(entry, article.data(), report);
                    self.check_article(&article, report);
                }
                Err(Error::Damaged { damage, .. }) => report.entry(entry, Fault::Damaged(damage)),
                // An entry that is out of bounds is among the warnings.
                Err(_) => {}
            }
        }
    }

    fn check_article(&self, article: &Article<'_>, report: &mut Report) {
        let data = article.data();
        if data.len() > MAX_LEN {
            report.entry(article.entry(), Fault::LargeArticle(data.len()));
        }
        let decode = |bytes: &[u8]| self.encoding().decode(bytes).into_owned();
        let (mut line, mut width, mut has_tab) = (1, 0, false);
        for token in article.tokens() {
            match token {
                Token::Text(bytes) => {
                    width += self.encoding().decode(bytes).chars().count();
                    has_tab |= bytes.contains(&b'\t');
                }
                Token::Link(target) if self.position_of_target(&target).is_none() => {
                    report.line(article, line, || Fault::DeadLink(decode(&target)));
                }
                Token::UnknownCode(code) => {
                    report.line(article, line, || {
                        Fault::UnknownCode(format!("%{}", decode(code)))
                    });
                }
                Token::Link(_) | Token::Style(_) => {}
                Token::LineEnd => {
                    if has_tab {
                        report.line(article, line, || Fault::Tab);
                    }
                    if width > LINE_WIDTH {
                        report.line(article, line, || Fault::LongLine(width));
                    }
                    (line, width, has_tab) = (line + 1, 0, false);
                }
            }
        }
        if data.contains(&0) {
            let shown = bytes_util::until_nul(data);
            let line = shown.split(|&byte| byte == b'\n').count();
            report.line(article, line, || {
                Fault::HiddenText(data.len() - shown.len())
            });
        }
    }

    fn check_word_index(&self, report: &mut Report) {
        let fault = match self.word_index() {
            Ok(Some(index)) if self.index_words().ok().as_ref() != Some(&index) => {
                Fault::StaleWordIndex
            }
            Err(Error::BadWordIndex { offset }) => Fault::BadWordIndex(offset),
            _ => return,
        };
        if let Some(entry) = self.entry(name::WORD_INDEX) {
            report.entry(entry, fault);
        }
    }
}

fn check_entry(entry: &Entry<'_>, report: &mut Report) {
    if name::check(entry.name()).is_err() {
        report.entry(entry, Fault::BadName);
    }
    let (expected, found) = (entry.checksum(), bsd_sum(entry.stored()));
    if expected != found && entry.check_location().is_ok() {
        report.entry(entry, Fault::Checksum { expected, found });
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Archive => f.write_str("archive"),
            Self::Entry(name) => write!(f, "entry {name:?}"),
            Self::Line { article, line } => write!(f, "article {article:?}, line {line}"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tolerated(warning) => warning.fmt(f),
            Self::Checksum { expected, found } => {
                write!(f, "the checksum is {found:#06x}, expected {expected:#06x}")
            }
            Self::Damaged(damage) => damage.fmt(f),
            Self::BadName => f.write_str("the name is not a plain file name in printable ASCII"),
            Self::LongTitle(len) => Error::TitleTooLong(*len).fmt(f),
            Self::LargeArticle(len) => {
                write!(
                    f,
                    "decompresses to {len} bytes, but readers load at most {MAX_LEN}"
                )
            }
            Self::MissingMap => f.write_str("text outside ASCII, but no \"unicode.map\""),
            Self::LongLine(width) => {
                write!(
                    f,
                    "a long line of {width} characters; readers show {LINE_WIDTH}"
                )
            }
            Self::Tab => f.write_str("a tab, which readers do not expand"),
            Self::UnknownCode(code) => {
                write!(f, "unknown code {code:?}; a percent sign is written \"%%\"")
            }
            Self::DeadLink(target) => write!(f, "dead link to {target:?}"),
            Self::HiddenText(len) => write!(f, "a NUL ends the article and hides {len} bytes"),
            Self::BadWordIndex(offset) => write!(f, "no readable list of words at byte {offset}"),
            Self::StaleWordIndex => f.write_str("stale: the index does not match the articles"),
            Self::TooManyProblems(count) => {
                write!(f, "{count} more problems in lines are not listed")
            }
        }
    }
}
