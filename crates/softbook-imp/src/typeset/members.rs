//! Gathers resources, and packs them into the members of a book.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    vec,
    vec::Vec,
};
use core::num::NonZeroUsize;

use lzss::Params;

use super::{draft::Draft, swap};
use crate::{
    Color, Device, Error, Kind, ResourceId, Result,
    error::{at_most, fit},
    records::{
        Background, COMPRESSION_ID, Compression, DIRECTORY_ID, DeviceMask, ExtendedStyle, Field,
        Hyphen, HyphenDirectory, ImageRuns, Margin, SEEK_POINTS_ID, SOLE_ID, SeekPoint,
    },
    resource_file::ResourceFile,
    stored::{self, StoredMember},
};

const SEEK_INTERVAL: NonZeroUsize = NonZeroUsize::new(16384).unwrap();
const HYPHENS_PER_RESOURCE: usize = 1000;

/// How a record refers to the resource of this index in a list of the draft.
pub(super) fn reference(what: &'static str, index: usize) -> Result<i32> {
    at_most(what, index + 1, usize::from(u16::MAX - SOLE_ID) + 1)?;
    Ok(((SOLE_ID + index as u16) as i16).into())
}

pub(super) struct Members {
    device: Device,
    resources: BTreeMap<ResourceId, Vec<u8>>,
}

impl Members {
    pub(super) fn new(device: Device) -> Self {
        Self {
            device,
            resources: BTreeMap::new(),
        }
    }

    pub(super) fn has(&self, id: ResourceId) -> bool {
        self.resources.contains_key(&id)
    }

    pub(super) fn add(&mut self, id: ResourceId, bytes: Vec<u8>) -> Result<()> {
        match self.resources.insert(id, bytes) {
            Some(_) => Err(Error::DuplicateResource(id)),
            None => Ok(()),
        }
    }

    pub(super) fn add_record(&mut self, id: ResourceId, record: &impl Field) -> Result<()> {
        self.add(id, record.to_bytes(self.device.byte_order()))
    }

    /// Adds one resource for each item, with ids from `first` up.
    fn add_each<T: Field>(
        &mut self,
        first: ResourceId,
        items: impl IntoIterator<Item = T>,
    ) -> Result<()> {
        for (number, item) in (usize::from(first.number)..).zip(items) {
            self.add_record(first.kind.id(fit("the id of a resource", number)?), &item)?;
        }
        Ok(())
    }

    pub(super) fn add_chunks<T: Field + Clone>(
        &mut self,
        first: ResourceId,
        records: &[T],
        chunk_len: usize,
    ) -> Result<()> {
        self.add_each(first, records.chunks(chunk_len).map(<[T]>::to_vec))
    }

    /// Adds a list as the one resource of its type, unless it is empty.
    fn add_list<T: Field>(&mut self, kind: Kind, records: Vec<T>) -> Result<()> {
        self.add_each(kind.id(SOLE_ID), (!records.is_empty()).then_some(records))
    }

    /// Adds what every real book has, with the values that they all give it.
    pub(super) fn add_settings(&mut self, background: Option<Color>) -> Result<()> {
        let color = background.map(|color| color.0.map(|channel| u16::from(channel) << 8));
        let background = Background {
            unknown: 0xFFFF,
            color: color.unwrap_or(Background::UNSET),
        };
        self.add_record(Kind::BACKGROUND.id(SOLE_ID), &background)?;
        self.add_each(Kind::MARGINS.id(SOLE_ID), vec![Margin { value: -1 }; 2])?;

        let mut values = vec![vec![0; 8], vec![0; 6], vec![0; 6]];
        let mask = match self.device {
            Device::Reb1200 => Some(1),
            Device::Ebw1150 => Some(3),
            _ => None,
        };
        values.extend(mask.map(|_| vec![0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF]));
        let extended = |value: Vec<u8>| ExtendedStyle {
            len: value.len() as u32,
            value,
        };
        self.add_each(
            Kind::EXTENDED_STYLES.id(0),
            values.into_iter().map(extended),
        )?;
        self.add_each(
            Kind::DEVICE_MASK.id(SOLE_ID),
            mask.map(|mask| DeviceMask { mask }),
        )
    }

    fn add_hyphens(&mut self, hyphens: &[Hyphen]) -> Result<()> {
        let Some(last) = hyphens.last() else {
            return Ok(());
        };
        let chunks = hyphens.chunks(HYPHENS_PER_RESOURCE);
        let directory = HyphenDirectory {
            unknown: 0,
            chunks: chunks.len() as u32,
            chunk_len: HYPHENS_PER_RESOURCE as u32,
            last_chunk_len: ((hyphens.len() - 1) % HYPHENS_PER_RESOURCE + 1) as u32,
            reserved: [1, 0, 0, 0, 0, 0],
            bounds: chunks
                .map(|chunk| chunk[0].offset)
                .chain([last.offset + 1])
                .collect(),
        };
        self.add_record(Kind::HYPHENS.id(DIRECTORY_ID), &directory)?;
        self.add_chunks(
            Kind::HYPHENS.id(DIRECTORY_ID + 1),
            hyphens,
            HYPHENS_PER_RESOURCE,
        )
    }

    fn compress(&mut self, text: &[u8]) -> Result<Vec<u8>> {
        let params = Params::SOFTBOOK;
        let (stream, points) = lzss::compress_with_restarts(text, params, SEEK_INTERVAL);
        // The text is under 2 GiB, and grows by an eighth at worst.
        let points = points.iter().map(|point| SeekPoint {
            offset: point.decoded_offset() as u32,
            compressed_offset: point.byte_offset() as u32,
            bit_mask: point.bit_mask(),
            unknown: 0,
        });
        let end = SeekPoint {
            offset: text.len() as u32,
            ..SeekPoint::default()
        };
        let points: Vec<_> = points.chain([end]).collect();
        let compression = Compression {
            unknown: [1, 0, 1],
            offset_bits: params.offset_bits().into(),
            length_bits: params.length_bits().into(),
        };
        self.add_record(Kind::COMPRESSION.id(COMPRESSION_ID), &compression)?;
        self.add_record(Kind::COMPRESSION.id(SEEK_POINTS_ID), &points)?;
        Ok(stream)
    }

    pub(super) fn finish(
        mut self,
        mut draft: Draft,
        compress: bool,
    ) -> Result<Vec<StoredMember<'static>>> {
        draft.tables.sort_by_key(|&(offset, _)| offset);
        let images = (!draft.images.is_empty()).then_some(ImageRuns(draft.images));
        self.add_each(Kind::IMAGE_RUNS.id(SOLE_ID), images)?;
        self.add_list(Kind::STYLES, draft.styles)?;
        self.add_list(Kind::STYLE_RUNS, draft.runs)?;
        self.add_list(Kind::LINKS, draft.links)?;
        self.add_list(Kind::RULES, draft.rules)?;
        self.add_list(
            Kind::TABLES,
            draft.tables.into_iter().map(|(_, table)| table).collect(),
        )?;
        self.add_each(Kind::ADDRESSES.id(SOLE_ID), draft.addresses)?;
        self.add_each(Kind::ROWS.id(SOLE_ID), draft.rows)?;
        self.add_each(Kind::CELLS.id(SOLE_ID), draft.cells)?;
        self.add_hyphens(&draft.hyphens)?;
        let text = if compress {
            self.compress(&draft.text)?
        } else {
            draft.text
        };

        let order = self.device.byte_order();
        let mut files = BTreeMap::from([(Kind::SWAP_LAYOUTS, swap::layouts(order)?)]);
        // Real books list ids from high to low, and EBook::Tools relies on that in `!!cm`.
        for (id, bytes) in self.resources.into_iter().rev() {
            let file = files
                .entry(id.kind)
                .or_insert_with(|| ResourceFile::new(id.kind, order));
            file.add(id.number, &[], bytes.into())?;
        }
        let mut members = Vec::new();
        for (name, file) in stored::free_names(BTreeSet::new()).zip(files.into_values()) {
            members.push(StoredMember::new(name, file.serialize()?.into(), order)?);
        }
        members.push(StoredMember::new(Kind::TEXT.0, text.into(), order)?);
        Ok(members)
    }
}
