//! The files that a book is made of.

use alloc::{borrow::Cow, collections::BTreeSet, string::String};

use crate::{
    Book, Kind, Result,
    stored::{StoredMember, TEXT_FILE, free_names},
};

/// One file of a book: the text, or the resources of one type.
#[derive(Clone, Debug)]
pub struct Member<'b> {
    name: String,
    stored: &'b StoredMember<'b>,
    book: &'b Book<'b>,
}

impl<'b> Member<'b> {
    /// Its file name in a `.RES` directory: `DATA.FRK`, or four capital letters or digits.
    ///
    /// No two members of a book have the same one, and each is safe to use on any file system. A
    /// member whose own name is not is given another.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its type.
    pub fn kind(&self) -> Kind {
        self.stored.kind()
    }

    /// Its bytes as they are in the book and in a `.RES` directory.
    pub fn stored(&self) -> &'b [u8] {
        &self.stored.bytes
    }

    /// The text decompressed, or any other member as it is stored.
    ///
    /// # Errors
    ///
    /// For the text, as [`Book::raw_text`].
    pub fn data(&self) -> Result<Cow<'b, [u8]>> {
        if self.name == TEXT_FILE {
            return self.book.raw_text().map(Cow::Owned);
        }
        Ok(self.stored().into())
    }
}

impl Book<'_> {
    /// Every member, in the order of the file.
    pub fn members(&self) -> impl Iterator<Item = Member<'_>> {
        let mut spare = free_names(self.member_names());
        let mut used = BTreeSet::new();
        self.members.iter().map(move |stored| {
            let own = stored.entry.name.map(|byte| byte.to_ascii_uppercase());
            let is_device =
                matches!(&own, [b'C', b'O', b'M', n] | [b'L', b'P', b'T', n] if n.is_ascii_digit());
            let is_safe = own.iter().all(u8::is_ascii_alphanumeric) && !is_device;
            let spell = |name: [u8; 4]| name.map(char::from).iter().collect();
            let name = match used.insert(own) {
                true if stored.is_text() => TEXT_FILE.into(),
                true if is_safe => spell(own),
                // There are seven times as many names as a book can have members.
                _ => spell(spare.next().unwrap_or_default()),
            };
            Member {
                name,
                stored,
                book: self,
            }
        })
    }

    pub(crate) fn member_names(&self) -> BTreeSet<[u8; 4]> {
        let name = |member: &StoredMember<'_>| member.entry.name.map(|b| b.to_ascii_uppercase());
        self.members.iter().map(name).collect()
    }
}
