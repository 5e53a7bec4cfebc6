use alloc::{
    collections::{BTreeMap, VecDeque},
    vec::Vec,
};

use super::{
    Color, Length, Placement, Rule, Stored, Tag,
    frames::{self, Action, Mark},
    links::Links,
    loader::Loader,
    runs::Runs,
};
use crate::{
    Book, Fault, Kind, Place, Result,
    records::{self, Background, Extent, Hyphen, ImagePosition, ImageRun},
    report::Report,
    text::code,
};

/// All that the records say about a text, checked against it and in its order.
#[derive(Clone, Debug)]
pub(crate) struct Markup {
    pub(super) runs: Runs,
    pub(super) links: Links,
    pub(super) marks: VecDeque<Mark>,
    pub(super) hyphens: VecDeque<Hyphen>,
    /// `None` where the image is missing.
    pub(super) images: BTreeMap<usize, Option<Placement>>,
    pub(super) rules: BTreeMap<usize, Rule>,
    pub(super) background: Option<Color>,
}

impl Markup {
    /// Fails only when a limit is passed.
    pub(crate) fn load(book: &Book<'_>, text: &[u8], report: &mut Report) -> Result<Self> {
        let mut budget = book.limits.budget();
        budget.spend(text.len())?;
        let loader = &mut Loader {
            book,
            text,
            report,
            budget,
        };
        let runs = Runs::load(loader)?;
        let markup = Self {
            links: Links::load(loader)?,
            marks: frames::load(loader, &runs)?,
            hyphens: hyphens(loader)?,
            images: images(loader)?,
            rules: rules(loader)?,
            background: background(loader)?,
            runs,
        };
        markup.report_codes_without_records(text, report);
        Ok(markup)
    }

    fn report_codes_without_records(&self, text: &[u8], report: &mut Report) {
        let opens_table = |offset: usize| {
            let first = self.marks.partition_point(|mark| mark.0 < offset);
            self.marks
                .range(first..)
                .take_while(|mark| mark.0 == offset)
                .any(|mark| matches!(mark.1, Action::Open(Tag::Table(_) | Tag::List { .. })))
        };
        for (offset, &byte) in text.iter().enumerate() {
            match byte {
                code::IMAGE | code::FLOATING_IMAGE if !self.images.contains_key(&offset) => {
                    report.error(Place::Text, Fault::NoRecord(offset));
                }
                code::RULE if !self.rules.contains_key(&offset) => {
                    report.warning(Place::Text, Fault::NoRecord(offset));
                }
                code::TABLE if !opens_table(offset + 1) => {
                    report.warning(Place::Text, Fault::NoRecord(offset));
                }
                _ => {}
            }
        }
    }
}

/// Gives `offset` if the text has the right control code there.
fn code_at(
    loader: &mut Loader<'_>,
    kind: Kind,
    offset: u32,
    is_right: fn(u8) -> bool,
) -> Option<usize> {
    let at = loader.within_text(kind, offset)?;
    if !loader.text.get(at).is_some_and(|&byte| is_right(byte)) {
        loader.report.error(kind, Fault::NoControlCode(offset));
        return None;
    }
    Some(at)
}

fn hyphens(loader: &mut Loader<'_>) -> Result<VecDeque<Hyphen>> {
    let mut hyphens: Vec<Hyphen> = loader.all(Kind::HYPHENS)?;
    hyphens.retain(|hyphen| loader.within_text(Kind::HYPHENS, hyphen.offset).is_some());
    hyphens.sort_by_key(|hyphen| hyphen.offset);
    Ok(hyphens.into())
}

fn images(loader: &mut Loader<'_>) -> Result<BTreeMap<usize, Option<Placement>>> {
    let mut runs: Vec<ImageRun> = loader.all(Kind::IMAGE_RUNS)?;
    // The pagination says the same, so a book without `ImRn` still has its images.
    for kind in [Kind::SMALL_IMAGES, Kind::LARGE_IMAGES] {
        if runs.is_empty() {
            runs.extend(loader.all(kind)?.iter().map(|at: &ImagePosition| ImageRun {
                width: at.width.try_into().unwrap_or(u16::MAX),
                height: at.height.try_into().unwrap_or(u16::MAX),
                alignment: at.alignment,
                offset: at.offset,
                kind: at.kind,
                id: at.id as u16,
                ..ImageRun::default()
            }));
        }
    }
    let mut images = BTreeMap::new();
    for run in runs {
        let Some(offset) = code_at(loader, Kind::IMAGE_RUNS, run.offset, code::is_image) else {
            continue;
        };
        let id = run.kind.id(run.id);
        let placement = loader.book.best_image(id).map(|image| Placement {
            image,
            width: run.width,
            height: run.height,
            align: Stored::from_stored(run.alignment),
        });
        if placement.is_none() {
            loader.report.error(id, Fault::Missing);
        }
        images.insert(offset, placement);
    }
    Ok(images)
}

fn rules(loader: &mut Loader<'_>) -> Result<BTreeMap<usize, Rule>> {
    let mut rules = BTreeMap::new();
    for record in loader.all::<records::Rule>(Kind::RULES)? {
        let thickness = u16::try_from(record.thickness).ok();
        let rule = Rule {
            thickness: thickness.filter(|&pixels| pixels > 1),
            width: Length::from_extent(record.width).filter(|_| record.width != Extent::FULL),
            align: match record.alignment {
                records::Alignment::JUSTIFY => None,
                alignment => Stored::from_stored(alignment),
            },
        };
        let offset = code_at(loader, Kind::RULES, record.offset, |byte| {
            byte == code::RULE
        });
        rules.extend(offset.map(|offset| (offset, rule)));
    }
    Ok(rules)
}

fn background(loader: &mut Loader<'_>) -> Result<Option<Color>> {
    let records: Vec<Background> = loader.all(Kind::BACKGROUND)?;
    let color = records.first().map(|record| record.color);
    Ok(color
        .filter(|&color| color != Background::UNSET)
        .map(|color| Color(color.map(|channel| (channel >> 8) as u8))))
}
