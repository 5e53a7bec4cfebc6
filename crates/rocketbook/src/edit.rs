//! Changes to an opened book. Each prepares all that can fail before it touches anything.

use alloc::vec::Vec;

use crate::{Book, Date, Error, Info, Page, Result, Warning, container::Entry, page::INFO};

impl Book<'_> {
    /// Changes the title.
    ///
    /// # Errors
    ///
    /// As for [`set_info`](Self::set_info).
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_info("TITLE", title)
    }

    /// Changes the author.
    ///
    /// # Errors
    ///
    /// As for [`set_info`](Self::set_info).
    pub fn set_author(&mut self, author: &str) -> Result<()> {
        self.set_info("AUTHOR", author)
    }

    /// Changes the day on which the book was made.
    pub fn set_date(&mut self, date: Date) {
        self.container.header.set_date(date);
    }

    /// Changes or adds a pair of the info page.
    ///
    /// The page keeps its encoding if that can hold the text, and otherwise becomes UTF-8.
    ///
    /// # Errors
    ///
    /// If the pair does not fit on one line, or the info page cannot be read.
    pub fn set_info(&mut self, key: &str, value: &str) -> Result<()> {
        let mut info = self.info_to_edit()?;
        info.set(key, value)?;
        self.put_info(&info);
        Ok(())
    }

    /// Removes every pair with this key from the info page.
    ///
    /// # Errors
    ///
    /// If the info page cannot be read.
    pub fn remove_info(&mut self, key: &str) -> Result<()> {
        let mut info = self.info_to_edit()?;
        info.remove(key);
        self.put_info(&info);
        Ok(())
    }

    /// Refuses to write over an info page whose pairs are not known.
    fn info_to_edit(&self) -> Result<Info> {
        self.info_page().map(Page::data).transpose()?;
        Ok(self.info.clone())
    }

    fn put_info(&mut self, info: &Info) {
        let at = self.info_page().map(Page::index);
        if at.is_none() || *info != self.info {
            let bytes = info.serialize();
            self.info = Info::parse(&bytes, self.encoding());
            self.put(Page::create("info.info", INFO, bytes), at);
            self.warnings.retain(|warning| *warning != Warning::NoInfo);
        }
    }
}
