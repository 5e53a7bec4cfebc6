//! Writes the end tags that HTML lets a page leave out, for the device is not known to infer them.

use alloc::{borrow::Cow, collections::BTreeMap, string::String, vec::Vec};

use super::{Element, Html, Tag};

/// As in browsers, what lies deeper becomes a sibling. It bounds the memory for a hostile page.
const MAX_DEPTH: usize = 512;

/// They go on in the next block when the one around them ends first.
const STYLES: [&str; 13] = [
    "b", "big", "code", "em", "i", "s", "small", "strike", "strong", "sub", "sup", "tt", "u",
];

/// `source` with an end tag for each start tag, and none without one. All other bytes stay.
pub(crate) fn balance(source: &str) -> Cow<'_, str> {
    let html = Html::from(source);
    if is_balanced(&html) {
        return source.into();
    }
    let mut balancer = Balancer::default();
    let mut copied = 0;
    for tag in html.tags() {
        balancer.text(&source[copied..tag.span().start]);
        copied = tag.span().end;
        if tag.is_closing() {
            balancer.end(&tag, &source[tag.span()]);
        } else {
            balancer.start(&tag, &source[tag.span()]);
        }
    }
    // A comment or tag that never ends would swallow the end tags after it.
    let rest = &source[copied..];
    let (text, tail) = rest.split_at(super::events::text_len(rest.as_bytes()));
    let words = text.trim_ascii_end();
    balancer.text(words);
    balancer.close_from(0);
    balancer.out.extend([&text[words.len()..], tail]);
    balancer.out.into()
}

fn is_balanced(html: &Html<'_>) -> bool {
    let mut open: Vec<Cow<'_, str>> = Vec::new();
    let nests = html.tags().all(|tag| {
        if tag.is_closing() {
            return open.pop().is_some_and(|name| tag.is(&name));
        }
        open.extend(tag.has_content().then(|| tag.name()));
        open.len() <= MAX_DEPTH
    });
    nests && open.is_empty()
}

/// The elements that a start tag ends, and those between the two that shield them from it.
fn ended_by(name: &str) -> (&'static [&'static str], &'static [&'static str]) {
    match name {
        "li" => (&["li"], &["ul", "ol", "menu", "dir", "table"]),
        "dt" | "dd" => (&["dt", "dd"], &["dl", "table"]),
        "td" | "th" => (&["td", "th", "caption"], &["table"]),
        "tr" => (&["tr", "td", "th", "caption", "colgroup"], &["table"]),
        "thead" | "tbody" | "tfoot" => (
            &["thead", "tbody", "tfoot", "tr", "caption", "colgroup"],
            &["table"],
        ),
        "option" => (&["option"], &["select"]),
        "rt" | "rp" => (&["rt", "rp"], &["ruby"]),
        "body" => (&["head"], &[]),
        _ => (&[], &[]),
    }
}

struct Open {
    /// As it was written. `None` once the element has been closed out of turn.
    name: Option<String>,
    /// The depth of the innermost block, which may be this element.
    block: Option<usize>,
}

#[derive(Default)]
struct Balancer {
    out: String,
    open: Vec<Open>,
    /// Where each name, in lower case, is in `open`, so that no tag costs a search.
    depths: BTreeMap<String, Vec<usize>>,
    /// Styles that were closed to keep the nesting, and open again before the next text.
    interrupted: Vec<String>,
    /// Whether there is text since the last edge of a block.
    has_text: bool,
}

impl Balancer {
    fn text(&mut self, text: &str) {
        if !text.trim_ascii().is_empty() {
            self.has_text = true;
            while let Some(name) = self.interrupted.pop() {
                self.make_room();
                self.out.extend(["<", &name, ">"]);
                self.push(name, false);
            }
        }
        self.out.push_str(text);
    }

    fn start(&mut self, tag: &Tag<'_>, source: &str) {
        let name = tag.name().to_ascii_lowercase();
        let (ended, shields) = ended_by(&name);
        self.close_any(&["title"], &[]);
        self.close_any(ended, shields);
        // One anchor ends another, unless that would cut a block in two.
        if let (Element::Anchor, Some(depth)) = (tag.element(), self.depth_of("a"))
            && self.block() < Some(depth)
        {
            self.close_from(depth);
        }
        if tag.is_any(&["td", "th", "tr"]) {
            self.interrupted.clear();
        }
        if tag.parts_text() {
            self.close_any(&["head", "p"], &["table", "object", "noscript", "template"]);
            self.close_heading_before(tag);
            self.has_text = false;
        }
        if tag.has_content() {
            self.forget(&name);
            self.make_room();
            self.push(tag.name().into(), tag.parts_text());
        }
        self.out.push_str(source);
    }

    fn end(&mut self, tag: &Tag<'_>, source: &str) {
        let name = tag.name().to_ascii_lowercase();
        match self.depth_of(&name) {
            _ if self.forget(&name) => {}
            // Ending the block as well would cut a paragraph in two.
            Some(depth) if tag.is_inline() && self.block() > Some(depth) => {
                self.release(depth);
                self.out.push_str(source);
            }
            Some(depth) => {
                self.close_from(depth + 1);
                self.pop();
                self.out.push_str(source);
            }
            None if matches!(tag.element(), Element::Heading(_)) && self.heading().is_some() => {
                self.close_heading_before(tag);
            }
            // It closes nothing, but it parts the words around it.
            None if tag.parts_text() && tag.has_content() && self.has_text => {
                self.out.extend(["<", &tag.name(), ">", source]);
            }
            None => {}
        }
        self.has_text &= !(tag.parts_text() && tag.has_content());
        if tag.is_any(&["td", "th", "tr", "table", "body", "html"]) {
            self.interrupted.clear();
        }
    }

    /// One heading cannot hold another, and the end tag of any level ends it.
    fn close_heading_before(&mut self, tag: &Tag<'_>) {
        if let (Element::Heading(_), Some(depth)) = (tag.element(), self.heading()) {
            self.close_from(depth);
        }
    }

    fn heading(&self) -> Option<usize> {
        self.innermost(&["h1", "h2", "h3", "h4", "h5", "h6"])
    }

    fn block(&self) -> Option<usize> {
        self.open.last()?.block
    }

    fn depth_of(&self, name: &str) -> Option<usize> {
        self.depths.get(name)?.last().copied()
    }

    fn innermost(&self, names: &[&str]) -> Option<usize> {
        names.iter().filter_map(|name| self.depth_of(name)).max()
    }

    fn close_any(&mut self, names: &[&str], shields: &[&str]) {
        while let Some(depth) = self.innermost(names)
            && self.innermost(shields) < Some(depth)
        {
            self.close_from(depth);
        }
    }

    fn make_room(&mut self) {
        if self.open.len() == MAX_DEPTH
            && let Some(name) = self.pop()
        {
            self.out.extend(["</", &name, ">"]);
        }
    }

    fn push(&mut self, name: String, is_block: bool) {
        let depth = self.open.len();
        let key = name.to_ascii_lowercase();
        self.depths.entry(key).or_default().push(depth);
        self.open.push(Open {
            name: Some(name),
            block: is_block.then_some(depth).or(self.block()),
        });
    }

    fn pop(&mut self) -> Option<String> {
        let name = self.release(self.open.len().checked_sub(1)?);
        self.open.pop();
        name
    }

    /// Takes the name of the element at `depth`, which must be the innermost of that name.
    fn release(&mut self, depth: usize) -> Option<String> {
        let name = self.open[depth].name.take()?;
        let key = name.to_ascii_lowercase();
        let depths = self.depths.get_mut(&key)?;
        depths.pop();
        if depths.is_empty() {
            self.depths.remove(&key);
        }
        Some(name)
    }

    /// Writes the end tags of the elements at `depth` and deeper.
    fn close_from(&mut self, depth: usize) {
        while self.open.len() > depth {
            let Some(name) = self.pop() else { continue };
            self.out.extend(["</", &name, ">"]);
            if STYLES.iter().any(|style| name.eq_ignore_ascii_case(style)) {
                self.forget(&name);
                self.interrupted.push(name);
            }
        }
    }

    /// Keeps a style from opening again, and tells whether it would have.
    fn forget(&mut self, name: &str) -> bool {
        let before = self.interrupted.len();
        self.interrupted
            .retain(|style| !style.eq_ignore_ascii_case(name));
        self.interrupted.len() < before
    }
}
