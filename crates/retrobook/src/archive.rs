//! Books inside `.zip` and `.gz` files, and a first look at any file.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    fmt,
    io::{self, Read},
    rc::Rc,
};

use bytes_util::Budget;
use flate2::read::MultiGzDecoder;

use crate::{
    Error, Format, Input, Limits, Result,
    files::{Files, Origin, Zip, extension, folder_of, is_clutter},
    format::other_ebook,
};

/// Every signature lies within this many bytes.
const START: u64 = 128;

/// What a file is, as far as its name and its first bytes tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glance {
    /// Something that a [`Source`](crate::Source) reads.
    Source(Input),
    /// A ZIP archive, which may have [`members`](crate::Source::members).
    Archive,
    /// An e-book of a kind that this crate does not read, such as `Plucker`.
    OtherBook(&'static str),
    /// Nothing known.
    Unknown,
}

impl Glance {
    /// Reads the start of `file`, through gzip if it is packed so.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    pub fn at(name: &str, mut file: impl Read) -> io::Result<Self> {
        let mut start = Vec::new();
        file.by_ref().take(START).read_to_end(&mut start)?;
        if !is_gzip(&start) {
            return Ok(Self::of(name, &start));
        }
        let mut inner = Vec::new();
        // What comes out before an error may still tell a damaged book from any other file.
        let _ = MultiGzDecoder::new(start.chain(file))
            .take(START)
            .read_to_end(&mut inner);
        Ok(Self::of(without_gz(name), &inner))
    }

    fn of(name: &str, start: &[u8]) -> Self {
        let by_name = extension(name).parse().ok();
        match (Format::detect(start), other_ebook(start), by_name) {
            (Some(format), ..) => Self::Source(Input::Book(format)),
            (_, Some(kind), _) => Self::OtherBook(kind),
            (.., Some(kind)) => Self::Source(kind),
            _ if Zip::sniff(start) => Self::Archive,
            _ => Self::Unknown,
        }
    }
}

/// A file in a ZIP archive, or an unpacked IMP book there. [`Source::member`](crate::Source::member)
/// opens it.
pub struct Member<'a> {
    name: String,
    glance: Glance,
    is_folder: bool,
    archive: Rc<Archive<'a>>,
}

struct Archive<'a> {
    zip: Zip<'a>,
    limits: Limits,
    /// One for all members, since any number of them can share the same stored bytes.
    budget: RefCell<Budget>,
}

impl Member<'_> {
    /// Its path in the archive. That is untrusted, but has no `..` and does not start with `/`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it seems to be.
    pub fn glance(&self) -> Glance {
        self.glance
    }

    pub(crate) fn origin(&self) -> Result<Origin<'static>> {
        let Archive {
            zip,
            limits,
            budget,
        } = &*self.archive;
        let read = |path: &str| -> Result<Vec<u8>> {
            let bytes = zip.read(path, *limits)?;
            budget.borrow_mut().spend(bytes.len())?;
            Ok(bytes)
        };
        budget.borrow_mut().spend(1)?;
        let name = self.name.rsplit('/').next().unwrap_or_default();
        if !self.is_folder {
            let mut origin = Origin::alone(name, read(&self.name)?.into());
            gunzip(&mut origin, *limits)?;
            return Ok(origin);
        }
        let mut files = BTreeMap::new();
        for file in zip
            .list(&self.name)?
            .into_iter()
            .filter(|file| !file.ends_with('/'))
        {
            let bytes = read(format!("{}/{file}", self.name).trim_start_matches('/'))?;
            files.insert(file, bytes);
        }
        Ok(Origin::given(name, None, files))
    }
}

impl fmt::Debug for Member<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Member")
            .field(&self.name)
            .field(&self.glance)
            .finish()
    }
}

pub(crate) fn members(bytes: &[u8], limits: Limits) -> Result<Vec<Member<'_>>> {
    let (zip, budget) = (Zip::new(bytes, limits)?, RefCell::new(limits.budget()));
    let archive = Rc::new(Archive {
        zip,
        limits,
        budget,
    });
    let paths = archive
        .zip
        .paths()
        .filter(|path| !path.split('/').any(is_clutter));
    let member = |path: &str| {
        let is_folder = path
            .rsplit('/')
            .next()
            .is_some_and(|name| name.eq_ignore_ascii_case("RSRC.INF"));
        let (name, glance) = if is_folder {
            (
                folder_of(path),
                Glance::Source(Input::Book(Format::SoftbookImp)),
            )
        } else {
            // A gzip header may hold a long name and comment.
            let start = archive
                .zip
                .start(path, if extension(path) == "gz" { 4096 } else { START });
            (path, Glance::at(path, &*start).unwrap_or(Glance::Unknown))
        };
        Member {
            name: name.to_owned(),
            glance,
            is_folder,
            archive: Rc::clone(&archive),
        }
    };
    Ok(paths.map(member).collect())
}

/// Puts the content of a gzip file in its place.
pub(crate) fn gunzip(origin: &mut Origin<'_>, limits: Limits) -> Result<()> {
    let Some(packed) = origin.main.as_deref().filter(|bytes| is_gzip(bytes)) else {
        return Ok(());
    };
    let (most, mut bytes) = (limits.max_input.min(limits.max_decoded) as u64, Vec::new());
    // Old transfer programs padded files, and gzip itself passes over what follows the stream.
    let mut rest = packed;
    while is_gzip(rest) && bytes.len() as u64 <= most {
        let room = (most - bytes.len() as u64).saturating_add(1);
        let read = flate2::bufread::GzDecoder::new(&mut rest)
            .take(room)
            .read_to_end(&mut bytes);
        read.map_err(|error| {
            Error::Damaged(format!("the gzip file is truncated or damaged ({error})").into())
        })?;
    }
    limits.budget().spend(bytes.len())?;
    limits.check_input(bytes.len())?;
    origin.name = without_gz(&origin.name).to_owned();
    origin.main = Some(bytes.into());
    Ok(())
}

fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(b"\x1F\x8B\x08")
}

fn without_gz(name: &str) -> &str {
    let split = name
        .rsplit_once('.')
        .filter(|(_, end)| end.eq_ignore_ascii_case("gz"));
    split.map_or(name, |(name, _)| name)
}
