//! Every resource of a book, sorted so that it can be found by its id.

use alloc::vec::Vec;

use crate::{Bitmap, Kind, Limits, ResourceId, stored::StoredMember};

/// Where a resource is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Listing {
    pub(crate) id: ResourceId,
    pub(crate) member: u32,
    pub(crate) entry: u32,
    /// Entries can share bytes and bytes can expand, so the limit is shared out before any is read.
    pub(crate) within_limit: bool,
}

/// Lists every resource, in the order of their ids.
pub(crate) fn list(members: &[StoredMember<'_>], limits: Limits) -> Vec<Listing> {
    let mut budget = limits.budget();
    let mut listings = Vec::new();
    for (member, stored) in (0..).zip(members) {
        let Some(index) = &stored.index else { continue };
        for (position, entry) in (0..).zip(&index.entries) {
            let cost = match entry.stored(&stored.bytes) {
                Err(_) => 0,
                Ok(_) if index.compression().is_some() => entry.most_decoded(),
                Ok(bytes) if stored.kind() == Kind::PICT => Bitmap::cost(bytes),
                Ok(bytes) => bytes.len(),
            };
            listings.push(Listing {
                id: stored.kind().id(entry.id as u16),
                member,
                entry: position,
                within_limit: budget.spend(cost).is_ok(),
            });
        }
    }
    listings.sort_unstable_by_key(|listing| (listing.id, listing.member, listing.entry));
    listings
}
