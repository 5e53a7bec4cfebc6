//! Options for reading and for writing. Messages call one ``the option `name` ``.

use std::num::NonZeroUsize;

use bytes_util::palm::Timestamp;
use encoding_rs::Encoding;
use rocketbook::Date;

use crate::{Error, Input, Limits, Output, Result, encoding::ascii_superset, model::language_tag};

/// How a [`Source`](crate::Source) is read. Start from the default and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the files may hold and decode to, all together.
    pub limits: Limits,
    /// The code page to read text in, such as `windows-1251`, or `cp850` for AMB. Without it, one
    /// that is not stated is guessed.
    pub encoding: Option<String>,
    /// The kind of source, in place of what its content or its extension says.
    pub from: Option<Input>,
    /// Keep the layout of AMB, PalmDoc and plain text, and guess no headings or emphasis.
    pub verbatim: bool,
    /// A title in place of the source's own.
    pub title: Option<String>,
    /// An author in place of the source's own.
    pub author: Option<String>,
    /// A language tag, such as `en-GB`, in place of the source's own.
    pub language: Option<String>,
    /// A GIF, JPEG, PNG or BMP file in place of the source's own cover.
    pub cover: Option<Vec<u8>>,
}

impl ReadOptions {
    pub(crate) fn within(limits: Limits) -> Self {
        Self {
            limits,
            ..Self::default()
        }
    }

    /// The chosen language, as a well-formed tag.
    pub(crate) fn language_tag(&self) -> Result<Option<String>> {
        let known = |tag: &String| {
            language_tag(tag).ok_or_else(|| {
                Error::BadOption(format!("{tag:?} is no language tag, such as en or pt-BR"))
            })
        };
        self.language.as_ref().map(known).transpose()
    }

    /// The chosen encoding, for text that is not in an AMB book.
    pub(crate) fn web_encoding(&self) -> Result<Option<&'static Encoding>> {
        let known = |label: &String| {
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Error::BadOption(format!("{label} is for AMB books only")))
        };
        self.encoding.as_ref().map(known).transpose()
    }
}

/// How a book is written. Start from the default and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The code page of the book, such as `cp850` for AMB or `windows-1251` for the others.
    pub code_page: Option<String>,
    /// AMB: compress the articles, which readers from before 2025 cannot open.
    pub compress: bool,
    /// AMB: add a word index. Rocket: make the book a dictionary.
    pub index: bool,
    /// Rocket, IMP: write the title and author in UTF-8, as calibre expects them.
    pub utf8_info: bool,
    /// PalmDoc: store the text uncompressed.
    pub no_compress: bool,
    /// IMP: the device to lay the pages out for, if not the eBookwise 1150.
    pub device: Option<softbook_imp::Device>,
    /// Leave images as they are, in place of scaling and reducing them for the device.
    pub keep_images: bool,
    /// Markdown: refer to the [`image_files`](crate::model::Document::image_files) in this folder, in
    /// place of holding them.
    pub image_folder: Option<String>,
    /// The date that the book bears, in seconds since 1970. Without it, a fixed one keeps the output
    /// the same from run to run.
    pub date: Option<i64>,
    /// EPUB, and images that are fitted: how many threads may work at once, the caller's among them.
    /// Without it, none is started. The bytes are the same however many there are.
    pub threads: Option<NonZeroUsize>,
}

impl WriteOptions {
    /// A message for each option that is set although `output` has no use for it.
    pub fn unused_by(&self, output: Output) -> impl Iterator<Item = String> + use<> {
        use Output::{Amb, Ereader, Markdown, Palmdoc, Rocketbook, SoftbookImp};
        let options: [(&str, bool, &[Output]); 8] = [
            (
                "code_page",
                self.code_page.is_some(),
                &[Amb, Ereader, Palmdoc, Rocketbook],
            ),
            ("compress", self.compress, &[Amb]),
            ("index", self.index, &[Amb, Rocketbook]),
            ("utf8_info", self.utf8_info, &[Rocketbook, SoftbookImp]),
            ("no_compress", self.no_compress, &[Palmdoc]),
            ("device", self.device.is_some(), &[SoftbookImp]),
            (
                "keep_images",
                self.keep_images,
                &[Ereader, Rocketbook, SoftbookImp],
            ),
            ("image_folder", self.image_folder.is_some(), &[Markdown]),
        ];
        let unused = options
            .into_iter()
            .filter(move |(_, given, users)| *given && !users.contains(&output));
        unused.map(|(option, ..)| format!("this format has no use for the option `{option}`"))
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.map_or(1, NonZeroUsize::get)
    }

    /// The date as a Palm database has it, where zero stands for the fixed one.
    pub(crate) fn palm_date(&self) -> Result<u32> {
        let date = u32::try_from(self.date.unwrap_or(0)).ok();
        date.filter(|&date| Timestamp::from_unix(date).is_some())
            .ok_or_else(|| self.bad_date())
    }

    pub(crate) fn rocket_date(&self) -> Result<Option<Date>> {
        const DAY: i64 = 24 * 60 * 60;
        let months = (1970..=9999).flat_map(|year| (1..=12).map(move |month| (year, month)));
        let mut days = months
            .flat_map(|(year, month)| (1..=31).filter_map(move |day| Date::new(year, month, day)));
        let day = |date: i64| days.nth(date.div_euclid(DAY).try_into().ok()?);
        let day = self.date.map(day);
        day.map(|day| day.ok_or_else(|| self.bad_date()))
            .transpose()
    }

    fn bad_date(&self) -> Error {
        let date = self.date.unwrap_or_default();
        Error::BadOption(format!("this format cannot bear the date {date}"))
    }

    /// The chosen code page, for a book that is not AMB.
    pub(crate) fn web_code_page(&self) -> Result<Option<&'static Encoding>> {
        let usable = |label: &String| {
            ascii_superset(label).ok_or_else(|| {
                Error::BadOption(format!("this format cannot be written in {label}"))
            })
        };
        self.code_page.as_ref().map(usable).transpose()
    }
}
