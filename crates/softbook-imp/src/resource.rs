use alloc::borrow::Cow;
use core::fmt;

use crate::{
    Book, Error, Fault, Kind, Limits, ResourceId, Result,
    catalog::Listing,
    records::{ByteOrder, Contents},
    resource_file::{Entry, Index},
};

/// One resource of a book, of any type.
#[derive(Clone, Copy)]
pub struct Resource<'b> {
    listing: Listing,
    member: &'b [u8],
    index: &'b Index,
    pub(crate) limits: Limits,
}

impl fmt::Debug for Resource<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resource")
            .field("id", &self.id())
            .field("stored_len", &self.stored().len())
            .finish_non_exhaustive()
    }
}

impl<'b> Resource<'b> {
    /// Its type and id.
    pub fn id(&self) -> ResourceId {
        self.listing.id
    }

    /// The name that follows its entry in the index. Only `!!sw` resources are known to have one.
    pub fn name(&self) -> &'b [u8] {
        self.entry().name(self.member)
    }

    /// The byte order of its records.
    pub fn byte_order(&self) -> ByteOrder {
        self.index.order
    }

    /// Whether it is stored compressed.
    pub fn is_compressed(&self) -> bool {
        self.index.compression().is_some()
    }

    /// Its bytes as they are in the file: none, if its entry points outside its member.
    pub fn stored(&self) -> &'b [u8] {
        self.entry().stored(self.member).unwrap_or_default()
    }

    /// Its bytes, decompressed.
    ///
    /// # Errors
    ///
    /// If it is damaged, or if the book's resources together go past the decoded-size limit.
    pub fn data(&self) -> Result<Cow<'b, [u8]>> {
        let damaged = |fault: Fault| fault.at(self.id());
        let stored = self.entry().stored(self.member).map_err(damaged)?;
        if !self.listing.within_limit {
            return Err(self.limits.budget().exceeded().into());
        }
        // An empty resource needs no end marker.
        let Some(params) = self
            .index
            .compression()
            .filter(|_| !self.entry().is_empty())
        else {
            return Ok(stored.into());
        };
        let limits = self.limits.with_max_decoded(self.entry().most_decoded());
        match params.and_then(|params| lzss::decompress_with(stored, params, limits)) {
            Ok(data) => Ok(data.into()),
            Err(lzss::Error::Limit(_)) => Err(damaged(Fault::Malformed(
                "it decompresses to more than its entry says",
            ))),
            Err(error) => Err(damaged(Fault::Undecodable(error))),
        }
    }

    /// Its records, or `None` if its type has no known layout.
    ///
    /// # Errors
    ///
    /// As [`data`](Self::data) and [`Contents::decode`].
    pub fn contents(&self) -> Result<Option<Contents>> {
        Contents::decode(self.id(), &self.data()?, self.byte_order())
    }

    fn entry(&self) -> &'b Entry {
        &self.index.entries[self.listing.entry as usize]
    }
}

impl Book<'_> {
    /// Every resource, in the order of their types and ids.
    pub fn resources(&self) -> impl Iterator<Item = Resource<'_>> {
        self.catalog.iter().filter_map(|&at| self.resource_at(at))
    }

    /// The resources of one type, in the order of their ids.
    pub fn resources_of(&self, kind: Kind) -> impl Iterator<Item = Resource<'_>> {
        self.listings_from(kind.id(0))
            .iter()
            .take_while(move |listing| listing.id.kind == kind)
            .filter_map(|&at| self.resource_at(at))
    }

    /// Finds a resource, in logarithmic time.
    pub fn resource(&self, id: ResourceId) -> Option<Resource<'_>> {
        self.resource_at(self.listing(id).ok()?)
    }

    pub(crate) fn listing(&self, id: ResourceId) -> Result<Listing> {
        let first = self.listings_from(id).first().copied();
        first
            .filter(|listing| listing.id == id)
            .ok_or(Error::NoSuchResource(id))
    }

    fn listings_from(&self, id: ResourceId) -> &[Listing] {
        &self.catalog[self.catalog.partition_point(|listing| listing.id < id)..]
    }

    fn resource_at(&self, listing: Listing) -> Option<Resource<'_>> {
        let member = &self.members[listing.member as usize];
        Some(Resource {
            listing,
            member: &member.bytes,
            index: member.index.as_ref()?,
            limits: self.limits,
        })
    }
}
