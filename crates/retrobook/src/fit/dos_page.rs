//! The code page of an AMB book. Its reader draws bytes in the page of the DOS screen.

use amb::CodePage;

use super::characters::{Census, Repertoire};
use crate::{
    Error, Result, WriteOptions,
    model::{LossKind, Losses},
};

impl Repertoire for CodePage {
    fn name(&self) -> &str {
        CodePage::name(self).unwrap_or("the code page of the map")
    }

    fn holds(&self, character: char) -> bool {
        self.contains(character)
    }
}

/// The page that the options name.
pub(crate) fn given(options: &WriteOptions) -> Result<Option<CodePage>> {
    let usable = |label: &String| {
        CodePage::for_label(label)
            .ok_or_else(|| Error::BadOption(format!("AMB cannot be written in {label}")))
    };
    options.code_page.as_ref().map(usable).transpose()
}

/// The DOS page that lacks the fewest letters, and then the fewest symbols.
pub(crate) fn fullest(census: &Census) -> CodePage {
    // Only the Greek page has typographic quotes, which are no reason to take it.
    let is_symbol = |c: char| !c.is_alphabetic() && !matches!(c, '\u{2000}'..='\u{206F}');
    let cost = |page: &CodePage| {
        let symbols = census.count(|c| is_symbol(c) && !page.contains(c));
        (census.lacking(page), symbols)
    };
    CodePage::dos_pages().min_by_key(cost).unwrap_or_default()
}

/// CP437, which every PC has built in, unless another DOS page holds more of the letters.
pub(crate) fn choose(census: &Census) -> Result<CodePage> {
    let (usual, fullest) = (CodePage::default(), fullest(census));
    let is_needed = census.lacking(&fullest) < census.lacking(&usual);
    let page = if is_needed { fullest } else { usual };
    match census.check(&page) {
        Ok(()) => Ok(page),
        Err(_) => Err(Error::Refused(
            "the book is in a script that no DOS code page holds, so most of its letters would be lost"
                .into(),
        )),
    }
}

/// Says so if `page` is not the one that a PC starts with.
pub(crate) fn report(page: &CodePage, losses: &mut Losses) {
    if *page != CodePage::default() {
        let example = format_args!(
            "{}, which DOS shows only once that page is loaded (the option `code_page` names another)",
            Repertoire::name(page)
        );
        losses.add(LossKind::CodePage, example);
    }
}

/// The Windows page for a script that DOS lacks, such as Arabic or Thai.
pub(crate) fn beyond_dos(census: &Census) -> Option<CodePage> {
    choose(census).err()?;
    let pages = (1250..=1258).chain([874]);
    pages
        .filter_map(|number| CodePage::for_label(&number.to_string()))
        .find(|page| census.check(page).is_ok())
}
