//! AMB: each article is one preformatted block, so that tables and box drawings keep their shape.

use amb::{Archive, Article, Span, Style};

use super::salvage::salvage;
use crate::{
    Result,
    compose::Composer,
    model::{self, Color, Link, LossKind, Role, Url},
};

pub(crate) fn read(archive: &Archive<'_>, out: &mut Composer) -> Result<()> {
    for entry in archive.reading_order() {
        if let Some(article) = salvage(archive.read_article(entry), LossKind::DamagedText, out)? {
            compose_article(archive, &article, out)?;
        }
    }
    Ok(())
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
    out.pen.style = model::Style {
        bold: matches!(span.style, Style::Heading | Style::Notice),
        color: match span.style {
            Style::Notice => Some(Color([0xC0, 0x30, 0x20])),
            Style::Boring => Some(Color([0x80; 3])),
            _ => None,
        },
        ..model::Style::default()
    };
    // The reference reader gives a tab one cell.
    let text = span.text.replace('\t', " ");
    if let Style::Link(target) = &span.style {
        out.pen.link = out.link_to(archive.resolve(target).map_or(target, amb::Entry::name))?;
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
