//! A Rocket eBook from HTML pages and the images and sounds that they refer to.

use std::collections::{HashSet, VecDeque};

use encoding_rs::{Encoding, WINDOWS_1252};
use rocketbook::{Book, Html, html::Event};

use crate::{
    Error, Result, WriteOptions,
    encoding::ascii_superset,
    files::{Sources, composed, extension, folder_of, stem},
    model::one_line,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Page,
    Image,
    Audio,
}

impl Kind {
    fn of(path: &str) -> Option<Self> {
        match extension(path).as_str() {
            "htm" | "html" | "xhtml" => Some(Self::Page),
            "png" | "gif" | "jpg" | "jpeg" | "bmp" => Some(Self::Image),
            "wav" => Some(Self::Audio),
            _ => None,
        }
    }
}

/// What a page says about itself, and what it refers to.
#[derive(Default)]
struct Survey {
    title: Option<String>,
    author: Option<String>,
    encoding: Option<&'static Encoding>,
    references: Vec<String>,
}

impl Survey {
    fn of(html: &Html<'_>) -> Self {
        let mut survey = Self::default();
        let mut in_title = false;
        for event in html.events() {
            match event {
                Event::Start(tag) => {
                    let get = |name| tag.attribute(name).map(String::from);
                    in_title = tag.name().eq_ignore_ascii_case("title");
                    if tag.name().eq_ignore_ascii_case("meta") {
                        survey.meta(
                            get("name"),
                            get("content").or(get("charset")).unwrap_or_default(),
                        );
                    }
                    survey.references.extend(get("href").or(get("src")));
                }
                Event::Text(text) if in_title => *survey.title.get_or_insert_default() += &text,
                _ => in_title = false,
            }
        }
        survey.title = survey
            .title
            .as_deref()
            .map(one_line)
            .filter(|title| !title.is_empty());
        survey
    }

    fn meta(&mut self, name: Option<String>, value: String) {
        match name.map(|name| name.to_ascii_lowercase()).as_deref() {
            Some("author" | "dc.creator") => self.author = Some(one_line(&value)),
            Some(_) => {}
            None => {
                let label = value.rsplit('=').next().unwrap_or_default();
                self.encoding = self.encoding.or(ascii_superset(label));
            }
        }
    }
}

pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let mut unlinked = match sources.main() {
        Some(main) => VecDeque::from([main.to_owned()]),
        None => VecDeque::from(sources.all()?),
    };
    // The index page opens the book. Then come the pages that links reach, and then the rest.
    unlinked.make_contiguous().sort_by_key(|path| {
        let is_index = stem(path).eq_ignore_ascii_case("index");
        (
            Kind::of(path) != Some(Kind::Page),
            path.matches('/').count(),
            !is_index,
        )
    });

    let mut builder = Book::builder()
        .dictionary(options.index)
        .utf8_info(options.utf8_info);
    let mut root: Option<Survey> = None;
    let (mut linked, mut seen) = (VecDeque::<String>::new(), HashSet::new());
    while let Some(path) = linked.pop_front().or_else(|| unlinked.pop_front()) {
        let Some(kind) = Kind::of(&path).filter(|_| seen.insert(path.clone())) else {
            continue;
        };
        let name = composed(&path).replace('\\', "/");
        builder = match kind {
            Kind::Audio => builder.audio(name, sources.bytes(&path)?),
            Kind::Image
                if folder_of(&path).is_empty() && stem(&path).eq_ignore_ascii_case("cover") =>
            {
                builder.cover(&name).image(name, sources.png(&path)?)
            }
            Kind::Image => builder.image(name, sources.png(&path)?),
            Kind::Page => {
                let bytes = sources.bytes(&path)?;
                let declared = Survey::of(&Html::new(&bytes, WINDOWS_1252)).encoding;
                let (text, _) = sources.decode(&path, &bytes, declared)?;
                let html = Html::from(text.as_str());
                let survey = Survey::of(&html);
                let within = folder_of(&name);
                for reference in &survey.references {
                    linked.extend(sources.find(&format!("{within}/{}", file_of(reference))));
                }
                root.get_or_insert(survey);
                builder.page(name, html.simplify())
            }
        };
    }

    let root = root.unwrap_or_default();
    let title = sources.options.title.clone().or(root.title);
    builder = builder.title(title.unwrap_or_else(|| sources.default_title(usize::MAX)));
    if let Some(author) = sources.options.author.clone().or(root.author) {
        builder = builder.author(author);
    }
    if let Some(encoding) = options.web_code_page()? {
        builder = builder.encoding(encoding);
    }
    builder
        .build()
        .and_then(|book| book.serialize())
        .map_err(Error::refused)
}

/// The path in an `href`, without its escapes.
fn file_of(reference: &str) -> String {
    let path = reference.split(['#', '?']).next().unwrap_or_default();
    percent_encoding::percent_decode_str(path.trim())
        .decode_utf8_lossy()
        .into_owned()
}
