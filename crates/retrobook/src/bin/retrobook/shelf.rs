//! The books that the files, folders and archives of a command line stand for.

use std::{
    fs::File,
    iter,
    path::{Path, PathBuf},
};

use retrobook::{Format, Glance, Input, Member, ReadOptions, Source};
use walkdir::WalkDir;

use crate::{
    failure::{Context, Failure, Outcome},
    names::folded,
    reading,
};

/// A file with one of these that is no book is worth a message, where a picture is not.
const BOOK_EXTENSIONS: [&str; 5] = ["amb", "imp", "pdb", "prc", "rb"];

/// Whether a command takes a source of this kind that the user did not name.
pub(crate) type Wanted = fn(Input) -> bool;

/// The old formats, annotations among them.
pub(crate) const OLD_FILES: Wanted = |kind| matches!(kind, Input::Book(_));

pub(crate) enum Entry<T> {
    Book(T),
    /// A file that is no book, or else an e-book of the given kind, which we do not read.
    Skipped(PathBuf, Option<&'static str>),
    Failed(Failure),
}

impl<T> Entry<T> {
    pub(crate) fn and_then<U>(self, work: impl FnOnce(T) -> Outcome<U>) -> Entry<U> {
        match self {
            Self::Book(book) => work(book).map_or_else(Entry::Failed, Entry::Book),
            Self::Skipped(path, kind) => Entry::Skipped(path, kind),
            Self::Failed(failure) => Entry::Failed(failure),
        }
    }
}

/// A book or an archive on disk.
pub(crate) struct Shelved {
    pub(crate) path: PathBuf,
    /// Its place in a folder that mirrors the inputs.
    pub(crate) relative: PathBuf,
    /// What it seemed to be in its folder. One that the user named has not been looked at.
    pub(crate) glance: Option<Glance>,
}

/// A book that is ready to be read.
pub(crate) struct Opened<'a> {
    /// That of a book in an archive goes on past the archive.
    pub(crate) path: &'a Path,
    /// Its path in an archive that holds other books too.
    pub(crate) among_others: Option<&'a str>,
    pub(crate) source: Outcome<&'a Source<'a>>,
}

/// The kind of book that a folder is, if it is one book unpacked.
pub(crate) fn unpacked_book(path: &Path) -> Option<Input> {
    if path.is_dir() && matches!(Format::detect_path(path), Ok(Some(_))) {
        return Some(Input::Book(Format::SoftbookImp));
    }
    path.join("META-INF/container.xml")
        .is_file()
        .then_some(Input::Epub)
}

pub(crate) fn is_shelf(path: &Path) -> bool {
    path.is_dir() && unpacked_book(path).is_none()
}

/// Each of the `inputs`, and all below those that are folders, in the order of the names.
pub(crate) fn walk(inputs: &[PathBuf], wanted: Wanted) -> impl Iterator<Item = Entry<Shelved>> {
    inputs.iter().flat_map(move |input| {
        let real = input.canonicalize().unwrap_or_else(|_| input.clone());
        let name = PathBuf::from(real.file_name().unwrap_or_default());
        // Several folders keep their own names, so that their contents do not mix.
        let prefix = if inputs.len() > 1 {
            name.clone()
        } else {
            PathBuf::new()
        };
        let below = is_shelf(input).then(|| walk_folder(input, prefix, wanted));
        let itself = below.is_none().then(|| {
            Entry::Book(Shelved {
                path: input.clone(),
                relative: name,
                glance: None,
            })
        });
        below.into_iter().flatten().chain(itself)
    })
}

fn walk_folder(
    root: &Path,
    prefix: PathBuf,
    wanted: Wanted,
) -> impl Iterator<Item = Entry<Shelved>> {
    let mut walk = WalkDir::new(root)
        .follow_links(true)
        .min_depth(1)
        .sort_by_file_name()
        .into_iter();
    iter::from_fn(move || {
        loop {
            let entry = match walk.next()? {
                Ok(entry) => entry,
                // A link back up the tree leads to books that are walked anyway.
                Err(error) if error.loop_ancestor().is_some() => continue,
                Err(error) => {
                    return Some(Entry::Failed(Failure::file(
                        error.path().unwrap_or(root),
                        &error,
                    )));
                }
            };
            let (kind, path) = (entry.file_type(), entry.into_path());
            let glance = if kind.is_dir() {
                let Some(book) = unpacked_book(&path).filter(|&book| wanted(book)) else {
                    continue;
                };
                walk.skip_current_dir();
                Glance::Source(book)
            } else if kind.is_file() {
                match File::open(&path)
                    .and_then(|file| Glance::at(&path.to_string_lossy(), file))
                    .about(&path)
                {
                    Ok(glance) => glance,
                    Err(failure) => return Some(Entry::Failed(failure)),
                }
            } else {
                // Opening a pipe or a device could wait for ever.
                return Some(Entry::Skipped(path, None));
            };
            if glance != Glance::Archive && !is_taken(&path, glance, wanted) {
                return Some(skipped(path, glance));
            }
            let relative = prefix.join(path.strip_prefix(root).unwrap_or(&path));
            return Some(Entry::Book(Shelved {
                path,
                relative,
                glance: Some(glance),
            }));
        }
    })
}

/// PML needs the images beside it, so an archive with no other book is one book itself.
pub(crate) fn takes(member: &Member<'_>, wanted: Wanted) -> bool {
    member.glance() != Glance::Source(Input::Pml)
        && is_taken(member.name().as_ref(), member.glance(), wanted)
}

fn is_taken(path: &Path, glance: Glance, wanted: Wanted) -> bool {
    // macOS leaves a hidden `._story.pdb` beside each file that it copies.
    let name = folded(path.file_name().unwrap_or_default().as_ref());
    let extension = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .map(|(_, extension)| extension);
    match glance {
        Glance::Source(kind @ Input::Book(_)) => wanted(kind),
        _ if name.starts_with('.') => false,
        Glance::Source(kind) => wanted(kind),
        Glance::Unknown => extension.is_some_and(|extension| BOOK_EXTENSIONS.contains(&extension)),
        _ => false,
    }
}

fn skipped<T>(path: PathBuf, glance: Glance) -> Entry<T> {
    match glance {
        Glance::OtherBook(kind) => Entry::Skipped(path, Some(kind)),
        _ => Entry::Skipped(path, None),
    }
}

impl Shelved {
    /// Visits the book, or each file in the archive.
    pub(crate) fn open(
        &self,
        options: &ReadOptions,
        wanted: Wanted,
        mut visit: impl FnMut(Entry<Opened<'_>>),
    ) {
        let path = &*self.path;
        let whole = |source| {
            Entry::Book(Opened {
                path,
                among_others: None,
                source,
            })
        };
        let source = match reading::open(path, options.clone()) {
            Ok(source) => source,
            Err(failure) => return visit(whole(Err(failure))),
        };
        let members = match source.members().about(path) {
            Ok(members) => members,
            Err(failure) => return visit(whole(Err(failure))),
        };
        let takes = |member| takes(member, wanted);
        let books = members.iter().filter(|&member| takes(member)).count();
        let is_asked_for = self.glance != Some(Glance::Archive)
            || (members.is_empty() && source.kind().is_ok_and(wanted));
        if books == 0 && is_asked_for {
            return visit(whole(Ok(&source)));
        } else if members.is_empty() {
            return visit(Entry::Skipped(path.to_owned(), None));
        }
        for member in &members {
            let path = path.join(member.name());
            if !takes(member) {
                visit(skipped(path, member.glance()));
                continue;
            }
            let (path, among_others) = (&*path, (books > 1).then(|| member.name()));
            match source.member(member).about(path) {
                Ok(inner) => visit(Entry::Book(Opened {
                    path,
                    among_others,
                    source: Ok(&inner),
                })),
                Err(failure) => visit(Entry::Book(Opened {
                    path,
                    among_others,
                    source: Err(failure),
                })),
            }
        }
    }
}
