//! How each HTML element takes part in the structure of a page.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element {
    /// A style that lasts to its end tag even across paragraphs, as in a browser.
    Formatting,
    /// A style that ends with its block.
    Phrase,
    /// One that HTML does not have, or gives no look.
    Other,
    /// One with no content and no end tag.
    Void,
    /// One whose content is never shown, and closes nothing around it.
    Unshown,
    /// `<html>` or `<body>`, which nothing ends.
    Root,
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
    RowGroup,
    Row,
    Cell,
}

impl Element {
    pub(super) fn named(name: &str) -> Self {
        match name {
            "a" | "b" | "big" | "code" | "em" | "font" | "i" | "s" | "small" | "strike"
            | "strong" | "tt" | "u" => Self::Formatting,
            "cite" | "del" | "dfn" | "ins" | "kbd" | "math" | "q" | "rp" | "rt" | "ruby"
            | "samp" | "span" | "sub" | "sup" | "svg" | "var" => Self::Phrase,
            "area" | "base" | "basefont" | "bgsound" | "br" | "col" | "embed" | "frame" | "hr"
            | "image" | "img" | "input" | "link" | "meta" | "param" | "source" | "track"
            | "wbr" => Self::Void,
            "dc-metadata" | "desc" | "head" | "iframe" | "metadata" | "script" | "select"
            | "style" | "template" | "title" | "x-metadata" => Self::Unshown,
            "html" | "body" => Self::Root,
            "p" | "dt" | "caption" | "legend" | "summary" => Self::Paragraph,
            "address" | "article" | "aside" | "center" | "details" | "div" | "dl" | "fieldset"
            | "figcaption" | "figure" | "footer" | "form" | "header" | "hgroup" | "listing"
            | "main" | "nav" | "plaintext" | "pre" | "section" | "xmp" => Self::Division,
            "blockquote" => Self::Quote,
            "dd" => Self::Definition,
            "ul" | "ol" | "dir" | "menu" => Self::List,
            "li" => Self::Item,
            "table" => Self::Table,
            "thead" | "tbody" | "tfoot" => Self::RowGroup,
            "tr" => Self::Row,
            "td" | "th" => Self::Cell,
            _ if heading_level(name).is_some() => Self::Division,
            _ => Self::Other,
        }
    }

    /// Whether it is known to lie within a line of text.
    pub(super) fn is_inline(self) -> bool {
        matches!(self, Self::Formatting | Self::Phrase)
    }

    pub(super) fn is_block(self) -> bool {
        !self.is_inline() && !matches!(self, Self::Other | Self::Void | Self::Unshown | Self::Root)
    }

    /// Whether the document model nests its content.
    pub(super) fn is_container(self) -> bool {
        matches!(
            self,
            Self::Quote | Self::Definition | Self::List | Self::Table
        )
    }
}

pub(super) fn heading_level(name: &str) -> Option<u8> {
    match name.as_bytes() {
        [b'h', digit @ b'1'..=b'6'] => Some(digit - b'0'),
        _ => None,
    }
}
