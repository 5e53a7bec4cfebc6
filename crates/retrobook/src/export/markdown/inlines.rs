//! Runs, links and images.

use super::{
    references::References,
    source::{Source, destination},
};
use crate::{
    export::{css::Css, xhtml::style_elements},
    model::{
        AnchorId, Document, Family, Inline, Link, LossKind, Losses, Placement, Run, Script, Style,
    },
};

pub(super) struct Inlines<'a> {
    pub(super) document: &'a Document,
    pub(super) references: &'a mut References,
    pub(super) losses: &'a mut Losses,
    pub(super) source: Source,
}

pub(super) fn anchor(id: AnchorId) -> String {
    format!("<a id=\"{id}\"></a>")
}

impl Inlines<'_> {
    pub(super) fn write(mut self, inlines: &[Inline]) -> String {
        let mut rest = inlines;
        for linked in inlines.chunk_by(|a, b| a.link() == b.link()) {
            rest = &rest[linked.len()..];
            let address = match linked[0].link() {
                None => {
                    self.pieces(linked, rest.first(), Source::text);
                    continue;
                }
                Some(&Link::Note(id)) if !self.references.in_notes => {
                    self.footnote(linked, id);
                    continue;
                }
                Some(Link::Anchor(id) | Link::Note(id)) => format!("#{id}"),
                Some(Link::Url(url)) => destination(url),
            };
            self.source.markup("[");
            self.pieces(linked, None, Source::literal);
            self.source.close(&format!("]({address})"));
        }
        self.source.finish()
    }

    fn footnote(&mut self, label: &[Inline], note: AnchorId) {
        let number = self.references.cite(note);
        if is_mark(label, number) {
            let text: String = label.iter().map(Inline::text).collect();
            self.source.space(&text[text.trim_end().len()..]);
        } else {
            self.pieces(label, None, Source::text);
        }
        self.source.close(&format!("[^{number}]"));
    }

    fn pieces(&mut self, pieces: &[Inline], after: Option<&Inline>, write: fn(&mut Source, &str)) {
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Inline::Text(run) => self.run(run, pieces.get(index + 1).or(after), write),
                Inline::Image(placement) => self.image(placement),
                Inline::LineBreak => self.source.space("\n"),
                Inline::Tab(_) => self.source.space("\u{2003}"),
                Inline::Anchor(id) => self.source.markup(&anchor(*id)),
            }
        }
    }

    fn run(&mut self, run: &Run, next: Option<&Inline>, write: fn(&mut Source, &str)) {
        if !Css::of_run(&run.style, None).is_empty() {
            let what = "typefaces, sizes and colours";
            self.losses.add(LossKind::Formatting, what);
        }
        let (text, rest) = (run.text.trim(), run.text.trim_start());
        self.source.space(&run.text[..run.text.len() - rest.len()]);
        if text.is_empty() {
            return;
        }
        let (before, after) = (self.source.last(), &rest[text.len()..]);
        let is_code = run.style.family == Some(Family::Monospace)
            && !text.contains(['`', '|', '<'])
            && before != Some('`');
        let style = Style {
            family: run.style.family.filter(|_| !is_code),
            ..run.style
        };

        // Stars only count as emphasis next to a letter, or with none on their other side.
        let is_bare = !is_code && !text.contains("://");
        let is_apart = |c: char| c.is_ascii_whitespace() || c.is_ascii_punctuation();
        let mut following = after.chars().chain(next.map_or("", Inline::text).chars());
        let opens = before != Some('*')
            && (before.is_none_or(is_apart) || is_bare && text.starts_with(char::is_alphanumeric));
        let closes = following.next().is_none_or(is_apart)
            || is_bare && text.ends_with(char::is_alphanumeric);
        let mark = |name: &str, slash: &str| match name {
            "b" if opens && closes => "**".to_owned(),
            "i" if opens && closes => "*".to_owned(),
            _ => format!("<{slash}{name}>"),
        };
        style_elements(&style).for_each(|name| self.source.markup(&mark(name, "")));
        match is_code {
            true => self.source.markup(&format!("`{text}`")),
            false => write(&mut self.source, text),
        }
        for name in style_elements(&style).rev() {
            self.source.markup(&mark(name, "/"));
        }
        self.source.space(after);
    }

    fn image(&mut self, placement: &Placement) {
        let image = self.document.image(placement.image);
        self.source.markup("![");
        self.source.literal(&placement.description);
        self.source
            .markup(&match image.and_then(|i| self.references.file_of(i)) {
                Some(file) => format!("]({file})"),
                None => format!("][image{}]", placement.image.index()),
            });
    }
}

/// Whether `label` only marks a note, so that the number of the footnote can take its place.
fn is_mark(label: &[Inline], number: usize) -> bool {
    let is_raised =
        |i: &Inline| matches!(i, Inline::Text(r) if r.style.script == Some(Script::Super));
    let text: String = label.iter().map(Inline::text).collect();
    let core = text.trim().trim_matches(['[', ']', '(', ')', '{', '}']);
    let is_set_off = core != text.trim() || label.iter().all(is_raised);
    let is_count = |n: usize| n == number || (is_set_off && n < 1000);
    label.iter().all(|inline| matches!(inline, Inline::Text(_)))
        && (core.chars().all(|c| "*†‡".contains(c)) || core.parse().is_ok_and(is_count))
}
