//! A file with the files around it, or a whole folder.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::{
    folder::{Folder, unicode_name},
    provider::Files,
};
use crate::{Error, Limits, Result};

pub(crate) struct Origin<'a> {
    place: Place<'a>,
    /// The path of the file, or the name of the folder.
    pub(crate) name: String,
    /// The content of the file. It is read once, since it may be a pipe.
    pub(crate) main: Option<Cow<'a, [u8]>>,
    /// The archive on disk that it came out of.
    pub(crate) archive: Option<PathBuf>,
}

enum Place<'a> {
    Disk(Folder),
    Given(Box<dyn Files + 'a>),
}

impl<'a> Origin<'a> {
    pub(crate) fn open(path: &Path, limits: Limits) -> Result<Self> {
        let (root, named, main) = if path.is_dir() {
            (path, path.canonicalize()?, None)
        } else {
            let bytes = limits.read_file::<Error>(path)?;
            let folder = path.parent().unwrap_or(path);
            (folder, path.to_owned(), Some(bytes.into()))
        };
        let folder = Folder::new(root);
        folder.read.borrow_mut().push(path.to_owned());
        Ok(Self {
            place: Place::Disk(folder),
            name: unicode_name(named.file_name().unwrap_or_default()),
            main,
            archive: None,
        })
    }

    pub(crate) fn given(name: &str, main: Option<Cow<'a, [u8]>>, files: impl Files + 'a) -> Self {
        Self {
            place: Place::Given(Box::new(files)),
            name: name.to_owned(),
            main,
            archive: None,
        }
    }

    /// One file with nothing around it.
    pub(crate) fn alone(name: &str, bytes: Cow<'a, [u8]>) -> Self {
        Self::given(name, Some(bytes), BTreeMap::<String, Vec<u8>>::new())
    }

    pub(super) fn files(&self) -> &dyn Files {
        match &self.place {
            Place::Disk(folder) => folder,
            Place::Given(files) => &**files,
        }
    }

    pub(super) fn leads_out(&self, path: &str) -> bool {
        matches!(&self.place, Place::Disk(folder) if folder.leads_out(path))
    }

    pub(crate) fn leave_out(&mut self, path: &Path) {
        if let Place::Disk(folder) = &mut self.place {
            folder.left_out = path.canonicalize().ok();
        }
    }

    pub(crate) fn paths_read(&self) -> Vec<PathBuf> {
        match &self.place {
            Place::Disk(folder) => folder.read.borrow().clone(),
            Place::Given(_) => self.archive.iter().cloned().collect(),
        }
    }
}
