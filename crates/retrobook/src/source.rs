//! The way in: from files to a book, a document, or a newly packed book.

use std::{
    borrow::Cow,
    cell::OnceCell,
    fmt,
    path::{Path, PathBuf},
};

use crate::{
    Book, Error, Files, Format, Glance, Input, Member, Output, ReadOptions, Result, Warning,
    WriteOptions, archive,
    files::{Origin, Sources, Zip},
    import,
    model::{Document, Losses},
    pack,
};

/// A file with the files around it, or a folder, and the options to read it with.
///
/// A file may be packed with gzip, or be the only book in a ZIP archive. Only [`open`](Self::open) needs a file system.
pub struct Source<'a> {
    origin: Origin<'a>,
    options: ReadOptions,
    /// What [`detect`](Self::detect) and [`only_book`](Self::only_book) have found.
    detected: OnceCell<Input>,
    only_book: OnceCell<Option<Box<Source<'static>>>>,
}

impl<'a> Source<'a> {
    /// A file or folder on disk. Whatever a book refers to, nothing outside its folder is read.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is too large.
    pub fn open(path: impl AsRef<Path>, options: ReadOptions) -> Result<Self> {
        Self::new(Origin::open(path.as_ref(), options.limits)?, options)
    }

    /// One file in memory. Its `name` tells the kinds that have no signature, and is the title of
    /// a book that has no other.
    ///
    /// # Errors
    ///
    /// If it is too large.
    pub fn bytes(
        name: &str,
        bytes: impl Into<Cow<'a, [u8]>>,
        options: ReadOptions,
    ) -> Result<Self> {
        Self::new(Origin::alone(name, bytes.into()), options)
    }

    /// The file at `path` among `files`, from which it takes the pages and images that it refers to.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is too large.
    pub fn file(path: &str, files: impl Files + 'a, options: ReadOptions) -> Result<Self> {
        let main = files.read(path, options.limits)?;
        Self::new(Origin::given(path, Some(main.into()), files), options)
    }

    /// All of `files`, as a folder called `name`.
    pub fn folder(name: &str, files: impl Files + 'a, options: ReadOptions) -> Self {
        Self::of(Origin::given(name, None, files), options)
    }

    fn new(mut origin: Origin<'a>, options: ReadOptions) -> Result<Self> {
        options
            .limits
            .check_input(origin.main.as_deref().map_or(0, <[u8]>::len))?;
        archive::gunzip(&mut origin, options.limits)?;
        Ok(Self::of(origin, options))
    }

    fn of(origin: Origin<'a>, options: ReadOptions) -> Self {
        Self {
            origin,
            options,
            detected: OnceCell::new(),
            only_book: OnceCell::new(),
        }
    }

    fn sources(&self) -> Sources<'_> {
        Sources::new(&self.origin, &self.options)
    }

    /// What the source itself is, even if it is an archive with a book inside.
    fn detect(&self) -> Result<Input> {
        once(&self.detected, || import::detect(&mut self.sources())).copied()
    }

    /// What the source is.
    ///
    /// # Errors
    ///
    /// If it is none of the kinds.
    pub fn kind(&self) -> Result<Input> {
        match self.only_book()? {
            Some(book) => book.kind(),
            None => self.detect(),
        }
    }

    /// The source as a file of one of the old formats.
    ///
    /// # Errors
    ///
    /// As for [`Book::parse`], and if the encoding of the options does not suit the format.
    pub fn book(&self) -> Result<Book<'_>> {
        if let Some(inner) = self.only_book()? {
            return inner.book();
        }
        let mut sources = self.sources();
        match sources.main_bytes() {
            Some(bytes) => Book::from_bytes(bytes, &self.options),
            None => pack::imp::book(&mut sources),
        }
    }

    /// Reads the source into the document model, and gives what was guessed or tolerated.
    ///
    /// Damaged parts are left out and listed in [`Document::losses`].
    ///
    /// # Errors
    ///
    /// If it is of no known kind, is encrypted, passes the limits, or none of it can be read.
    pub fn read(&self) -> Result<(Document, Vec<Warning>)> {
        match self.only_book()? {
            Some(book) => book.read(),
            None => self.read_as(self.detect()?),
        }
    }

    fn read_as(&self, kind: Input) -> Result<(Document, Vec<Warning>)> {
        let mut sources = self.sources();
        let mut document = match kind {
            Input::Book(_) => {
                let book = self.book()?;
                sources
                    .warnings
                    .extend(book.warnings().iter().map(Warning::of_book));
                book.to_document()?
            }
            Input::Ama => pack::amb::read(&mut sources)?,
            kind => import::read(kind, &mut sources)?,
        };
        document.take_over(&self.options)?;
        Ok((document, sources.warnings))
    }

    /// Builds a book of `format`, and gives what was guessed, lost or is still wrong in it.
    ///
    /// The format's own sources go into it with nothing lost. Any other is read and exported.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or is damaged, or the format cannot hold the book.
    pub fn pack(&self, format: Format, options: &WriteOptions) -> Result<(Vec<u8>, Vec<Warning>)> {
        if let Some(book) = self.only_book()? {
            return book.pack(format, options);
        }
        let output = Output::try_from(format)?;
        let kind = match self.detect() {
            // Old text files have any extension, or none.
            Err(Error::Foreign(_)) => Input::Text,
            kind => kind?,
        };
        let mut sources = self.sources();
        let (bytes, mut warnings) = match pack::build(kind, format, options, &mut sources)? {
            Some(bytes) => (bytes, sources.warnings),
            None => self.convert(kind, output, options)?,
        };
        warnings.extend(options.unused_by(output).map(Warning::of_book));
        let problems = Book::parse_with(&bytes, self.options.limits)?.validate();
        let worded = problems
            .iter()
            .map(|problem| format!("{}: {}", problem.place, problem.fault));
        warnings.extend(worded.map(Warning::of_book));
        Ok((bytes, warnings))
    }

    fn convert(
        &self,
        kind: Input,
        output: Output,
        options: &WriteOptions,
    ) -> Result<(Vec<u8>, Vec<Warning>)> {
        let (document, mut warnings) = self.read_as(kind)?;
        if let Some(damage) = document.damage() {
            return Err(Error::Damaged(damage.into()));
        }
        let mut bytes = Vec::new();
        let losses = document.export_with(output, options, &mut bytes)?;
        let losses = Losses::of_both(&document.losses, losses);
        warnings.extend(losses.0.iter().map(Warning::of_book));
        Ok((bytes, warnings))
    }

    /// The content of the file, after gzip. A folder has none.
    pub fn content(&self) -> Option<&[u8]> {
        self.origin.main.as_deref()
    }

    /// The files in a ZIP archive, in the order of their names. Any other source has none, and
    /// neither has an EPUB or a PMLZ.
    ///
    /// # Errors
    ///
    /// If the directory of the archive is damaged or too large.
    pub fn members(&self) -> Result<Vec<Member<'_>>> {
        let Some(bytes) = self.content().filter(|bytes| Zip::sniff(bytes)) else {
            return Ok(Vec::new());
        };
        let kind = self.detect();
        if matches!(kind, Ok(Input::Epub)) {
            return Ok(Vec::new());
        }
        let mut members = archive::members(bytes, self.options.limits)?;
        let is_book =
            |member: &Member<'_>| matches!(member.glance(), Glance::Source(Input::Book(_)));
        if matches!(kind, Ok(Input::Pmlz)) && !members.iter().any(is_book) {
            members.clear();
        }
        Ok(members)
    }

    /// Opens one of the [`members`](Self::members) with the same options.
    ///
    /// # Errors
    ///
    /// If it is damaged or encrypted, or the members opened so far together pass the limits.
    pub fn member(&self, member: &Member<'_>) -> Result<Source<'static>> {
        let mut origin = member.origin()?;
        origin.archive = self.paths_read().pop();
        Ok(Source::of(origin, self.options.clone()))
    }

    /// The book that an archive stands for.
    fn only_book(&self) -> Result<Option<&Source<'static>>> {
        let found = once(&self.only_book, || Ok(self.find_only_book()?.map(Box::new)));
        found.map(Option::as_deref)
    }

    /// Annotations, or a book of another kind, count only if there is nothing better.
    fn find_only_book(&self) -> Result<Option<Source<'static>>> {
        let rank = |member: &Member<'_>| match member.glance() {
            Glance::Source(Input::Book(Format::Mbp)) => Some(2),
            Glance::Source(Input::Book(_)) => Some(0),
            Glance::Source(Input::Epub | Input::Pmlz) => Some(1),
            Glance::OtherBook(_) => Some(3),
            _ => None,
        };
        let mut members = self.members()?;
        let best = members.iter().filter_map(rank).min();
        members.retain(|member| best.is_some() && rank(member) == best);
        match &*members {
            [] => Ok(None),
            // An archive in an archive could hold itself.
            [only] => Ok(Some(self.member(only)?)
                .filter(|book| book.members().is_ok_and(|inner| inner.is_empty()))),
            [first, ..] => {
                let (count, name) = (
                    members.len(),
                    format!("{}/{}", self.origin.name, first.name()),
                );
                Err(Error::Refused(
                    format!("holds {count} books; name one, such as {name:?}").into(),
                ))
            }
        }
    }

    /// Passes over a file in the folder on disk, such as the book that is being written there.
    pub fn leave_out(&mut self, path: impl AsRef<Path>) {
        self.origin.leave_out(path.as_ref());
        self.detected.take();
    }

    /// The files on disk that have been read so far, which no output should replace.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        self.origin.paths_read()
    }
}

/// The value of `cell`, which `find` gives if it has none yet. A failure is not kept.
fn once<T>(cell: &OnceCell<T>, find: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => find().map(|value| cell.get_or_init(|| value)),
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("name", &self.origin.name)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
