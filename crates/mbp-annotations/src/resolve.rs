//! From records to annotations: every pointer is followed by id.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use bytes_util::Budget;

use crate::{
    Annotation, Drawing, Error, Fault, Field, Kind, Limits, Record, Result, Tag, Warning,
    bkmk::{Bkmk, Slot},
    block::{self, Block},
    bpar::Bpar,
    drawing::{Unreadable, is_drawing},
    state::is_state,
};

/// What the records say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Contents {
    pub(crate) bpar: Option<Bpar>,
    /// In reading order.
    pub(crate) annotations: Vec<Annotation>,
    /// For each annotation, the index of its `BKMK` record and that record's fields.
    pub(crate) marks: Vec<(usize, Bkmk)>,
    pub(crate) metadata: BTreeMap<Field, String>,
    pub(crate) warnings: Vec<Warning>,
}

/// The index of each record that a pointer may name, by id. `None` where several claim the id.
pub(crate) fn index_by_id(records: &[Record<'_>]) -> BTreeMap<u32, Option<usize>> {
    let mut by_id = BTreeMap::new();
    for (index, record) in records.iter().enumerate() {
        if Tag::of(&record.data).is_some_and(|tag| tag.is_known() && tag != Tag::DATA) {
            continue;
        }
        let entry = by_id.entry(record.id);
        entry.and_modify(|seen| *seen = None).or_insert(Some(index));
    }
    by_id
}

/// How many pointers name each id.
pub(crate) fn count_pointers(records: &[Record<'_>]) -> BTreeMap<u32, usize> {
    let state = Bpar::of(records).and_then(|bpar| bpar.state);
    let marks = records.iter().filter_map(|record| Bkmk::of(&record.data));
    let mut counts = BTreeMap::new();
    for id in marks.flat_map(Bkmk::pointers).chain(state) {
        *counts.entry(id).or_default() += 1;
    }
    counts
}

impl Contents {
    pub(crate) fn read(records: &[Record<'_>], limits: Limits) -> Result<Self> {
        // Any number of annotations can share one record, so each use is paid for, in advance.
        let mut budget = limits.budget();
        let pointers = count_pointers(records);
        for Record { id, data, .. } in records {
            budget.spend(data.len().saturating_mul(*pointers.get(id).unwrap_or(&1)))?;
        }
        let mut resolver = Resolver {
            records,
            by_id: index_by_id(records),
            budget,
            contents: Self::default(),
            found: Vec::new(),
        };
        resolver.bpar();
        for index in 0..records.len() {
            resolver.record(index)?;
        }

        let (mut contents, mut found) = (resolver.contents, resolver.found);
        if contents.bpar.is_none() && found.is_empty() && contents.metadata.is_empty() {
            return Err(Error::NoBpar);
        }
        found.sort_by_key(|(annotation, _)| annotation.start);
        (contents.annotations, contents.marks) = found.into_iter().unzip();
        Ok(contents)
    }
}

struct Resolver<'r> {
    records: &'r [Record<'r>],
    by_id: BTreeMap<u32, Option<usize>>,
    budget: Budget,
    contents: Contents,
    found: Vec<(Annotation, (usize, Bkmk))>,
}

impl<'r> Resolver<'r> {
    fn damaged(&mut self, record: usize, fault: Fault) {
        let warning = Warning::Damaged { record, fault };
        self.contents.warnings.push(warning);
    }

    fn irregular(&mut self, record: usize, fault: Fault) {
        let warning = Warning::Irregular { record, fault };
        self.contents.warnings.push(warning);
    }

    fn bpar(&mut self) {
        self.contents.bpar = Bpar::of(self.records);
        match (self.contents.bpar, self.records) {
            (None, _) => self.damaged(0, Fault::NoBpar),
            (Some(_), [only]) => {
                if let Some(fault) = Bpar::cut(&only.data) {
                    self.irregular(0, fault);
                }
            }
            (Some(bpar), _) => self.state(0, bpar.state),
        }
    }

    fn record(&mut self, index: usize) -> Result<()> {
        let Record { id, data, .. } = &self.records[index];
        // Only a state is ever bare, so any other empty record at the end is the mark of a cut.
        let may_be_bare = index + 1 < self.records.len() || self.is_named_as_state(*id);
        if (may_be_bare && block::is_bare(data)) || (index == 0 && self.contents.bpar.is_some()) {
            return Ok(());
        }
        match Block::read(data) {
            // The first record has been reported as a damaged BPAR.
            Err(_) if index == 0 => {}
            Err(fault) => self.damaged(index, fault),
            Ok(block) if block.tag == Tag::DATA => {}
            Ok(block) if block.tag == Tag::BKMK => match Bkmk::read(block) {
                Ok(mark) => self.annotation(index, mark)?,
                Err(fault) => self.damaged(index, fault),
            },
            Ok(block) => match block.tag.field() {
                Some(field) => {
                    let text = self.decode(index, block);
                    self.contents.metadata.entry(field).or_insert(text);
                }
                None => self.irregular(index, Fault::UnknownTag(block.tag)),
            },
        }
        Ok(())
    }

    fn annotation(&mut self, index: usize, mark: Bkmk) -> Result<()> {
        let mark = self.in_usual_order(mark);
        let Some(mut annotation) = mark.annotation() else {
            self.damaged(index, Fault::Incomplete);
            return Ok(());
        };
        annotation.quote = self.text(index, mark.pointer(Slot::Quote));
        annotation.note = self.text(index, mark.pointer(Slot::Note));
        self.state(index, mark.pointer(Slot::State));
        let start = annotation.start;
        match (&mut annotation.kind, annotation.end) {
            (Kind::Drawing(blank), _) => match self.drawing(index, mark.pointer(Slot::Drawing))? {
                Some(drawing) => *blank = drawing,
                None => return Ok(()),
            },
            (Kind::Highlight | Kind::Note | Kind::Correction, Some(end)) if end < start => {
                self.irregular(index, Fault::Backwards { start, end });
            }
            _ => {}
        }
        self.found.push((annotation, (index, mark)));
        Ok(())
    }

    /// The description of the format does not say which pointer of a drawing names what. They may
    /// also come in the order of the records: the drawing, the quote, the state.
    fn in_usual_order(&self, mut mark: Bkmk) -> Bkmk {
        let target = |mark: Bkmk, slot| {
            let index = (*self.by_id.get(&mark.pointer(slot)?)?)?;
            Some(&*self.records[index].data)
        };
        if matches!(mark.kind(), Kind::Drawing(_))
            && target(mark, Slot::Quote).is_some_and(is_drawing)
        {
            mark.swap_pointers(Slot::Quote, Slot::Drawing);
            if target(mark, Slot::Quote).is_some_and(is_state) {
                mark.swap_pointers(Slot::Quote, Slot::State);
            }
        }
        mark
    }

    /// Whether the last-read position or an annotation has its state in the record `id`.
    fn is_named_as_state(&self, id: u32) -> bool {
        let marks = self.records.iter().filter_map(|mark| Bkmk::of(&mark.data));
        let mut states = marks.map(|mark| mark.pointer(Slot::State));
        self.contents
            .bpar
            .is_some_and(|bpar| bpar.state == Some(id))
            || states.any(|state| state == Some(id))
    }

    /// The `DATA` record that record `from` names by `id`.
    fn follow(&mut self, from: usize, id: u32) -> Option<(usize, Block<'r>)> {
        let target = self.by_id.get(&id).copied().flatten().and_then(|index| {
            let block = match &*self.records[index].data {
                [] => Block::EMPTY,
                data => Block::read(data).ok()?,
            };
            (block.tag == Tag::DATA).then_some((index, block))
        });
        if target.is_none() {
            self.damaged(from, Fault::BadPointer(id));
        }
        target
    }

    fn state(&mut self, from: usize, id: Option<u32>) {
        if let Some(id) = id.filter(|id| !self.by_id.contains_key(id)) {
            self.irregular(from, Fault::BadPointer(id));
        }
    }

    fn text(&mut self, from: usize, id: Option<u32>) -> Option<String> {
        let (index, block) = self.follow(from, id?)?;
        Some(self.decode(index, block)).filter(|text| !text.is_empty())
    }

    fn decode(&mut self, index: usize, block: Block<'_>) -> String {
        let (text, fault) = block.text();
        if let Some(fault) = fault {
            self.damaged(index, fault);
        }
        text
    }

    fn drawing(&mut self, from: usize, id: Option<u32>) -> Result<Option<Drawing>> {
        if id.is_none() {
            self.damaged(from, Fault::Incomplete);
        }
        let Some((index, block)) = id.and_then(|id| self.follow(from, id)) else {
            return Ok(None);
        };
        match Drawing::read(block.body, &mut self.budget) {
            Ok(drawing) => return Ok(Some(drawing)),
            Err(Unreadable::Limit(exceeded)) => return Err(exceeded.into()),
            Err(Unreadable::Damaged) => self.damaged(index, Fault::BadDrawing),
        }
        Ok(None)
    }
}
