//! What a Mobipocket book says about itself.

use alloc::{format, string::String, vec::Vec};

use bytes_util::palm;

use crate::{Document, exth, html};

/// How far into the text the head may reach. A description can take several records.
const LONGEST_HEAD: usize = 64 * 1024;
/// How far the picture of the cover may be from the place that the guide gives.
const COVER_REACH: usize = 512;

/// The Dublin Core fields and the cover of a Mobipocket book. A plain document has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The full title, of which [`Document::title`] is often the first 31 bytes.
    pub title: Option<String>,
    /// Every creator, in order.
    pub authors: Vec<String>,
    /// The publisher.
    pub publisher: Option<String>,
    /// The subjects.
    pub subjects: Vec<String>,
    /// A summary, without its markup.
    pub description: Option<String>,
    /// The copyright notice.
    pub rights: Option<String>,
    /// The date. Mobipocket's `10/28/2001` becomes `2001-10-28`, and any other form is as stored.
    pub date: Option<String>,
    /// The language. `US English (en-us)` becomes `en-us`, and any other form is as stored.
    pub language: Option<String>,
    /// The ISBN, with the hyphens that it has.
    pub isbn: Option<String>,
    /// The first identifier that is no ISBN.
    pub identifier: Option<String>,
    /// The [`recindex`](crate::Image::recindex) of the cover.
    pub cover: Option<usize>,
    /// The other fields, and repeats of those that have one value: the name in lower case, such as
    /// `contributor`, and the value.
    pub other: Vec<(String, String)>,
}

impl Metadata {
    fn add(&mut self, name: &str, value: &str) {
        let value = value.trim();
        let (field, value) = match name {
            _ if value.is_empty() => return,
            "creator" => return add_new(&mut self.authors, value.into()),
            "subject" => return add_new(&mut self.subjects, value.into()),
            "title" => (&mut self.title, value),
            "publisher" => (&mut self.publisher, value),
            "description" => (&mut self.description, value),
            "rights" | "copyrights" => (&mut self.rights, value),
            "date" => (&mut self.date, &*iso_date(value).unwrap_or(value.into())),
            "language" => (&mut self.language, language_tag(value).unwrap_or(value)),
            "isbn" => (&mut self.isbn, labelled_isbn(value).unwrap_or(value)),
            "identifier" => match labelled_isbn(value) {
                Some(isbn) => (&mut self.isbn, isbn),
                None => (&mut self.identifier, value),
            },
            _ => return add_new(&mut self.other, (name.into(), value.into())),
        };
        if field.get_or_insert_with(|| value.into()) != value {
            add_new(&mut self.other, (name.into(), value.into()));
        }
    }
}

/// A book may say the same in its header and in its head.
fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn iso_date(date: &str) -> Option<String> {
    let mut numbers = date.splitn(3, '/').map(|part| part.parse::<u16>().ok());
    match (numbers.next()??, numbers.next()??, numbers.next()??) {
        (month @ 1..=12, day @ 1..=31, year @ 1000..=9999) => {
            Some(format!("{year}-{month:02}-{day:02}"))
        }
        _ => None,
    }
}

fn language_tag(language: &str) -> Option<&str> {
    let (_, tag) = language.strip_suffix(')')?.rsplit_once('(')?;
    let primary = tag.split('-').next()?;
    let is_code = primary.bytes().all(|byte| byte.is_ascii_lowercase());
    (is_code && matches!(primary.len(), 2 | 3)).then_some(tag)
}

/// The number in `ISBN 0-306-40615-2` or `urn:isbn:0306406152`.
fn labelled_isbn(value: &str) -> Option<&str> {
    let number = &value[html::find(value.as_bytes(), "isbn")? + "isbn".len()..];
    let number = number.trim_start_matches([':', ' ']);
    number
        .starts_with(|c: char| c.is_ascii_digit())
        .then_some(number)
}

impl Document<'_> {
    /// The first author of a Mobipocket book. Plain documents name none.
    pub fn author(&self) -> Option<String> {
        self.metadata().authors.into_iter().next()
    }

    /// What a Mobipocket book says about itself, in its header or in the head of its HTML.
    pub fn metadata(&self) -> Metadata {
        let encoding = self.encoding();
        let decode = |bytes| palm::decode(bytes, encoding);
        let mut metadata = Metadata::default();
        let (record, head) = (&self.database.records[0].data, self.whole_head());
        if let Some(mobi) = self.header.mobi {
            for (name, value) in exth::fields(record, mobi) {
                match name {
                    "description" => metadata.add(name, &html::to_plain(&decode(value))),
                    _ => metadata.add(name, &decode(value)),
                }
            }
            metadata.cover = exth::cover(record, mobi);
        }
        for element in html::dublin_core(&head) {
            let scheme = element.start.get("scheme").unwrap_or_default();
            let is_isbn = scheme.eq_ignore_ascii_case(b"isbn");
            let name = if is_isbn { "isbn" } else { &element.name };
            metadata.add(name, &html::to_plain(&decode(&head[element.content()])));
        }
        let cover = metadata.cover.or_else(|| self.cover_in_guide(&head));
        metadata.cover = cover.filter(|&recindex| self.image(recindex).is_some());
        metadata
    }

    /// The HTML before the body, or its first record if that has no metadata to go on with.
    pub(crate) fn whole_head(&self) -> Vec<u8> {
        let mut head = self.html_head().unwrap_or_default();
        if html::find(&head, "<body").is_none() && html::find(&head, "<dc").is_some() {
            head = self.read_range(0..LONGEST_HEAD).unwrap_or(head);
        }
        head.truncate(html::find(&head, "<body").unwrap_or(head.len()));
        head
    }

    /// The picture that opens the page which the guide calls the cover.
    fn cover_in_guide(&self, head: &[u8]) -> Option<usize> {
        let is_cover = |kind| html::find(kind, "cover").is_some();
        let (at, _) = html::tags(head)
            .filter(|tag| tag.is("reference") && tag.get("type").is_some_and(is_cover))
            .find_map(|tag| tag.number("filepos"))?;
        let page = self.read_range(at..at.saturating_add(COVER_REACH)).ok()?;
        let image = html::tags(&page).find(|tag| tag.is("img"))?;
        Some(image.number("recindex")?.0)
    }
}
