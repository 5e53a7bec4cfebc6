//! Style sheets and their cascade.

mod declared;
mod selector;
mod syntax;
pub(super) mod value;

use std::{collections::HashMap, rc::Rc};

pub(super) use self::{
    declared::{Declared, Display, Spaces},
    selector::Node,
    syntax::is_for_screens,
};
use self::{
    selector::{Key, STEP, Selector},
    syntax::{imported, parts, until, without_comments},
};
use super::token::Tag;
use crate::{Result, compose::Composer};

#[derive(Default)]
pub(crate) struct Sheet {
    /// The addresses of the sheets that come before it.
    pub(crate) imports: Vec<String>,
    rules: Vec<Rule>,
    /// The places of the rules that need each id, class and name.
    keyed: [HashMap<String, Vec<usize>>; 3],
    unkeyed: Vec<usize>,
}

struct Rule {
    selector: Selector,
    important: bool,
    declared: Declared,
}

impl Sheet {
    pub(crate) fn parse(css: &str, out: &mut Composer) -> Result<Self> {
        out.spend_text(css.len())?;
        let (mut sheet, css) = (Self::default(), without_comments(css));
        let mut rest = &*css;
        while !rest.is_empty() {
            // A closing brace here ends an `@media` whose rules were taken.
            let (prelude, end, after) = until(rest, b"{};");
            let prelude = prelude.trim();
            rest = after;
            if let Some(address) = prelude.strip_prefix("@import").and_then(imported) {
                out.spend(size_of::<Rule>())?;
                sheet.imports.push(address.to_owned());
            }
            if end == Some(b'{') && !prelude.strip_prefix("@media").is_some_and(is_for_screens) {
                let (block, _, after) = until(rest, b"}");
                rest = after;
                if !prelude.starts_with('@') {
                    sheet.add(prelude, block, out)?;
                }
            }
        }
        Ok(sheet)
    }

    fn add(&mut self, selectors: &str, block: &str, out: &mut Composer) -> Result<()> {
        let both = Declared::parse(block);
        for text in parts(selectors, b',') {
            for (important, mut declared) in [false, true].into_iter().zip(both) {
                // Of generated content, only the marks of a `<q>` count.
                let before = text.strip_suffix(":before");
                if before.is_some() {
                    declared = Declared {
                        quotes: declared.quotes,
                        ..Declared::default()
                    };
                }
                let text = before.map_or(text, |text| text.trim_end_matches(':'));
                let selector = (declared != Declared::default()).then(|| Selector::parse(text));
                let Some(selector) = selector.flatten() else {
                    continue;
                };
                out.spend(4 * size_of::<Rule>() + 64 * text.len())?;
                let places = match selector.key() {
                    Some((key, name)) => self.keyed[key as usize].entry(name.into()).or_default(),
                    None => &mut self.unkeyed,
                };
                places.push(self.rules.len());
                self.rules.push(Rule {
                    selector,
                    important,
                    declared,
                });
            }
        }
        Ok(())
    }
}

/// What `sheets` say about the last of `nodes`, and the `style` of its tag, laid over `declared`.
pub(super) fn cascade(
    sheets: &[Rc<Sheet>],
    nodes: &[Node],
    tag: &Tag,
    declared: &mut Declared,
    out: &mut Composer,
) -> Result<()> {
    let mut found = Vec::new();
    for (order, sheet) in sheets.iter().enumerate() {
        let classes = tag.words("class").map(|class| (Key::Class, class));
        let id = tag.get("id").map(|id| (Key::Id, id));
        let keys = classes.chain(id).chain([(Key::Name, &*tag.name)]);
        let keyed = keys.map(|(key, name)| (name.len(), sheet.keyed[key as usize].get(name)));
        for (len, places) in keyed.chain([(0, Some(&sheet.unkeyed))]) {
            out.spend(STEP + len / 4)?;
            for &place in places.into_iter().flatten() {
                let rule = &sheet.rules[place];
                if rule.selector.matches(nodes, nodes.len() - 1, out)? {
                    out.spend(8 * STEP)?;
                    let rank = (rule.important, rule.selector.specificity, order, place);
                    found.push((rank, &rule.declared));
                }
            }
        }
    }
    let own = tag.get("style");
    let own = own.map(|style| Declared::parse(&without_comments(style)));
    for (important, declared) in [false, true].into_iter().zip(own.iter().flatten()) {
        found.push(((important, [u8::MAX; 3], usize::MAX, 0), declared));
    }
    found.sort_unstable_by_key(|&(rank, _)| rank);
    found.iter().for_each(|(_, rule)| declared.overrule(rule));
    Ok(())
}
