//! Changes to a book. Each checks everything first, so that a failed edit changes nothing.

use alloc::vec::Vec;

use bytes_util::palm::{self, Record};

use crate::{
    Book, Error, Form, Image, MAX_RECORD_LEN, Metadata, Result, Section, directory::END_MARKER,
    header::Header,
};

impl Book<'_> {
    /// Sets the title, as [`set_metadata`](Self::set_metadata) does.
    ///
    /// # Errors
    ///
    /// As for [`set_metadata`](Self::set_metadata).
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_metadata(&Metadata {
            title: Some(title.into()),
            ..self.metadata()
        })
    }

    /// Sets the author, as [`set_metadata`](Self::set_metadata) does.
    ///
    /// # Errors
    ///
    /// As for [`set_metadata`](Self::set_metadata).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.set_metadata(&Metadata {
            title: self.title(),
            author: Some(author.into()),
            ..self.metadata()
        })
    }

    /// Writes the metadata record, adding one if need be. A new title also renames the database.
    ///
    /// What the book's encoding cannot hold is written as UTF-8. A comment in the text that
    /// repeats the record stays as it is, and [`source`](Self::source) brings it up to date.
    ///
    /// A [`Form::MakeBook`] book has no such record, so its comment is changed or added instead,
    /// unless the name of the database can say all.
    ///
    /// # Errors
    ///
    /// If the book is encrypted, the title is empty, a field holds a NUL or does not fit, or a
    /// comment has to be written into text that is damaged.
    pub fn set_metadata(&mut self, metadata: &Metadata) -> Result<()> {
        self.check_editable()?;
        let label = metadata.label(self.encoding())?;
        let is_renamed = self.title() != metadata.title;
        match self.form() {
            Form::DropBook => self.write_metadata_record(metadata)?,
            Form::MakeBook => self.write_comment(metadata)?,
        }
        if is_renamed {
            self.database.header.set_name(&label)?;
        }
        Ok(())
    }

    /// Adds a PNG image. To give the book a cover, name it `cover.png`.
    ///
    /// # Errors
    ///
    /// If the book is encrypted or full, the name is taken or longer than 32 bytes, or `png` is
    /// not a PNG file of at most [`Image::MAX_LEN`] bytes.
    pub fn add_image(&mut self, name: &str, png: impl Into<Vec<u8>>) -> Result<()> {
        self.check_editable()?;
        if self.image(name).is_some_and(|image| image.name() == name) {
            return Err(Error::DuplicateImage(name.into()));
        }
        let record = Image::write(name, &png.into(), self.encoding())?;
        self.append_to(Section::Images, record)
    }

    /// Replaces the content of the image that [`image`](Self::image) finds.
    ///
    /// # Errors
    ///
    /// If there is none, or `png` is not a PNG file of at most [`Image::MAX_LEN`] bytes.
    pub fn replace_image(&mut self, name: &str, png: impl Into<Vec<u8>>) -> Result<()> {
        let (name, index) = self.find_image(name)?;
        let record = Image::write(name, &png.into(), self.encoding())?;
        self.database.records[index].data = record.into();
        // The directory holds only the name of an image, and whether the last record is whole.
        if index + 1 == self.database.records.len() {
            self.read_directory();
        }
        Ok(())
    }

    /// Removes the image that [`image`](Self::image) finds. Tags that show it stay in the text.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn remove_image(&mut self, name: &str) -> Result<()> {
        let (_, index) = self.find_image(name)?;
        let images = self.directory.section(Section::Images);
        self.database.records.remove(index);
        self.header.shift(index + 1, -1);
        let count = self.images().len();
        self.header.recount_images(count, count - 1);
        if images.contains(&index) {
            let left = images.start..images.end - 1;
            self.header.set_section(Section::Images, left);
        }
        self.write_header();
        Ok(())
    }

    fn check_editable(&self) -> Result<()> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        Ok(())
    }

    fn find_image(&self, name: &str) -> Result<(&str, usize)> {
        self.check_editable()?;
        let found = self.directory.images.find(name);
        found.ok_or_else(|| Error::NoSuchImage(name.into()))
    }

    fn write_metadata_record(&mut self, metadata: &Metadata) -> Result<()> {
        let index = self.directory.section(Section::Metadata).next();
        let old = index.map_or(&[][..], |index| self.record(index));
        let record = metadata.write(old, self.encoding());
        Error::check_len(record.len(), MAX_RECORD_LEN, "the metadata")?;
        match index {
            Some(index) => self.replace(index, record),
            None => self.append_to(Section::Metadata, record)?,
        }
        Ok(())
    }

    /// Ids for new records. They must be unique, unless the writer left them all zero.
    pub(crate) fn spare_ids(&self) -> impl Iterator<Item = u32> + use<> {
        let ids = self.database.records.iter().map(|record| record.id);
        let last = ids.max().unwrap_or(0);
        (1..).map(move |step| if last == 0 { 0 } else { last + step })
    }

    fn replace(&mut self, index: usize, data: Vec<u8>) {
        self.database.records[index].data = data.into();
        self.read_directory();
    }

    /// Adds a record to the images or as the metadata.
    fn append_to(&mut self, section: Section, data: Vec<u8>) -> Result<()> {
        if self.database.records.len() >= u16::MAX.into() {
            return Err(palm::Error::TooLarge.into());
        }
        let old = self.directory.section(section);
        let index = if old.is_empty() {
            self.place_for(section)
        } else {
            old.end
        };
        let id = self.spare_ids().next().unwrap_or_default();
        let images = self.images().len();
        self.database.records.insert(index, Record::new(id, data));

        let header = &mut self.header;
        header.shift(index, 1);
        header.recount_images(images, images + usize::from(section == Section::Images));
        // A header that claims too much text would claim the new record too.
        header.set_section(Section::Text, self.directory.section(Section::Text));
        header.set_section(section, index - old.len()..index + 1);
        // calibre counts the images as the distance from their start to that of the metadata.
        for (other, at) in [(Section::Images, index), (Section::Metadata, index + 1)] {
            if header.section(other).is_empty() {
                header.set_section(other, at..at);
            }
        }
        self.write_header();
        Ok(())
    }

    /// Where the first record of `section` goes: after all that DropBook writes before it.
    fn place_for(&self, section: Section) -> usize {
        let records = &self.database.records;
        if self.form() == Form::MakeBook && self.images().len() == 0 {
            // MakeBook's chapters and links are not read, but lie before its images.
            let later = records[self.directory.section(Section::Text).end..]
                .iter()
                .rev();
            let ending = later.take_while(|record| END_MARKER.starts_with(&record.data));
            return records.len() - ending.count();
        }
        let earlier = Header::sections().take_while(|&other| other != section);
        let used = earlier.flat_map(|other| self.directory.section(other).next_back());
        let images = self.directory.images.iter().map(|(_, record)| record);
        used.chain(images).max().unwrap_or(0) + 1
    }

    pub(crate) fn write_header(&mut self) {
        self.replace(0, self.header.as_bytes().to_vec());
    }
}
