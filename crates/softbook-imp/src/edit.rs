use alloc::vec::Vec;

use bytes_util::Writer;
use encoding_rs::Encoding;

use crate::{
    Book, Error, Fault, Kind, Property, ResourceId, Result, ServerBlock, Warning,
    error::fit,
    member::{self, StoredMember},
    properties::Properties,
    resource,
    resource_file::ResourceFile,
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
    /// If `value` holds a NUL or a character that the [encoding](Self::encoding) lacks, or if the
    /// properties would outgrow their 64 KiB.
    pub fn set_property(&mut self, property: Property, value: &str) -> Result<()> {
        self.edit_properties(|properties, encoding| properties.set(property, value, encoding))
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
        edit(&mut info.properties, self.encoding)?;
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
        fit::<u16>("the number of members", self.members.len() + 1)?;
        let order = self.device().byte_order();
        let mut file = ResourceFile::new(id.kind, order);
        file.add(id.number, &[], data.into())?;
        let name = member::free_names(self.member_names()).next();
        let bytes = file.serialize()?.into();
        self.members
            .push(StoredMember::new(name.unwrap_or_default(), bytes, order)?);
        self.catalog = resource::catalog(&self.members, self.limits);
        Ok(())
    }

    /// Replaces the bytes of a resource. They are compressed if its member is.
    ///
    /// # Errors
    ///
    /// If the book has no such resource, or the member is damaged or would be too large.
    pub fn replace_resource(&mut self, id: ResourceId, data: impl Into<Vec<u8>>) -> Result<()> {
        let data: Vec<u8> = data.into();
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
        self.catalog = resource::catalog(&self.members, self.limits);
        Ok(())
    }
}
