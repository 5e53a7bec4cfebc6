//! Markdown as GitHub reads it. It becomes HTML, which it may also hold.

mod autolink;
mod front_matter;

use std::collections::HashMap;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, TextMergeStream, html::push_html};

use crate::{Result, compose::Composer, model::Metadata};

/// The page as HTML, and what its front matter says.
pub(super) fn to_html(markdown: &str, out: &mut Composer) -> Result<(String, Metadata)> {
    let (metadata, markdown) = front_matter::split(markdown);
    out.spend(parsing_cost(markdown))?;
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS;
    let mut page = Page::default();
    for event in TextMergeStream::new(Parser::new_ext(markdown, options)) {
        out.spend(size_of::<Event<'_>>())?;
        page.add(event);
    }
    Ok((page.into_html(), metadata))
}

/// The parser keeps a node for each mark and line, and fills each table row up with empty cells.
fn parsing_cost(markdown: &str) -> usize {
    const NODE: usize = 128;
    let (mut nodes, mut columns) = (0_usize, 0);
    for line in markdown.lines() {
        let count = |marks: &[u8]| line.bytes().filter(|byte| marks.contains(byte)).count();
        columns = match line.trim() {
            "" => 0,
            _ => count(b"|").max(columns),
        };
        nodes = nodes.saturating_add(1 + columns + count(b"*_~[]<>&`\\!-+"));
    }
    nodes.saturating_mul(NODE)
}

#[derive(Default)]
struct Page<'a> {
    events: Vec<Event<'a>>,
    /// Where the heading that is being read starts among the events.
    heading: usize,
    /// How many headings have had each anchor.
    slugs: HashMap<String, usize>,
    /// The label and start of each footnote that is being read.
    open_notes: Vec<(String, usize)>,
    notes: Vec<(String, Vec<Event<'a>>)>,
    /// Footnotes are numbered as the text refers to them.
    numbers: HashMap<String, usize>,
    /// How many links, images and code blocks are open. An address in one is only text.
    literal: usize,
}

impl<'a> Page<'a> {
    fn add(&mut self, event: Event<'a>) {
        match &event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => {
                self.literal += 1;
            }
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => {
                self.literal = self.literal.saturating_sub(1);
            }
            Event::Start(Tag::Heading { .. }) => self.heading = self.events.len(),
            Event::End(TagEnd::Heading(_)) => self.name_heading(),
            _ => {}
        }
        match event {
            Event::Text(text) if self.literal == 0 => autolink::push(text, &mut self.events),
            Event::FootnoteReference(label) => {
                let next = self.numbers.len() + 1;
                let number = self.numbers.entry(label.to_lowercase()).or_insert(next);
                let link = format!("<sup><a href=\"#footnote {number}\">{number}</a></sup>");
                self.events.push(Event::InlineHtml(link.into()));
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let start = self.events.len();
                self.open_notes.push((label.to_lowercase(), start));
            }
            Event::End(TagEnd::FootnoteDefinition) => {
                if let Some((label, start)) = self.open_notes.pop() {
                    self.notes.push((label, self.events.split_off(start)));
                }
            }
            event => self.events.push(event),
        }
    }

    fn name_heading(&mut self) {
        let words = self.events[self.heading..].iter().map(|event| match event {
            Event::Text(text) | Event::Code(text) => &**text,
            _ => "",
        });
        let mut slug = words.collect::<String>().to_lowercase().replace(' ', "-");
        slug.retain(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
        let earlier = self.slugs.entry(slug.clone()).or_default();
        if *earlier > 0 {
            slug = format!("{slug}-{earlier}");
        }
        *earlier += 1;
        if let Event::Start(Tag::Heading { id, .. }) = &mut self.events[self.heading] {
            *id = Some(slug.into());
        }
    }

    fn into_html(mut self) -> String {
        let mut html = String::new();
        push_html(&mut html, self.events.into_iter());
        let number = |label: &String| self.numbers.get(label).copied().unwrap_or(usize::MAX);
        self.notes.sort_by_key(|(label, _)| number(label));
        for (label, events) in self.notes {
            let number = number(&label);
            html += &format!("<aside role=\"doc-footnote\" id=\"footnote {number}\">");
            push_html(&mut html, events.into_iter());
            html += "</aside>";
        }
        html
    }
}
