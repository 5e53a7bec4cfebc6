//! Selectors, matched against the elements that have been read so far.

use simplecss::{AttributeOperator, SelectorToken, SelectorTokenizer};

use crate::{Result, compose::Composer, import::html::token::Tag};

/// What one comparison is charged, so that rules times elements has a limit.
pub(super) const STEP: usize = 16;
/// Real selectors have a few dozen bytes, and matching recurses through their parts.
const LONGEST: usize = 512;

/// An element, with the places of its neighbours among those of the page.
pub(crate) struct Node {
    pub(crate) tag: Tag,
    pub(crate) parent: Option<usize>,
    pub(crate) previous: Option<usize>,
}

pub(super) struct Selector {
    /// From the element itself outwards.
    parts: Vec<Part>,
    /// How many ids, other tests and names it has.
    pub(super) specificity: [u8; 3],
}

enum Part {
    Name(String),
    Attribute(String, Test, String),
    FirstChild,
    Ancestor,
    Parent,
    Previous,
}

#[derive(Clone, Copy)]
enum Test {
    Exists,
    Equals,
    HasWord,
    HasPrefix,
}

/// What an element must have for a selector to be worth trying.
#[derive(Clone, Copy)]
pub(super) enum Key {
    Id,
    Class,
    Name,
}

impl Selector {
    /// Gives `None` for one that asks for what is not known, such as `:hover` or `:last-child`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let text = text.replace("\\:", "|").replace("*|", "epub|");
        let text = text.replace("epub|type", "epub-type");
        let (mut parts, mut specificity) = (Vec::new(), [0_u8; 3]);
        for token in SelectorTokenizer::from(&*text) {
            let attribute = |name: &str, test, value: &str| {
                let name = name.to_ascii_lowercase().replace("epub-type", "epub:type");
                Part::Attribute(name, test, value.to_owned())
            };
            let (part, rank) = match token.ok()? {
                SelectorToken::UniversalSelector => continue,
                SelectorToken::IdSelector(id) => (attribute("id", Test::Equals, id), Some(0)),
                SelectorToken::ClassSelector(class) => {
                    (attribute("class", Test::HasWord, class), Some(1))
                }
                SelectorToken::AttributeSelector(name, operator) => {
                    let (test, value) = match operator {
                        AttributeOperator::Exists => (Test::Exists, ""),
                        AttributeOperator::Matches(value) => (Test::Equals, value),
                        AttributeOperator::Contains(value) => (Test::HasWord, value),
                        AttributeOperator::StartsWith(value) => (Test::HasPrefix, value),
                    };
                    (attribute(name, test, value), Some(1))
                }
                SelectorToken::PseudoClass("first-child") => (Part::FirstChild, Some(1)),
                SelectorToken::PseudoClass("link") => {
                    (attribute("href", Test::Exists, ""), Some(1))
                }
                SelectorToken::PseudoClass(_) | SelectorToken::LangPseudoClass(_) => return None,
                SelectorToken::TypeSelector(name) => (Part::Name(name.to_lowercase()), Some(2)),
                SelectorToken::DescendantCombinator => (Part::Ancestor, None),
                SelectorToken::ChildCombinator => (Part::Parent, None),
                SelectorToken::AdjacentCombinator => (Part::Previous, None),
            };
            if let Some(rank) = rank {
                specificity[rank] = specificity[rank].saturating_add(1);
            }
            parts.push(part);
        }
        parts.reverse();
        Some(Self { parts, specificity })
    }

    /// The rarest thing that it asks of the element itself.
    pub(super) fn key(&self) -> Option<(Key, &str)> {
        let is_own = |part: &&Part| !matches!(part, Part::Ancestor | Part::Parent | Part::Previous);
        let own = self.parts.iter().take_while(is_own);
        let keys = own.filter_map(|part| match part {
            Part::Attribute(name, Test::Equals, id) if name == "id" => Some((Key::Id, &**id)),
            Part::Attribute(name, Test::HasWord, class) if name == "class" => {
                Some((Key::Class, &**class))
            }
            Part::Name(name) => Some((Key::Name, &**name)),
            _ => None,
        });
        keys.min_by_key(|&(key, _)| key as usize)
    }

    pub(super) fn matches(&self, nodes: &[Node], at: usize, out: &mut Composer) -> Result<bool> {
        matches(&self.parts, nodes, at, out)
    }
}

fn matches(parts: &[Part], nodes: &[Node], mut at: usize, out: &mut Composer) -> Result<bool> {
    for (index, part) in parts.iter().enumerate() {
        out.spend(STEP)?;
        let node = &nodes[at];
        let next = match part {
            Part::Name(name) => (node.tag.name == *name).then_some(at),
            Part::Attribute(name, test, wanted) => {
                let value = node.tag.get(name);
                out.spend(value.map_or(0, str::len) / 4)?;
                value.filter(|value| test.passes(value, wanted)).map(|_| at)
            }
            Part::FirstChild => node.previous.is_none().then_some(at),
            Part::Parent => node.parent,
            Part::Previous => node.previous,
            Part::Ancestor => {
                for ancestor in std::iter::successors(node.parent, |&at| nodes[at].parent) {
                    if matches(&parts[index + 1..], nodes, ancestor, out)? {
                        return Ok(true);
                    }
                }
                None
            }
        };
        match next {
            Some(next) => at = next,
            None => return Ok(false),
        }
    }
    Ok(true)
}

impl Test {
    fn passes(self, value: &str, wanted: &str) -> bool {
        match self {
            Self::Exists => true,
            Self::Equals => value == wanted,
            Self::HasWord => value.split_ascii_whitespace().any(|word| word == wanted),
            Self::HasPrefix => {
                let rest = value.strip_prefix(wanted);
                rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            }
        }
    }
}
