use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use super::{TextStyle, loader::Loader};
use crate::{
    Fault, Kind, Result,
    records::{Style, StyleRun},
};

/// The style of every byte of the text.
#[derive(Clone, Debug)]
pub(super) struct Runs {
    /// Never empty.
    styles: Vec<Style>,
    /// Never empty. Offsets ascend from 0, and every style exists.
    runs: Vec<StyleRun>,
}

impl Runs {
    pub(super) fn load(loader: &mut Loader<'_>) -> Result<Self> {
        let mut styles: Vec<Style> = loader.all(Kind::STYLES)?;
        let mut runs = alloc::vec![StyleRun::default()];
        for kind in [Kind::STYLE_RUNS, Kind::LONG_STYLE_RUNS] {
            for mut run in loader.all::<StyleRun>(kind)? {
                if run.style as usize >= styles.len() {
                    loader.report.error(kind, Fault::MissingStyle(run.style));
                    run.style = 0;
                }
                if loader.within_text(kind, run.offset).is_some() {
                    loader.keep(&mut runs, run)?;
                }
            }
        }
        if styles.is_empty() {
            styles.push(Style::plain(loader.book.device().body_size()));
        }
        // Of several runs at one offset, the last is the one in force.
        runs.reverse();
        runs.sort_by_key(|run| run.offset);
        runs.dedup_by_key(|run| run.offset);
        Ok(Self { styles, runs })
    }

    pub(super) fn at(&self, offset: usize) -> &Style {
        &self.styles[self.runs[self.index_at(offset)].style as usize]
    }

    pub(super) fn look(&self, style: &Style) -> TextStyle {
        TextStyle::from_record(style, &self.styles[0])
    }

    /// The parts of `range` that each have one style.
    pub(super) fn within(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, &Style)> {
        (self.index_at(range.start)..self.runs.len()).map_while(move |index| {
            let run = &self.runs[index];
            let start = range.start.max(run.offset as usize);
            let next = self.runs.get(index + 1);
            let end = next.map_or(range.end, |next| range.end.min(next.offset as usize));
            (start < end).then(|| (start..end, &self.styles[run.style as usize]))
        })
    }

    /// A style with the typeface and size that most of the text has.
    ///
    /// A style sheet can set every paragraph apart from the first style, so that is no guide.
    pub(super) fn prevailing(&self, text_len: usize) -> &Style {
        let mut shares = BTreeMap::new();
        for (range, style) in self.within(0..text_len) {
            let key = (style.typeface.0, style.step());
            shares.entry(key).or_insert((0, style)).0 += range.len();
        }
        let body = &self.styles[0];
        // In a very short book the headings can outweigh the body, but not by this much.
        let enough = |&(len, _): &(usize, _)| len > 1000;
        let most = shares.into_values().max_by_key(|&(len, _)| len);
        most.filter(enough).map_or(body, |(_, style)| style)
    }

    fn index_at(&self, offset: usize) -> usize {
        self.runs
            .partition_point(|run| run.offset as usize <= offset)
            - 1
    }
}
