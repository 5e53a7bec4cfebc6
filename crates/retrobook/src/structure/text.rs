//! Plain lines, with whatever their format says about places in them.

use std::borrow::Cow;

use super::{
    line::{Kind, Line, Prominence, Tie},
    shape,
};
use crate::{
    Result,
    compose::Composer,
    model::{Link, Style},
};

/// What a format says about a place in a [`Text`].
#[derive(Debug)]
pub(crate) enum Mark {
    /// The look of the text from here on.
    Pen(Style, Option<Link>),
    /// The anchor of this name.
    Anchor(String),
    /// The line that starts here is a heading.
    Heading(Prominence),
    /// A horizontal rule.
    Rule,
    /// An entry in the reader's menu. Its name may be cut short.
    Bookmark(String),
    /// A section starts, and is the anchor of its `name`. The reader came to it by `label`.
    Article { name: String, label: Option<String> },
}

/// A whole book. Its lines end in LF, CRLF, CR, a vertical tab or a form feed.
#[derive(Debug, Default)]
pub(crate) struct Text<'a> {
    text: Cow<'a, str>,
    /// By rising offset.
    marks: Vec<(usize, Mark)>,
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self {
            text: text.into(),
            marks: Vec::new(),
        }
    }
}

impl<'a> Text<'a> {
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn marks(&self) -> &[(usize, Mark)] {
        &self.marks
    }

    /// Appends `text`, without a copy if it is the first piece.
    pub(crate) fn push(&mut self, text: &'a str) {
        self.text += text;
    }

    pub(crate) fn push_copy(&mut self, text: &str) {
        self.text.to_mut().push_str(text);
    }

    /// Marks the place after the text so far.
    pub(crate) fn mark(&mut self, mark: Mark, out: &mut Composer) -> Result<()> {
        out.spend(4 * size_of::<(usize, Mark)>())?;
        self.marks.push((self.text.len(), mark));
        Ok(())
    }

    /// Gives each article the label that `label_of` has for its name.
    pub(crate) fn label_articles(&mut self, label_of: impl Fn(&str) -> Option<String>) {
        for (_, mark) in &mut self.marks {
            if let Mark::Article { name, label } = mark {
                *label = label_of(name);
            }
        }
    }

    /// Notes in `lines` what the marks before them and at their starts mean for them.
    pub(super) fn annotate(&self, lines: &mut [Line<'_>]) {
        let mut marks = self.marks.iter().peekable();
        let (mut in_link, mut after_sentence) = (false, true);
        for line in lines {
            while let Some((_, mark)) = marks.next_if(|(at, _)| *at <= line.at) {
                match mark {
                    Mark::Pen(_, link) => in_link = link.is_some(),
                    Mark::Heading(prominence) if line.kind == Kind::Words => {
                        line.kind = Kind::Heading(*prominence);
                    }
                    Mark::Article { .. } => (line.tie, line.gap) = (Tie::Article, 1),
                    Mark::Bookmark(name)
                        if after_sentence
                            && line.tie == Tie::Open
                            && shape::starts_alike(line.text, name) =>
                    {
                        line.tie = Tie::Barred;
                    }
                    _ => {}
                }
            }
            line.is_link = in_link;
            while let Some((_, mark)) = marks.next_if(|(at, _)| *at < line.end()) {
                if let Mark::Pen(_, link) = mark {
                    in_link = link.is_some();
                }
            }
            after_sentence = line.is_closed;
        }
    }
}
