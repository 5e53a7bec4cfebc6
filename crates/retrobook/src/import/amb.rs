//! AMB. Kept verbatim, each article is one preformatted block.

use std::collections::HashMap;

use amb::{Archive, Article, Line, Span, Style};

use super::salvage::salvage;
use crate::{
    Result,
    compose::Composer,
    model::{self, Color, Link, LossKind, Role, Url, one_line},
    structure::{self, Mark, Prominence, Text},
};

pub(crate) fn read(archive: &Archive<'_>, out: &mut Composer) -> Result<()> {
    let (mut text, mut labels) = (Text::default(), Labels::default());
    let order = archive.reading_order();
    for &entry in &order {
        match salvage(archive.read_article(entry), LossKind::DamagedText, out)? {
            Some(article) if out.verbatim => compose_article(archive, &article, out)?,
            Some(article) => add_article(archive, &article, &mut text, &mut labels, out)?,
            None => {}
        }
    }
    if out.verbatim {
        return Ok(());
    }
    let index = order.first().map(|entry| entry.name());
    text.label_articles(|name| match archive.title() {
        Some(title) if Some(name) == index => Some(title),
        _ => labels.of(name),
    });
    structure::compose(&text, out)
}

/// The words by which links call the articles.
#[derive(Default)]
struct Labels {
    /// For each article, the first few.
    by_article: HashMap<String, Vec<String>>,
    /// For each label, the number of articles that it leads to.
    uses: HashMap<String, usize>,
}

impl Labels {
    const MOST: usize = 4;

    fn add(&mut self, article: &str, label: &str, out: &mut Composer) -> Result<()> {
        out.spend_text(article.len() + label.len() + size_of::<String>())?;
        let (known, label) = (
            self.by_article.entry(article.to_owned()).or_default(),
            one_line(label),
        );
        if known.len() < Self::MOST && !label.is_empty() && !known.contains(&label) {
            *self.uses.entry(label.clone()).or_default() += 1;
            known.push(label);
        }
        Ok(())
    }

    /// The label of the first link. One such as "Next", "part 2" or "[12]" only says that the
    /// article goes on from another. One that no link leads to has just the name of its file.
    fn of(&self, article: &str) -> Option<String> {
        match self.by_article.get(article) {
            Some(labels) => {
                let is_sequel = |label: &str| {
                    let number = label
                        .strip_prefix("part ")
                        .or_else(|| label.strip_prefix('[')?.strip_suffix(']'));
                    label == "Next" || number.is_some_and(|number| number.parse::<u32>().is_ok())
                };
                labels
                    .first()
                    .filter(|&label| self.uses[label] == 1 && !is_sequel(label))
                    .cloned()
            }
            None => Some(
                article
                    .rsplit_once('.')
                    .map_or(article, |(stem, _)| stem)
                    .to_owned(),
            ),
        }
    }
}

fn add_article(
    archive: &Archive<'_>,
    article: &Article<'_>,
    text: &mut Text<'_>,
    labels: &mut Labels,
    out: &mut Composer,
) -> Result<()> {
    let name = article.name().to_owned();
    text.mark(Mark::Article { name, label: None }, out)?;
    let mut lines = article.lines().peekable();
    while let Some(line) = lines.next() {
        let shown = line.spans.iter().map(|span| span.text.len());
        out.spend_text(1 + shown.sum::<usize>())?;
        if lines.peek().is_none() && is_own_footer(&line) {
            // Its labels still tell that the next article is no chapter of its own.
            for span in &line.spans {
                if let Style::Link(target) = &span.style {
                    labels.add(resolve(archive, target), &span.text, out)?;
                }
            }
            break;
        }
        if is_heading(&line) {
            text.mark(Mark::Heading(Prominence::High), out)?;
        }
        for span in &line.spans {
            let link = match &span.style {
                Style::Link(target) => {
                    let target = resolve(archive, target);
                    labels.add(target, &span.text, out)?;
                    out.link_to(target)?
                }
                _ => None,
            };
            let is_plain = span.style == Style::Normal;
            if !is_plain {
                text.mark(Mark::Pen(look(&span.style), link), out)?;
            }
            // The reference reader gives a tab one cell.
            for (index, cell) in span.text.split('\t').enumerate() {
                text.push_copy(if index > 0 { " " } else { "" });
                text.push_copy(cell);
            }
            if !is_plain {
                text.mark(Mark::Pen(model::Style::default(), None), out)?;
            }
        }
        text.push_copy("\n");
    }
    Ok(())
}

/// Whether `line` is the links that we end an article with, which only that format needs.
fn is_own_footer(line: &Line<'_>) -> bool {
    let is_numbered = |target: &str| {
        let number = target.strip_suffix(".ama").filter(|stem| stem.len() >= 3);
        target == "index.ama" || number.is_some_and(|stem| stem.parse::<u16>().is_ok())
    };
    let is_own = |span: &Span<'_>| match (&span.style, &*span.text) {
        (Style::Link(target), "Next" | "Previous" | "Contents") => is_numbered(target),
        (style, text) => *style == Style::Normal && text == " | ",
    };
    line.spans.iter().all(is_own) && line.spans.iter().any(|span| span.style != Style::Normal)
}

/// Whether all the words of `line` have the style of a heading.
fn is_heading(line: &Line<'_>) -> bool {
    let has_words = |span: &&Span<'_>| span.text.contains(char::is_alphanumeric);
    let mut styles = line.spans.iter().filter(has_words).map(|span| &span.style);
    styles.next() == Some(&Style::Heading) && styles.all(|style| *style == Style::Heading)
}

fn resolve<'a>(archive: &'a Archive<'_>, target: &'a str) -> &'a str {
    archive.resolve(target).map_or(target, amb::Entry::name)
}

fn look(style: &Style<'_>) -> model::Style {
    model::Style {
        bold: matches!(style, Style::Heading | Style::Notice),
        color: match style {
            Style::Notice => Some(Color([0xC0, 0x30, 0x20])),
            Style::Boring => Some(Color([0x80; 3])),
            _ => None,
        },
        ..model::Style::default()
    }
}

fn compose_article(archive: &Archive<'_>, article: &Article<'_>, out: &mut Composer) -> Result<()> {
    let name = article.name();
    let mut title = None;
    out.anchor(name)?;
    out.pen.role = Role::Preformatted;
    for line in article.lines() {
        out.spend(1)?;
        for span in &line.spans {
            if span.style == Style::Heading && span.text.contains(char::is_alphanumeric) {
                title.get_or_insert_with(|| span.text.to_string());
            }
            compose_span(archive, span, out)?;
        }
        out.line_break()?;
    }
    out.contents_entry(title.as_deref().unwrap_or(name), 0, name)?;
    out.end_section(name)
}

fn compose_span(archive: &Archive<'_>, span: &Span<'_>, out: &mut Composer) -> Result<()> {
    out.pen.style = look(&span.style);
    // The reference reader gives a tab one cell.
    let text = span.text.replace('\t', " ");
    if let Style::Link(target) = &span.style {
        out.pen.link = out.link_to(resolve(archive, target))?;
        out.text(&text)?;
        out.pen.link = None;
        return Ok(());
    }
    // The format has no links to the web, but asks for addresses to stand in angle brackets.
    for piece in text.split_inclusive('<') {
        let address = piece
            .split_once('>')
            .map(|(address, _)| address)
            .filter(|address| !address.contains(' '))
            .unwrap_or_default();
        out.pen.link = Url::parse(address).map(Link::Url);
        out.text(address)?;
        out.pen.link = None;
        out.text(&piece[address.len()..])?;
    }
    Ok(())
}
