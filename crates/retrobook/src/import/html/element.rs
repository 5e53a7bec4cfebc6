//! How each HTML element takes part in the structure of a page.

use super::presentation::heading_level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element {
    /// A style that lasts to its end tag even across paragraphs, as in a browser.
    Formatting,
    /// A style that ends with its block.
    Phrase,
    /// A block that the next block ends.
    Paragraph,
    /// A block that only sets the layout of those inside.
    Division,
    Quote,
    /// A definition, which is indented as a quotation is.
    Definition,
    List,
    Item,
    Table,
    Row,
    Cell,
}

impl Element {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "a" | "b" | "big" | "code" | "em" | "font" | "i" | "s" | "small" | "strike"
            | "strong" | "tt" | "u" => Self::Formatting,
            "cite" | "del" | "dfn" | "ins" | "kbd" | "samp" | "span" | "sub" | "sup" | "var" => {
                Self::Phrase
            }
            "p" | "dt" | "caption" | "figcaption" => Self::Paragraph,
            "address" | "article" | "aside" | "center" | "div" | "dl" | "figure" | "footer"
            | "header" | "listing" | "nav" | "plaintext" | "pre" | "section" | "xmp" => {
                Self::Division
            }
            "blockquote" => Self::Quote,
            "dd" => Self::Definition,
            "ul" | "ol" | "dir" | "menu" => Self::List,
            "li" => Self::Item,
            "table" => Self::Table,
            "tr" => Self::Row,
            "td" | "th" => Self::Cell,
            _ => return heading_level(name).map(|_| Self::Division),
        })
    }

    pub(super) fn is_inline(self) -> bool {
        matches!(self, Self::Formatting | Self::Phrase)
    }

    /// Whether the document model nests its content.
    pub(super) fn is_container(self) -> bool {
        matches!(
            self,
            Self::Quote | Self::Definition | Self::List | Self::Table
        )
    }
}
