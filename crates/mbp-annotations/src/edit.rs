//! Changes to the records. They are made on a copy, so that a failed edit changes nothing.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    vec::Vec,
};
use core::ops::Range;

use bytes_util::palm::Database;

use crate::{
    Annotation, Error, Field, PalmError, Position, Record, Result, Tag,
    bkmk::{Bkmk, MAX_ID, Slot},
    block::{self, Block, NONE},
    bpar::Bpar,
    group, resolve, state, unlisted,
};

pub(crate) struct Edit<'a> {
    /// Its records keep their indexes until [`finish`](Self::finish).
    database: Database<'a>,
    bpar: Option<Bpar>,
    by_id: BTreeMap<u32, Option<usize>>,
    pointers: BTreeMap<u32, usize>,
    /// Ids in use, and ids that a broken pointer names, which would adopt a new record.
    taken: BTreeSet<u32>,
    next_id: u32,
    removed: BTreeSet<usize>,
    /// New records: before the `BKMK` records, among them, and after them.
    early: Vec<Record<'a>>,
    marks: Vec<Record<'a>>,
    late: Vec<Record<'a>>,
}

impl<'a> Edit<'a> {
    pub(crate) fn new(database: Database<'a>) -> Result<Self> {
        let pointers = resolve::count_pointers(&database.records);
        let ids = database.records.iter().map(|record| record.id);
        let ids = ids.filter(|&id| id != unlisted::ID);
        let after_highest = ids.clone().max().unwrap_or(0) + 1;
        let mut edit = Self {
            bpar: Bpar::of(&database.records),
            by_id: resolve::index_by_id(&database.records),
            taken: ids.chain(pointers.keys().copied()).collect(),
            pointers,
            next_id: after_highest.max(database.header.next_id),
            database,
            removed: BTreeSet::new(),
            early: Vec::new(),
            marks: Vec::new(),
            late: Vec::new(),
        };
        // An unlisted bookmark would be lost with the record that it lies in, so it is listed.
        for index in 0..edit.database.records.len() {
            if edit.database.records[index].id == unlisted::ID {
                edit.database.records[index].id = edit.fresh_id()?;
            }
        }
        Ok(edit)
    }

    fn fresh_id(&mut self) -> Result<u32> {
        let mut ids = (self.next_id..=MAX_ID).chain(1..=MAX_ID);
        let id = ids
            .find(|&id| self.taken.insert(id))
            .ok_or(PalmError::TooLarge)?;
        self.next_id = id + 1;
        self.database.header.next_id = self.database.header.next_id.max(self.next_id);
        Ok(id)
    }

    fn record(&mut self, data: Vec<u8>) -> Result<Record<'a>> {
        Ok(Record::new(self.fresh_id()?, data))
    }

    fn payload(&self, id: Option<u32>) -> Option<usize> {
        *self.by_id.get(&id?)?
    }

    /// The index of the record that `id` names, if nothing else points to it.
    fn owned(&self, id: Option<u32>) -> Option<usize> {
        self.payload(id.filter(|id| self.pointers.get(id) == Some(&1)))
    }

    fn state(&self, position: u32) -> Vec<u8> {
        state::write(self.bpar.and_then(|bpar| bpar.book_id), position)
    }

    pub(crate) fn add(&mut self, annotation: &Annotation) -> Result<()> {
        group::check(annotation)?;
        let mark = Bkmk::new(annotation);
        let mark = self.add_group(annotation, mark, self.state(mark.anchor))?;
        let record = self.record(mark.write())?;
        self.marks.push(record);
        Ok(())
    }

    fn add_group(
        &mut self,
        annotation: &Annotation,
        mut mark: Bkmk,
        state: Vec<u8>,
    ) -> Result<Bkmk> {
        mark.clear_pointers();
        let state = self.record(state)?;
        mark.set_pointer(Slot::State, state.id);
        self.early.push(state);
        for member in group::members(annotation) {
            let record = self.record(member.record)?;
            if let Some(slot) = member.slot {
                mark.set_pointer(slot, record.id);
            }
            if member.is_late {
                self.late.push(record);
            } else {
                self.early.push(record);
            }
        }
        Ok(mark)
    }

    pub(crate) fn remove(&mut self, (index, mark): (usize, Bkmk)) {
        self.removed.insert(index);
        self.remove_group(mark);
    }

    fn remove_group(&mut self, mark: Bkmk) {
        for id in mark.pointers() {
            self.removed.extend(self.owned(Some(id)));
        }
        let before_note = self
            .owned(mark.pointer(Slot::Note))
            .and_then(|at| at.checked_sub(1));
        self.removed.extend(before_note.filter(|&index| {
            let Record { id, data, .. } = &self.database.records[index];
            !self.pointers.contains_key(id) && Block::read(data) == Ok(Block::EMPTY)
        }));
    }

    pub(crate) fn replace(
        &mut self,
        (index, old_mark): (usize, Bkmk),
        old: &Annotation,
        new: &Annotation,
    ) -> Result<()> {
        group::check(new)?;
        let mut mark = old_mark.changed_to(new);
        let new_state = (mark.anchor != old_mark.anchor).then(|| self.state(mark.anchor));

        if let Some(changes) = self.changes_in_place(mark, old, new, new_state.clone()) {
            for (index, data) in changes {
                self.database.records[index].data = data.into();
            }
        } else {
            // A reader's own state record says more than one of ours, so it is kept while it fits.
            let old_state = self.payload(mark.pointer(Slot::State));
            let state = new_state
                .or_else(|| Some(self.database.records[old_state?].data.to_vec()))
                .unwrap_or_else(|| self.state(mark.anchor));
            self.remove_group(old_mark);
            mark = self.add_group(new, mark, state)?;
        }

        let record = &mut self.database.records[index];
        record.data = mark.write_over(&record.data).into();
        if new.start != old.start {
            self.marks.push(record.clone());
            self.removed.insert(index);
        }
        Ok(())
    }

    /// The records to overwrite, if the annotation needs no others and shares none of them.
    fn changes_in_place(
        &self,
        mark: Bkmk,
        old: &Annotation,
        new: &Annotation,
        new_state: Option<Vec<u8>>,
    ) -> Option<Vec<(usize, Vec<u8>)>> {
        let (old, new) = (group::members(old), group::members(new));
        let shape = |member: &group::Member| (member.slot, member.is_late);
        if !old.iter().map(shape).eq(new.iter().map(shape)) {
            return None;
        }
        new.into_iter()
            .zip(old)
            .filter(|(new, old)| new.record != old.record)
            .map(|(new, _)| (new.slot, new.record))
            .chain(new_state.map(|state| (Some(Slot::State), state)))
            .map(|(slot, data)| Some((self.owned(mark.pointer(slot?))?, data)))
            .collect()
    }

    pub(crate) fn set_last_read(&mut self, last_read: Option<Position>) -> Result<()> {
        let mut bpar = self.bpar.ok_or(Error::NoBpar)?;
        if last_read == bpar.last_read {
            return Ok(());
        }
        // The old state record describes the old position, and a reader would resume there.
        match (last_read, self.owned(bpar.state)) {
            (Some(Position(NONE)), _) => return Err(Error::ReservedValue),
            (Some(Position(at)), Some(index)) => {
                self.database.records[index].data = self.state(at).into();
            }
            (Some(Position(at)), None) => {
                let state = self.record(self.state(at))?;
                bpar.state = Some(state.id);
                self.early.push(state);
            }
            (None, index) => {
                bpar.state = None;
                self.removed.extend(index);
            }
        }
        bpar.last_read = last_read;
        let record = &mut self.database.records[0];
        record.data = bpar.write_over(&record.data).into();
        self.bpar = Some(bpar);
        Ok(())
    }

    pub(crate) fn set_metadata(&mut self, field: Field, text: Option<&str>) -> Result<()> {
        let tag = Tag::for_field(field);
        let mut data = text.map(|text| block::write_text(tag, text));
        for (index, record) in self.database.records.iter_mut().enumerate() {
            if Tag::of(&record.data) == Some(tag) {
                match data.take() {
                    Some(data) => record.data = data.into(),
                    None => _ = self.removed.insert(index),
                }
            }
        }
        if let Some(data) = data {
            // calibre stops reading at a metadata record, so nothing that it wants may follow one.
            let record = self.record(data)?;
            self.late.push(record);
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Database<'a>> {
        let run = run_of_marks(&self.database.records);
        let (mut records, mut marks, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for (index, record) in self.database.records.into_iter().enumerate() {
            match index {
                _ if self.removed.contains(&index) => {}
                _ if index < run.start => records.push(record),
                _ if index < run.end => marks.push(record),
                _ => rest.push(record),
            }
        }
        if !self.marks.is_empty() {
            marks.append(&mut self.marks);
            marks.sort_by_cached_key(|record| Bkmk::of(&record.data).map(Bkmk::start));
        }
        records.extend([self.early, marks, rest, self.late].into_iter().flatten());

        let size: u64 = records.iter().map(|record| record.data.len() as u64).sum();
        if records.len() > usize::from(u16::MAX) || size > u64::from(u32::MAX) {
            return Err(PalmError::TooLarge.into());
        }
        self.database.records = records;
        Ok(self.database)
    }
}

/// Where the `BKMK` records lie. If there are none, they belong before the metadata.
fn run_of_marks(records: &[Record<'_>]) -> Range<usize> {
    let is_mark = |record: &Record<'_>| Tag::of(&record.data) == Some(Tag::BKMK);
    let is_metadata = |record: &Record<'_>| Tag::of(&record.data).and_then(Tag::field).is_some();
    let start = records
        .iter()
        .position(is_mark)
        .or_else(|| records.iter().position(is_metadata))
        .unwrap_or(records.len());
    start..start + records[start..].iter().take_while(|r| is_mark(r)).count()
}
