//! The one reader of HTML, for Rocket and Mobipocket books, EPUB, web pages and Markdown.
//!
//! The tokenizer is HTML5's. The tree is built by a few of its rules, enough to close what pages
//! leave open and to ignore what they close without opening.

mod css;
mod dialect;
mod element;
mod flow;
mod head;
mod look;
mod meaning;
mod page;
mod presentation;
mod stack;
mod token;

use std::rc::Rc;

pub(super) use self::{
    css::Sheet,
    dialect::Dialect,
    head::{Head, Styles},
    token::{Syntax, Tag, Token},
};
use self::{
    element::Element,
    page::{Era, Page},
    token::{offsets_of, tokens},
};
use crate::{Result, compose::Composer, model::one_line};

/// Reads a page of an old format.
pub(super) fn import(html: &str, dialect: &mut dyn Dialect, out: &mut Composer) -> Result<()> {
    let mut sheets = Vec::new();
    if offsets_of(html, "style").next().is_some() {
        for styles in Head::of(html, Syntax::Html).styles {
            if let Styles::Written(css) = styles {
                sheets.push(Rc::new(Sheet::parse(&css, out)?));
            }
        }
    }
    Page::new(Era::Device, &sheets, dialect, out).read(html)?;
    Ok(())
}

/// Reads a page that was made for a browser, and gives the number of notes taken out of it.
pub(super) fn import_styled(
    html: &str,
    syntax: Syntax,
    sheets: &[Rc<Sheet>],
    dialect: &mut dyn Dialect,
    out: &mut Composer,
) -> Result<usize> {
    Page::new(Era::Web(syntax), sheets, dialect, out).read(html)
}

pub(super) fn start_tags(html: &str) -> impl Iterator<Item = Tag> {
    tokens(html, Syntax::Html).filter_map(|(token, _)| match token {
        Token::Start(tag) => Some(tag),
        _ => None,
    })
}

/// The tokens of an XML file, however ill-formed.
pub(super) fn xml_tokens(xml: &str) -> impl Iterator<Item = Token> {
    tokens(xml, Syntax::Xml).map(|(token, _)| token)
}

/// The words of a piece of HTML, on one line.
pub(crate) fn excerpt(html: &str) -> String {
    let mut text = String::new();
    for (token, _) in tokens(html, Syntax::Html) {
        match token {
            Token::Text(words) => text += &words,
            Token::Start(Tag { name, .. }) | Token::End(name) => {
                text.extend((!Element::named(&name).is_inline()).then_some(' '));
            }
        }
    }
    one_line(&text)
}
