//! `.hidx` pages: where each paragraph and anchor starts, and which tags are open there.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::{fmt, iter};

use bytes_util::{LimitExceeded, Limits};

use super::lines::{self, Lines};
use crate::{
    Result,
    error::narrow,
    html::{Element, Html, Tag},
};

/// The node of `<BODY>`, which is the parent of all that a page opens.
const BODY: u32 = 1;

/// The paragraphs and anchors of an HTML page. It displays as the text of a `.hidx` page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HtmlIndex {
    nodes: Vec<Node>,
    paragraphs: Vec<Paragraph>,
    anchors: Vec<Anchor>,
}

/// A tag within other tags. The parents lead to a root without a cycle.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Node {
    /// The tag, such as `<P ALIGN="CENTER">`.
    pub tag: String,
    /// The position in [`HtmlIndex::nodes`] of the tag around it.
    pub parent: Option<u32>,
}

/// A place at which the device can start to lay out text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paragraph {
    /// The offset of the byte after the tag that starts it.
    pub offset: u32,
    /// The position in [`HtmlIndex::nodes`] of the innermost tag in force.
    pub node: u32,
}

/// A place that links can lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Anchor {
    /// The `NAME` attribute as it is in the page, with any character references.
    pub name: String,
    /// The offset of the `<` of its `<A>` tag.
    pub offset: u32,
}

impl HtmlIndex {
    /// Reads the data of a `.hidx` page.
    ///
    /// # Errors
    ///
    /// If a line is malformed, as is the single space that calibre writes for an index, or the
    /// index goes past the default [`Limits`].
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads the data of a `.hidx` page, within `limits`.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &[u8], limits: Limits) -> Result<Self> {
        let mut lines = Lines::new(bytes, limits)?;
        let heading = |line: &str, start| -> Option<u32> {
            line.strip_prefix(start)?.strip_suffix(']')?.parse().ok()
        };

        let node_count = lines.read("[tags N]", |line| heading(line, "[tags "))?;
        let node_number = |text: &str| text.parse().ok().filter(|&number| number < node_count);
        let node = |line: &str| {
            let (tag, parent) = line.rsplit_once(' ')?;
            Some(Node {
                tag: tag.into(),
                parent: match parent {
                    "-1" => None,
                    _ => Some(node_number(parent)?),
                },
            })
        };
        let nodes = (0..node_count).map(|_| lines.read("a tag and the number of its parent", node));
        let nodes = nodes.collect::<Result<Vec<_>>>()?;
        check_nesting(&nodes, limits)?;

        let paragraph = |line: &str| {
            let (offset, node) = line.split_once(' ')?;
            Some(Paragraph {
                offset: offset.parse().ok()?,
                node: node_number(node)?,
            })
        };
        let count = lines.read("[paragraphs N]", |line| heading(line, "[paragraphs "))?;
        let paragraphs = (0..count)
            .map(|_| lines.read("an offset and the number of a tag", paragraph))
            .collect::<Result<_>>()?;

        let anchor = |line: &str| {
            let (name, offset) = line.strip_prefix('"')?.rsplit_once("\" ")?;
            Some(Anchor {
                name: name.into(),
                offset: offset.parse().ok()?,
            })
        };
        let count = lines.read("[names N]", |line| heading(line, "[names "))?;
        let anchors = (0..count)
            .map(|_| lines.read("a quoted name and an offset", anchor))
            .collect::<Result<_>>()?;

        lines.read("the end of the index", |line| line.is_empty().then_some(()))?;
        Ok(Self {
            nodes,
            paragraphs,
            anchors,
        })
    }

    /// Indexes a page as rbmake does, except that every anchor is listed.
    ///
    /// # Errors
    ///
    /// If the page is larger than 4 GiB, or its tags nest deeper than the default [`Limits`] allow.
    pub fn generate(html: &Html<'_>) -> Result<Self> {
        Self::generate_with(html, Limits::default())
    }

    /// Indexes a page whose tags may nest as deep as `limits` allow.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate).
    pub fn generate_with(html: &Html<'_>, limits: Limits) -> Result<Self> {
        let mut tree = Tree::new();
        let (mut paragraphs, mut anchors) = (Vec::new(), Vec::new());
        for tag in html.tags() {
            if tag.is_closing() {
                tree.close(tag.element());
                continue;
            }
            tree.open(&tag, limits)?;
            if starts_paragraph(&tag) {
                paragraphs.push(Paragraph {
                    offset: narrow(tag.span().end)?,
                    node: tree.innermost(),
                });
            }
            if let Some(name) = anchor_name(&tag) {
                let offset = narrow(tag.span().start)?;
                anchors.push(Anchor { name, offset });
            }
            if tag.element() == Element::LineBreak || tag.is_self_closing() {
                tree.close(tag.element());
            }
        }
        anchors.sort_by_cached_key(|anchor| lines::encode(&anchor.name));
        Ok(Self {
            nodes: tree.nodes,
            paragraphs,
            anchors,
        })
    }

    /// Writes the data of a `.hidx` page.
    pub fn serialize(&self) -> Vec<u8> {
        lines::encode(&format!("{self}"))
    }

    /// The tree of tags, each distinct path once.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The paragraphs, in the order of the page.
    pub fn paragraphs(&self) -> &[Paragraph] {
        &self.paragraphs
    }

    /// The anchors, which writers sort by name.
    pub fn anchors(&self) -> &[Anchor] {
        &self.anchors
    }
}

impl fmt::Display for HtmlIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "[tags {}]", self.nodes.len())?;
        for Node { tag, parent } in &self.nodes {
            writeln!(f, "{tag} {}", parent.map_or(-1, i64::from))?;
        }
        writeln!(f, "\n[paragraphs {}]", self.paragraphs.len())?;
        for Paragraph { offset, node } in &self.paragraphs {
            writeln!(f, "{offset} {node}")?;
        }
        writeln!(f, "\n[names {}]", self.anchors.len())?;
        for Anchor { name, offset } in &self.anchors {
            writeln!(f, "\"{name}\" {offset}")?;
        }
        Ok(())
    }
}

pub(super) fn starts_paragraph(tag: &Tag<'_>) -> bool {
    tag.element().is_block() || matches!(tag.element(), Element::LineBreak | Element::Rule)
}

/// The name of an `<A NAME>` tag as an index holds it, unless it would not fit on one line.
pub(super) fn anchor_name(tag: &Tag<'_>) -> Option<String> {
    let name = (tag.element() == Element::Anchor).then(|| tag.raw_attribute("name"))??;
    (!name.iter().any(u8::is_ascii_control)).then(|| lines::decode(name))
}

/// A cycle is nesting without end, so it is refused along with what is merely too deep.
fn check_nesting(nodes: &[Node], limits: Limits) -> Result<()> {
    let deepest = limits.max_depth.min(nodes.len());
    let parent = |node: &&Node| Some(&nodes[node.parent? as usize]);
    let is_too_deep = |node| iter::successors(Some(node), parent).nth(deepest).is_some();
    if nodes.iter().any(is_too_deep) {
        return Err(LimitExceeded::Depth(limits.max_depth).into());
    }
    Ok(())
}

/// The nodes so far, and the tags that are open at one point of a page.
struct Tree {
    nodes: Vec<Node>,
    numbers: BTreeMap<Node, u32>,
    open: Vec<(Element, String)>,
    /// The nodes of the outermost open tags. The others get theirs when a paragraph needs them.
    path: Vec<u32>,
}

impl Tree {
    fn new() -> Self {
        let node = |tag: &str, parent| Node {
            tag: tag.into(),
            parent,
        };
        Self {
            nodes: [node("<HTML>", None), node("<BODY>", Some(0))].into(),
            numbers: BTreeMap::new(),
            open: Vec::new(),
            path: Vec::new(),
        }
    }

    fn open(&mut self, tag: &Tag<'_>, limits: Limits) -> Result<()> {
        use Element::{Big, Bold, Code, Italic, LineBreak, Small, Teletype};

        let element = tag.element();
        // As in any HTML, `</P>` may be left out before a block.
        let innermost = self.open.iter().rfind(|(open, _)| open.is_block());
        if element.is_block() && matches!(innermost, Some((Element::Paragraph, _))) {
            self.close(Element::Paragraph);
        }
        if element.is_block()
            || matches!(
                element,
                LineBreak | Bold | Italic | Teletype | Code | Big | Small
            )
        {
            let name = tag.name().to_ascii_uppercase();
            let align = tag.align().and_then(|_| tag.attribute("align"));
            self.open.push(match align {
                Some(align) => (element, format!("<{name} ALIGN=\"{}\">", align.trim())),
                None => (element, format!("<{name}>")),
            });
            // `<HTML>` and `<BODY>` are levels too.
            limits.check_depth(self.open.len() + 2)?;
        }
        Ok(())
    }

    fn close(&mut self, element: Element) {
        let Some(depth) = self.open.iter().rposition(|(open, _)| *open == element) else {
            return;
        };
        // A block ends all that was opened in it; a style that was closed out of turn ends alone.
        if element.is_block() {
            self.open.truncate(depth);
        } else {
            self.open.remove(depth);
        }
        self.path.truncate(depth);
    }

    fn innermost(&mut self) -> u32 {
        let mut number = self.path.last().copied().unwrap_or(BODY);
        for (_, tag) in &self.open[self.path.len()..] {
            let node = Node {
                tag: tag.clone(),
                parent: Some(number),
            };
            number = *self.numbers.entry(node).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                self.nodes.len() as u32 - 1
            });
            self.path.push(number);
        }
        number
    }
}
