//! The inlines of a paragraph, in the looks of AMB.

use super::line::{Line, Look};
use crate::model::{Color, Inline, Link, LossKind, Losses, Paragraph, Role, Run, Style};

const TAB_STOP: usize = 8;

/// The lines of `paragraph`, not yet wrapped. Tabs count from its left edge, within `room`.
pub(super) fn lines(
    paragraph: &Paragraph,
    base: Look,
    room: usize,
    losses: &mut Losses,
) -> Vec<Line> {
    let is_heading = matches!(paragraph.role, Role::Heading(_));
    let all_words = |test: fn(&Run) -> bool| {
        paragraph.inlines.iter().all(|inline| match inline {
            Inline::Text(run) => test(run) || !run.text.contains(char::is_alphanumeric),
            _ => true,
        })
    };
    let context = Context {
        base: if is_heading { Look::Heading } else { base },
        // A heading that leads back to the contents must still look like a heading.
        has_links: !is_heading || !all_words(|run| run.link.is_some()),
        // A whole passage in a warning's colour would shout, where its italics did not.
        has_italics: !all_words(|run| run.style.italic),
    };
    let (mut lines, mut line) = (Vec::new(), Line::default());
    for inline in &paragraph.inlines {
        match inline {
            Inline::Text(run) => {
                let look = context.look(run, losses);
                for (index, piece) in run.text.split('\t').enumerate() {
                    if index > 0 {
                        line.pad_to((line.width() + 1).next_multiple_of(TAB_STOP));
                    }
                    line.push(piece, look);
                }
            }
            Inline::Tab(percent) => {
                let column = room * usize::from(*percent).min(100) / 100;
                line.pad_to(column.max(line.width() + 1));
            }
            Inline::Anchor(id) => line.mark(*id),
            Inline::LineBreak => lines.push(std::mem::take(&mut line)),
            Inline::Image(_) => {}
        }
    }
    lines.push(line);
    lines
}

/// The most spaces that the tabs of `paragraph` can become.
pub(super) fn most_padding(paragraph: &Paragraph) -> usize {
    let tabs = paragraph
        .inlines
        .iter()
        .flat_map(|i| i.text().matches('\t'));
    tabs.count().saturating_mul(TAB_STOP)
}

struct Context {
    base: Look,
    has_links: bool,
    has_italics: bool,
}

impl Context {
    fn look(&self, run: &Run, losses: &mut Losses) -> Look {
        let style = run.style;
        let is_grey = |Color([r, g, b])| r == g && g == b && (0x60..0xE0).contains(&r);
        let is_dim = style.color.is_some_and(is_grey);
        let kept = Style {
            bold: style.bold,
            // The highlight is a colour.
            color: style.color.filter(|_| is_dim || style.bold),
            family: style.family,
            ..Style::default()
        };
        if style != kept {
            let example = "AMB has one highlight for all emphasis, and no other styles";
            losses.add(LossKind::Formatting, example);
        }
        match run.link.as_ref().and_then(Link::target) {
            Some(target) if self.has_links => return Look::Link(target),
            Some(_) => losses.add(LossKind::Link, "a heading cannot be a link in AMB"),
            None => {}
        }
        match self.base {
            Look::Plain if style.strike || is_dim => Look::Dim,
            Look::Plain if style.bold || style.underline => Look::Notice,
            Look::Plain if style.italic && self.has_italics => Look::Notice,
            base => base,
        }
    }
}
