use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use bytes_util::{text, until_nul};

use super::{Target, loader::Loader};
use crate::{
    Fault, Kind, Result,
    records::{Link, LinkKind},
    text::code,
};

/// A resource that is longer than this is taken for damage, not for an address.
pub(crate) const MAX_ADDRESS_LEN: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Links {
    /// In ascending order, and without overlaps.
    pub(super) spans: VecDeque<(Range<usize>, Target)>,
    /// In ascending order, each once.
    pub(super) anchors: VecDeque<u32>,
    pub(super) contents: Option<u32>,
}

impl Links {
    pub(super) fn load(loader: &mut Loader<'_>) -> Result<Self> {
        let mut spans = Vec::new();
        let mut anchors = Vec::new();
        let mut contents = None;
        for link in loader.all::<Link>(Kind::LINKS)? {
            let Some(target) = target(loader, &link)? else {
                continue;
            };
            if let Target::Anchor(anchor) = target {
                anchors.push(anchor);
                if link.start == Link::CONTENTS {
                    contents = Some(anchor);
                    continue;
                }
            }
            let Some(start) = loader.within_text(Kind::LINKS, link.start) else {
                continue;
            };
            let end = loader.within_text(Kind::LINKS, link.end);
            if let Some(end) = end.filter(|&end| start < end) {
                loader.keep(&mut spans, (start..end, target))?;
            }
        }
        spans.sort_by_key(|(range, _)| range.start);
        for later in 1..spans.len() {
            let start = spans[later].0.start;
            let earlier = &mut spans[later - 1].0;
            if start < earlier.end {
                loader.report.warning(Kind::LINKS, Fault::Overlap(start));
                earlier.end = start;
            }
        }
        for (range, target) in &spans {
            if let Target::Url(url) = target {
                // The address is given again in each paragraph of its link.
                let text = loader.text[range.clone()].iter();
                let repeats = text.filter(|&&byte| !code::is_character(byte)).count();
                loader.budget.spend(repeats.saturating_mul(url.len()))?;
            }
        }
        anchors.sort_unstable();
        anchors.dedup();
        Ok(Self {
            spans: spans.into(),
            anchors: anchors.into(),
            contents,
        })
    }
}

/// Gives `None` for a dead link.
fn target(loader: &mut Loader<'_>, link: &Link) -> Result<Option<Target>> {
    // The descriptions of the format disagree on which of two fields holds the id.
    let ids = [link.address_id as u16, link.unknown_3].map(|number| Kind::ADDRESSES.id(number));
    let address = ids.into_iter().find_map(|id| loader.book.resource(id));
    let is_external = match link.kind {
        LinkKind::INTERNAL => false,
        LinkKind::EXTERNAL => true,
        _ => address.is_some(),
    };
    if !is_external {
        if link.target as usize > loader.text.len() {
            loader
                .report
                .warning(Kind::LINKS, Fault::DeadLink(link.target));
            return Ok(None);
        }
        return Ok(Some(Target::Anchor(link.target)));
    }
    let Some(address) = address else {
        loader.report.warning(ids[0], Fault::Missing);
        return Ok(None);
    };
    let data = loader.data(address)?;
    let bytes = until_nul(&data);
    if !(1..=MAX_ADDRESS_LEN).contains(&bytes.len()) {
        let fault = Fault::Malformed("the address is empty or longer than 4096 bytes");
        loader.report.warning(address.id(), fault);
        return Ok(None);
    }
    let url = text::decode_utf8_or(bytes, loader.book.encoding());
    Ok(Some(Target::Url(url.into_owned())))
}
