//! The table of contents that the tags of a text give.

use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{Budget, Limits};

use crate::{
    Book, Chapter, Result,
    pml::{Event, Events, Style},
};

/// A title whose closing tag is yet to come.
struct OpenTitle {
    style: Style,
    chapter: usize,
    /// A title whose text is all hidden is meant to be listed but not drawn.
    hidden: String,
}

/// The chapters that the tags of a text mark. Those without a title are left out.
fn outline(mut events: Events<'_>, mut budget: Budget) -> Result<Vec<Chapter>> {
    let mut chapters: Vec<Chapter> = Vec::new();
    let mut open: Vec<OpenTitle> = Vec::new();
    loop {
        if open.is_empty() {
            events.skip_to_tag();
        }
        let Some((event, range)) = events.next() else {
            break;
        };
        let (depth, text) = match event {
            Event::ContentsEntry { depth, title } => (Some(depth), title),
            Event::Start(style) if style.chapter_depth().is_some() => {
                open.push(OpenTitle {
                    style,
                    chapter: chapters.len(),
                    hidden: String::new(),
                });
                (style.chapter_depth(), Cow::default())
            }
            Event::End(style) => {
                for closed in open.extract_if(.., |title| title.style == style) {
                    let title = &mut chapters[closed.chapter].title;
                    if title.trim().is_empty() {
                        *title = closed.hidden;
                    }
                }
                continue;
            }
            Event::Hidden(_) => {
                if let Some(innermost) = open.last_mut() {
                    let text = events.within_comment(&range).text();
                    budget.spend(text.len())?;
                    innermost.hidden += &text;
                }
                continue;
            }
            Event::Text(text) => (None, text),
            Event::LineBreak | Event::Tab { .. } => (None, " ".into()),
            _ => continue,
        };
        if let Some(depth) = depth {
            budget.spend(size_of::<Chapter>() + text.len())?;
            chapters.push(Chapter {
                offset: range.start,
                depth,
                title: text.into_owned(),
            });
        } else if let Some(innermost) = open.last() {
            budget.spend(text.len())?;
            chapters[innermost.chapter].title += &text;
        }
    }
    for chapter in &mut chapters {
        let words = chapter.title.split_ascii_whitespace();
        let spaced = words.flat_map(|word| [" ", word]).skip(1);
        chapter.title = spaced.collect();
    }
    chapters.retain(|chapter| !chapter.title.is_empty());
    Ok(chapters)
}

impl Book<'_> {
    /// The chapters that the tags in the text mark, in reading order.
    ///
    /// Titles that are not drawn count too: `\C0="title"`, and `\x\vtitle\v\x`. The offset of each
    /// is where the range of its tag starts among the [`events`](Self::events).
    ///
    /// This is the better table of contents: calibre stores its index out of order and without
    /// letters beyond ASCII, and that of a [`Form::MakeBook`](crate::Form::MakeBook) book is not
    /// read.
    ///
    /// # Errors
    ///
    /// As for [`raw_text`](Self::raw_text).
    pub fn outline(&self) -> Result<Vec<Chapter>> {
        let mut budget = self.limits.budget();
        let pml = self.main_pml(&mut budget)?;
        outline(Events::from_bytes(&pml, self.encoding()), budget)
    }
}

impl Events<'_> {
    /// The chapters that the remaining events mark, as [`Book::outline`] gives them.
    ///
    /// # Errors
    ///
    /// If they take more memory than `limits` let a book decode to.
    pub fn outline(self, limits: Limits) -> Result<Vec<Chapter>> {
        outline(self, limits.budget())
    }
}
