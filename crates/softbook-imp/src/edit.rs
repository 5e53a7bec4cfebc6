use alloc::vec::Vec;

use bytes_util::Writer;
use encoding_rs::{Encoding, UTF_8};

use crate::{
    Book, Error, Fault, Kind, Property, ResourceId, Result, ServerBlock, Warning, catalog,
    error::fit,
    properties::Properties,
    resource_file::ResourceFile,
    stored::{self, StoredMember},
};

/// An edit that fails changes nothing.
impl Book<'_> {
    /// Sets the title.
    ///
    /// # Errors
    ///
    /// As [`set_property`](Self::set_property).
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_property(Property::Title, title)
    }

    /// Sets the author: the whole name goes into the first name, and the other two are emptied.
    ///
    /// # Errors
    ///
    /// As [`set_property`](Self::set_property).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.edit_properties(|properties, encoding| {
            properties.set(Property::LastName, "", encoding)?;
            properties.set(Property::MiddleName, "", encoding)?;
            properties.set(Property::FirstName, author, encoding)
        })
    }

    /// Sets a property.
    ///
    /// # Errors
    ///
    /// If `value` holds a NUL or, unless [UTF-8](Self::set_utf8_properties) was asked for, a
    /// character that the [encoding](Self::encoding) lacks; or if the properties would outgrow
    /// their 64 KiB.
    pub fn set_property(&mut self, property: Property, value: &str) -> Result<()> {
        self.edit_properties(|properties, encoding| properties.set(property, value, encoding))
    }

    /// Rewrites the properties in UTF-8, the only encoding in which calibre reads accents, or else
    /// in the book's encoding, which a device is more likely to show. Later edits follow suit.
    ///
    /// # Errors
    ///
    /// As [`set_property`](Self::set_property).
    pub fn set_utf8_properties(&mut self, utf8: bool) -> Result<()> {
        let (from, to) = (
            self.property_encoding(),
            utf8.then_some(UTF_8).or(self.encoding),
        );
        self.edit_properties(|properties, _| properties.convert(from, to))?;
        self.utf8_properties = utf8;
        Ok(())
    }

    /// Sets or removes the server block, in place of whatever follows the properties.
    ///
    /// # Errors
    ///
    /// As [`set_property`](Self::set_property).
    pub fn set_server_block(&mut self, block: Option<&ServerBlock>) -> Result<()> {
        self.edit_properties(|properties, _| properties.set_server_block(block))
    }

    fn edit_properties(
        &mut self,
        edit: impl FnOnce(&mut Properties, Option<&'static Encoding>) -> Result<()>,
    ) -> Result<()> {
        let mut info = self.info.clone();
        edit(&mut info.properties, self.property_encoding())?;
        info.write(&mut Writer::new())?;
        self.info = info;
        Ok(())
    }

    /// Adds a resource, and a member for it if it is the first of its type.
    ///
    /// # Errors
    ///
    /// If the book has a resource of that id, or the member is damaged or would be too large.
    pub fn add_resource(&mut self, id: ResourceId, data: impl Into<Vec<u8>>) -> Result<()> {
        let data: Vec<u8> = data.into();
        if self.listing(id).is_ok() {
            return Err(Error::DuplicateResource(id));
        }
        if id.kind == Kind::TEXT {
            return Err(Error::Unsupported("the text cannot hold resources"));
        }
        if let Some(member) = self.members.iter().position(|m| m.kind() == id.kind) {
            return self.edit_member(member, |file| file.add(id.number, &[], data.into()));
        }
        let mut file = ResourceFile::new(id.kind, self.device().byte_order());
        file.add(id.number, &[], data.into())?;
        self.add_member(file)
    }

    pub(crate) fn add_member(&mut self, file: ResourceFile<'_>) -> Result<()> {
        fit::<u16>("the number of members", self.members.len() + 1)?;
        let name = stored::free_names(self.member_names()).next();
        let (bytes, order) = (file.serialize()?.into(), self.device().byte_order());
        let mut member = StoredMember::new(name.unwrap_or_default(), bytes, order)?;
        member.fit_to(self.version);
        self.members.push(member);
        self.catalog = catalog::list(&self.members, self.limits);
        Ok(())
    }

    pub(crate) fn replace_bytes(&mut self, id: ResourceId, data: Vec<u8>) -> Result<()> {
        let at = self.listing(id)?;
        self.edit_member(at.member as usize, |file| {
            file.replace(at.entry as usize, data.into())
        })
    }

    /// Removes a resource, and its member if it was the last there.
    ///
    /// # Errors
    ///
    /// If the book has no such resource, or the member is damaged.
    pub fn remove_resource(&mut self, id: ResourceId) -> Result<()> {
        let at = self.listing(id)?;
        self.edit_member(at.member as usize, |file| {
            file.remove(at.entry as usize);
            Ok(())
        })
    }

    fn edit_member(
        &mut self,
        position: usize,
        edit: impl FnOnce(&mut ResourceFile<'_>) -> Result<()>,
    ) -> Result<()> {
        let member = &self.members[position];
        // Rewriting a damaged member would lose what its index fails to list.
        let damaged = Fault::Tolerated(Warning::DamagedIndex(member.kind())).at(member.kind());
        let index = member.sound_index().ok_or(damaged)?;
        let mut file = ResourceFile::open(&member.bytes, index);
        edit(&mut file)?;
        if file.is_empty() {
            self.members.remove(position);
        } else {
            let bytes: Vec<u8> = file.serialize()?;
            self.members[position] = member.with_bytes(bytes, index.order)?;
        }
        self.catalog = catalog::list(&self.members, self.limits);
        Ok(())
    }
}
