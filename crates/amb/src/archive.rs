use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::Limits;

use crate::{
    CodePage, Entry, Error, Result, Warning, ama,
    code_page::{self, MAP_LEN},
    directory, mvcomp,
    name::{self, Key, Names},
};

/// An AMB book: a directory of named entries, most of them articles.
///
/// Archives are equal if their entries, in order, and their encodings are.
#[derive(Clone, Debug)]
pub struct Archive<'a> {
    pub(crate) entries: Vec<Entry<'a>>,
    pub(crate) names: Names,
    pub(crate) trailer: Cow<'a, [u8]>,
    /// What the book's map gives, or CP437.
    pub(crate) own_encoding: CodePage,
    pub(crate) forced_encoding: Option<CodePage>,
    pub(crate) limits: Limits,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) edited: bool,
}

#[cfg(feature = "std")]
impl Archive<'static> {
    /// Reads a file, with the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`parse_with`](Self::parse_with).
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Self::open_with(path, Limits::default())
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`parse_with`](Self::parse_with).
    pub fn open_with(path: impl AsRef<std::path::Path>, limits: Limits) -> Result<Self> {
        let bytes = limits.read_file::<Error>(path.as_ref())?;
        Ok(Archive::parse_with(&bytes, limits)?.into_owned())
    }
}

impl<'a> Archive<'a> {
    /// Reads the directory and borrows the entries, with the default [`Limits`].
    ///
    /// # Errors
    ///
    /// As for [`parse_with`](Self::parse_with).
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads the directory and borrows the entries.
    ///
    /// An entry that the file does not hold in full gives a [warning](Self::warnings) here and an
    /// error when it is read, so the rest of a damaged book stays readable.
    ///
    /// # Errors
    ///
    /// If the file is of another format or ends inside its directory, or if it or the sum of its
    /// decompressed entries is past the limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        limits.check_input(bytes.len())?;
        let (entries, trailer) = directory::read(bytes)?;
        check_decoded_size(&entries, limits)?;
        Ok(Self::new(entries, trailer, limits))
    }

    pub(crate) fn new(entries: Vec<Entry<'a>>, trailer: &'a [u8], limits: Limits) -> Self {
        let mut archive = Self {
            names: Names::new(entries.iter().map(Entry::key)),
            entries,
            trailer: Cow::Borrowed(trailer),
            own_encoding: CodePage::UTF_8,
            forced_encoding: None,
            limits,
            warnings: Vec::new(),
            edited: false,
        };
        archive.own_encoding = archive.map().unwrap_or_default();
        archive.warnings = archive.irregularities();
        archive
    }

    /// Copies what is borrowed.
    pub fn into_owned(self) -> Archive<'static> {
        Archive {
            entries: self.entries.into_iter().map(Entry::into_owned).collect(),
            names: self.names,
            trailer: Cow::Owned(self.trailer.into_owned()),
            own_encoding: self.own_encoding,
            forced_encoding: self.forced_encoding,
            limits: self.limits,
            warnings: self.warnings,
            edited: self.edited,
        }
    }

    /// Writes the book. One that was not edited comes back byte for byte.
    ///
    /// # Errors
    ///
    /// If it has grown past 4 GiB, or was edited and still has a truncated or misplaced entry.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        if self.edited {
            // Such an entry keeps its offset, where it could now find another entry's bytes.
            self.entries.iter().try_for_each(Entry::check_location)?;
        }
        Ok(directory::write(&self.entries, &self.trailer)?.0)
    }

    /// What is irregular in the directory. [`validate`](Self::validate) looks deeper.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The first line of the entry `title`, unless that is missing or empty.
    pub fn title(&self) -> Option<String> {
        let data = self.entry(name::TITLE)?.data().ok()?;
        let text = ama::without_end_mark(&data);
        let line = text.split(|byte| b"\r\n\0".contains(byte)).next()?;
        (!line.is_empty()).then(|| self.encoding().decode(line).into_owned())
    }

    /// All entries in the order of the directory, which means nothing to a reader.
    pub fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    /// The first entry with this name, whatever its case.
    pub fn entry(&self, name: &str) -> Option<&Entry<'a>> {
        Some(&self.entries[self.position(name)?])
    }

    /// The code page in which text is read and written: the one [set](Self::set_encoding), else
    /// the book's own [map](Self::map), else CP437.
    pub fn encoding(&self) -> &CodePage {
        self.forced_encoding.as_ref().unwrap_or(&self.own_encoding)
    }

    /// Overrides the code page. No stored byte changes, so neither does the book's map.
    pub fn set_encoding(&mut self, encoding: CodePage) {
        self.forced_encoding = Some(encoding);
    }

    /// The code page that the book's `unicode.map` describes, if it has a usable one.
    pub fn map(&self) -> Option<CodePage> {
        CodePage::from_map(self.entry(name::MAP)?.stored().get(..MAP_LEN)?).ok()
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        let key = Key::new(&code_page::encode_name(name)?)?;
        self.names.find(key).next()
    }

    pub(crate) fn irregularities(&self) -> Vec<Warning> {
        let out_of_bounds = |entry: &Entry<'_>| match entry.check_location().err()? {
            Error::MisplacedEntry { name, .. } => Some(Warning::MisplacedEntry(name)),
            _ => Some(Warning::TruncatedEntry(entry.name().into())),
        };
        let duplicate =
            |position: usize| Warning::DuplicateName(self.entries[position].name().into());
        let mut warnings: Vec<_> = self.entries.iter().filter_map(out_of_bounds).collect();
        warnings.extend(self.names.duplicates().map(duplicate));
        if self.resolve(name::START).is_none() {
            warnings.push(Warning::NoStartArticle);
        }
        let map_len = self.entry(name::MAP).map(|map| usize::from(map.row.len));
        warnings.extend(map_len.filter(|&len| len != MAP_LEN).map(Warning::BadMap));
        warnings
    }
}

impl PartialEq for Archive<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries && self.encoding() == other.encoding()
    }
}

impl Eq for Archive<'_> {}

/// Entries may share one payload, so a small file can hold gigabytes. Checking their sum once
/// makes every later pass over the book safe, the caller's own included.
fn check_decoded_size(entries: &[Entry<'_>], limits: Limits) -> Result<()> {
    let fits = |decoded_len: fn(&[u8]) -> usize| {
        let mut budget = limits.budget();
        entries.iter().try_for_each(|entry| {
            let stored = entry.stored();
            budget.spend(if entry.is_compressed() {
                decoded_len(stored)
            } else {
                stored.len()
            })
        })
    };
    let at_most = |stored: &[u8]| stored.len() * mvcomp::MAX_GROWTH;
    // A damaged stream is decoded up to its fault, so it counts in full.
    let measured = |stored: &[u8]| match mvcomp::decompressed_len(stored) {
        Ok(len) => len.max(stored.len()),
        Err(_) => stored.len() * mvcomp::MAX_GROWTH,
    };
    // A usual book passes on the first count, which touches no payload.
    Ok(fits(at_most).or_else(|_| fits(measured))?)
}
