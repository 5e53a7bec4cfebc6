use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{Budget, Reader, text};
use encoding_rs::Encoding;

use crate::{
    Book, Fault, Kind, Resource, ResourceId, Result,
    records::{DIRECTORY_ID, Field, read_to_end},
    report::Report,
    text::code,
};

/// Reads the records that point into a text. What is damaged is reported and left out.
pub(super) struct Loader<'l> {
    pub(super) book: &'l Book<'l>,
    pub(super) text: &'l [u8],
    pub(super) report: &'l mut Report,
    pub(super) budget: Budget,
}

impl<'l> Loader<'l> {
    /// The records of all the resources of one type.
    pub(super) fn all<T: Field>(&mut self, kind: Kind) -> Result<Vec<T>> {
        let has_directory = matches!(kind, Kind::LONG_STYLE_RUNS | Kind::HYPHENS);
        let mut records = Vec::new();
        for resource in self.book.resources_of(kind) {
            if !(has_directory && resource.id().number == DIRECTORY_ID) {
                self.append(resource, &mut records)?;
            }
        }
        Ok(records)
    }

    /// The records of a resource that another refers to.
    pub(super) fn one<T: Field>(&mut self, id: ResourceId) -> Result<Vec<T>> {
        let mut records = Vec::new();
        match self.book.resource(id) {
            Some(resource) => self.append(resource, &mut records)?,
            None => self.report.error(id, Fault::Missing),
        }
        Ok(records)
    }

    fn append<T: Field>(&mut self, resource: Resource<'l>, records: &mut Vec<T>) -> Result<()> {
        let data = self.data(resource)?;
        let order = resource.byte_order();
        if let Err(fault) = read_to_end(&mut Reader::new(&data), order, records) {
            self.report.error(resource.id(), fault);
        }
        Ok(())
    }

    pub(super) fn data(&mut self, resource: Resource<'l>) -> Result<Cow<'l, [u8]>> {
        let data = self.report.survive(resource.data())?.unwrap_or_default();
        self.budget.spend(data.len())?;
        Ok(data)
    }

    /// Keeps `item`, whose memory counts as decoded: a few bytes of a file can ask for it.
    pub(super) fn keep<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.budget.spend(size_of::<T>())?;
        items.push(item);
        Ok(())
    }

    /// Gives `offset` if it lies within the text or at its end.
    pub(super) fn within_text(&mut self, kind: Kind, offset: u32) -> Option<usize> {
        if offset as usize > self.text.len() {
            self.report.error(kind, Fault::OutsideText(offset));
            return None;
        }
        Some(offset as usize)
    }
}

/// Decodes a stretch of the text that holds only characters.
pub(super) fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    let text = text::decode(bytes, encoding);
    if bytes.contains(&code::NO_BREAK_SPACE) {
        return text.replace(char::from(code::NO_BREAK_SPACE), "\u{A0}");
    }
    text.into_owned()
}
