use std::{borrow::Cow, path::Path};

use crate::{
    Error, Foreign, Format, Limits, Output, Result,
    compose::Composer,
    format::{ANY_FORMAT, describe},
    import::Adapter,
    model::{Document, LossKind, Metadata},
};

/// One finding of [`Book::validate`], with its place and its fault as the format words them.
pub type Problem = bytes_util::Problem<String, String>;

/// Opens a file of any [`Format`], or an unpacked IMP book, under the default [`Limits`].
///
/// # Errors
///
/// If it cannot be read, is too large, is in no known format, or its directory is damaged.
pub fn open(path: impl AsRef<Path>) -> Result<Book<'static>> {
    open_with(path, Limits::default())
}

/// Opens a book under `limits`, which also hold for all that is asked of it later.
///
/// # Errors
///
/// As for [`open`].
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<Book<'static>> {
    let path = path.as_ref();
    if !path.is_dir() {
        return Ok(Book::parse_with(&limits.read_file::<Error>(path)?, limits)?.into_owned());
    }
    if Format::detect_path(path)?.is_none() {
        return Err(Foreign::new("a folder with no RSRC.INF", ANY_FORMAT).into());
    }
    let inner = Inner::SoftbookImp(softbook_imp::Book::open_with(path, limits)?);
    Ok(Book { inner, limits })
}

/// A file of any [`Format`], for reading. The format's own crate edits and writes it.
#[derive(Clone, Debug)]
pub struct Book<'a> {
    inner: Inner<'a>,
    limits: Limits,
}

/// One entry, page or image of a [`Book`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Part<'a> {
    /// The folder that it belongs in, if the parts are of several sorts. It is untrusted.
    pub folder: Option<String>,
    /// Its name. It is untrusted, and may be shared by other parts: do not use it as a path.
    pub name: String,
    /// Its content, decompressed and otherwise untouched, or why that cannot be read.
    pub data: Result<Cow<'a, [u8]>>,
}

/// Ties each format to the entry type of its crate.
macro_rules! formats {
    ($($format:ident: $module:ident::$entry:ident,)*) => {
        #[derive(Clone, Debug)]
        enum Inner<'a> {
            $($format($module::$entry<'a>),)*
        }

        impl<'a> Inner<'a> {
            fn parse(format: Format, bytes: &'a [u8], limits: Limits) -> Result<Self> {
                Ok(match format {
                    $(Format::$format => Self::$format($module::$entry::parse_with(bytes, limits)?),)*
                })
            }

            fn into_owned(self) -> Inner<'static> {
                match self { $(Self::$format(inner) => Inner::$format(inner.into_owned()),)* }
            }

            fn format(&self) -> Format {
                match self { $(Self::$format(_) => Format::$format,)* }
            }

            fn adapter(&self) -> &dyn Adapter {
                match self { $(Self::$format(inner) => inner,)* }
            }

            fn adapter_mut(&mut self) -> &mut dyn Adapter {
                match self { $(Self::$format(inner) => inner,)* }
            }

            fn warnings(&self) -> Vec<String> {
                match self {
                    $(Self::$format(inner) => inner.warnings().iter().map(ToString::to_string).collect(),)*
                }
            }

            fn validate(&self) -> Vec<Problem> {
                match self {
                    $(Self::$format(inner) => inner.validate().into_iter().map(worded).collect(),)*
                }
            }
        }
    };
}

formats! {
    Amb: amb::Archive,
    Rocketbook: rocketbook::Book,
    SoftbookImp: softbook_imp::Book,
    Ereader: ereader_pdb::Book,
    Palmdoc: palmdoc::Document,
    Mbp: mbp_annotations::Annotations,
}

fn worded(problem: bytes_util::Problem<impl ToString, impl ToString>) -> Problem {
    let (place, fault) = (problem.place.to_string(), problem.fault.to_string());
    Problem::new(problem.severity, place, fault)
}

impl<'a> Book<'a> {
    /// Reads a book from memory, under the default [`Limits`].
    ///
    /// If the book does not state its code page and Windows-1252 is implausible, one is guessed.
    ///
    /// # Errors
    ///
    /// If it is too large, is in no known format, or its directory is damaged.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Reads a book from memory, under `limits`.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        let format =
            Format::detect(bytes).ok_or_else(|| Foreign::new(describe(bytes), ANY_FORMAT))?;
        let mut inner = Inner::parse(format, bytes, limits)?;
        inner.adapter_mut().guess_encoding();
        Ok(Self { inner, limits })
    }

    /// Detaches the book from the bytes that it was parsed from.
    pub fn into_owned(self) -> Book<'static> {
        Book {
            inner: self.inner.into_owned(),
            limits: self.limits,
        }
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.inner.format()
    }

    /// The title.
    pub fn title(&self) -> Option<String> {
        self.metadata().title
    }

    /// The author.
    pub fn author(&self) -> Option<String> {
        self.metadata().author
    }

    /// What the book says about itself, as it is stored.
    pub fn metadata(&self) -> Metadata {
        self.inner.adapter().metadata()
    }

    /// Whether the text is encrypted.
    pub fn is_encrypted(&self) -> bool {
        self.inner.adapter().is_encrypted()
    }

    /// The name of the code page in which the text is read.
    pub fn encoding(&self) -> &'static str {
        self.inner.adapter().encoding()
    }

    /// Reads the text in the code page with this label, such as `koi8-r`, or `cp850` for AMB.
    ///
    /// # Errors
    ///
    /// If the label is unknown, or the format cannot be in that code page.
    pub fn set_encoding(&mut self, label: &str) -> Result<()> {
        let format = self.format();
        self.inner
            .adapter_mut()
            .set_encoding(label)
            .ok_or_else(|| Error::UnknownEncoding {
                format,
                label: label.to_owned(),
            })
    }

    /// What parsing tolerated or repaired.
    pub fn warnings(&self) -> Vec<String> {
        [self.inner.warnings(), self.inner.adapter().more_warnings()].concat()
    }

    /// The first of the [`warnings`](Self::warnings) that says that content is cut off or damaged.
    pub(crate) fn damage(&self) -> Option<String> {
        self.inner.adapter().damage()
    }

    /// Reads all of the book and gives every problem with its place.
    pub fn validate(&self) -> Vec<Problem> {
        self.inner.validate()
    }

    /// The text without markup, as [`Output::Text`] writes it.
    ///
    /// # Errors
    ///
    /// If it is encrypted, passes the [`Limits`], or any part of it is damaged.
    pub fn text(&self) -> Result<String> {
        let document = self.to_document()?;
        if let Some(damage) = document.damage() {
            return Err(Error::Damaged(damage.into()));
        }
        let mut text = Vec::new();
        document.export(Output::Text, &mut text)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// The main text of an IMP, eReader or PalmDoc book, decompressed and otherwise untouched.
    ///
    /// # Errors
    ///
    /// For other formats, and if the text is encrypted, damaged or too large.
    pub fn raw_text(&self) -> Result<Vec<u8>> {
        self.inner
            .adapter()
            .raw_text()
            .unwrap_or(Err(Error::Unsupported {
                format: self.format(),
                wanted: "single main text",
            }))
    }

    /// The text as its author laid it out, for the formats that are sound plain text already.
    #[cfg(feature = "cli")]
    pub(crate) fn verbatim_text(&self) -> Option<String> {
        self.inner.adapter().verbatim_text()
    }

    /// Every entry, page and image. One that is damaged does not keep the others from being read.
    ///
    /// # Errors
    ///
    /// If together they pass the decoded-size limit.
    pub fn parts(&self) -> Result<Vec<Part<'_>>> {
        let mut budget = self.limits.budget();
        let mut parts = Vec::new();
        for part in self.inner.adapter().parts() {
            match &part.data {
                Ok(data) => budget.spend(data.len())?,
                Err(Error::Limit(limit)) => return Err((*limit).into()),
                Err(_) => {}
            }
            parts.push(part);
        }
        Ok(parts)
    }

    /// Reads the whole book into the document model.
    ///
    /// Damaged parts are left out and listed in [`Document::losses`].
    ///
    /// # Errors
    ///
    /// If the text is encrypted, passes the [`Limits`], or none of it can be read.
    pub fn to_document(&self) -> Result<Document> {
        if self.is_encrypted() {
            return Err(Error::Encrypted);
        }
        let mut out = Composer::new(self.metadata(), self.limits);
        if let Some(damage) = self.damage() {
            out.lose(LossKind::DamagedText, damage);
        }
        self.inner.adapter().compose(&mut out)?;
        out.finish()
    }
}
