//! The style sheets of pages. Each file is read once.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use super::address::{absence, locate};
use crate::{
    Result,
    compose::Composer,
    files::{Sources, unicode_form},
    import::{
        html::{Sheet, Styles},
        salvage::salvage,
    },
    model::LossKind,
};

#[derive(Default)]
pub(super) struct Sheets(HashMap<String, Rc<Sheet>>);

impl Sheets {
    /// The sheets of the page at `path`, each after those that it imports.
    pub(super) fn of_page(
        &mut self,
        path: &str,
        styles: Vec<Styles>,
        sources: &mut Sources<'_>,
        out: &mut Composer,
    ) -> Result<Vec<Rc<Sheet>>> {
        // From last to first, since only the last mention of a sheet counts.
        let mut waiting: Vec<(Rc<str>, Styles)> = Vec::new();
        let (mut sheets, mut seen, page) = (Vec::new(), HashSet::new(), Rc::from(path));
        waiting.extend(styles.into_iter().map(|styles| (Rc::clone(&page), styles)));
        while let Some((base, styles)) = waiting.pop() {
            /// Looking for a file is slow.
            const SEARCH: usize = 4096;
            out.spend(SEARCH)?;
            let (base, sheet) = match styles {
                Styles::Written(css) => (base, Rc::new(Sheet::parse(&css, out)?)),
                Styles::Linked(href) => match locate(&base, &href, sources) {
                    Some(file) if seen.insert(file.clone()) => {
                        let sheet = self.read(&file, sources, out)?;
                        (file.into(), sheet)
                    }
                    Some(_) => continue,
                    None => {
                        let example = format_args!("the style sheet {href:?} {}", absence(&href));
                        out.lose(LossKind::Formatting, example);
                        continue;
                    }
                },
            };
            let imports = sheet.imports.iter().cloned().map(Styles::Linked);
            waiting.extend(imports.map(|styles| (Rc::clone(&base), styles)));
            sheets.push(sheet);
        }
        sheets.reverse();
        Ok(sheets)
    }

    fn read(
        &mut self,
        path: &str,
        sources: &mut Sources<'_>,
        out: &mut Composer,
    ) -> Result<Rc<Sheet>> {
        if let Some(known) = self.0.get(path) {
            return Ok(Rc::clone(known));
        }
        let bytes = salvage(sources.bytes(path), LossKind::Formatting, out)?.unwrap_or_default();
        out.spend_source(&bytes)?;
        let encoding = unicode_form(&bytes).unwrap_or(encoding_rs::WINDOWS_1252);
        let sheet = Rc::new(Sheet::parse(&encoding.decode(&bytes).0, out)?);
        self.0.insert(path.to_owned(), Rc::clone(&sheet));
        Ok(sheet)
    }
}
