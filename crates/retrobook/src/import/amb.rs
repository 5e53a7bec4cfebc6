//! AMB: each article is one preformatted block, so that tables and box drawings keep their shape.

use amb::{Archive, Article, CodePage, EntryKind, Span, Style, Warning};

use super::{Adapter, Parts, part, salvage};
use crate::{
    Result,
    compose::Composer,
    model::{self, Color, Link, LossKind, Metadata, Role, Url},
};

impl Adapter for Archive<'_> {
    fn metadata(&self) -> Metadata {
        Metadata {
            title: self.title(),
            ..Metadata::default()
        }
    }

    fn encoding(&self) -> &'static str {
        self.encoding().name().unwrap_or("unicode.map")
    }

    fn set_encoding(&mut self, label: &str) -> Option<()> {
        CodePage::for_label(label).map(|page| self.set_encoding(page))
    }

    fn guess_encoding(&mut self) {
        // The detector knows few DOS pages, so only UTF-8, which proves itself, replaces CP437.
        let plain = |entry: &&amb::Entry<'_>| {
            matches!(entry.kind(), EntryKind::Article | EntryKind::Title) && !entry.is_compressed()
        };
        let texts = self.entries().iter().filter(plain).map(amb::Entry::stored);
        let mut foreign = texts.filter(|text| !text.is_ascii()).peekable();
        if self.map().is_none()
            && foreign.peek().is_some()
            && foreign.all(|text| str::from_utf8(text).is_ok())
        {
            self.set_encoding(CodePage::UTF_8);
        }
    }

    fn more_warnings(&self) -> Vec<String> {
        let altered = self.entries().iter().filter(|entry| !entry.is_intact());
        altered
            .map(|entry| format!("entry {:?} does not match its checksum", entry.name()))
            .collect()
    }

    fn damage(&self) -> Option<String> {
        let cut = |warning: &&Warning| matches!(warning, Warning::TruncatedEntry(_));
        self.warnings().iter().find(cut).map(ToString::to_string)
    }

    #[cfg(feature = "cli")]
    fn verbatim_text(&self) -> Option<String> {
        self.text().ok()
    }

    fn parts(&self) -> Parts<'_> {
        Box::new(
            self.entries()
                .iter()
                .map(|entry| part(entry.name(), entry.data())),
        )
    }

    fn compose(&self, out: &mut Composer) -> Result<()> {
        for entry in self.reading_order() {
            if let Some(article) = salvage(self.read_article(entry), LossKind::DamagedText, out)? {
                compose_article(self, &article, out)?;
            }
        }
        Ok(())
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
