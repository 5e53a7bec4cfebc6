//! The package document: metadata, reading order, and where the cover and the contents are.

use std::{collections::HashMap, mem};

use rbook::{
    Epub,
    epub::{manifest::EpubManifestEntry, metadata::EpubMetadata},
};

use super::repair::archive_of;
use crate::{
    Error, Result,
    compose::Composer,
    import::html::{self, Tag, Token},
    model::{Metadata, language_tag},
};

/// Every address is as it is written, so relative to the package document.
pub(super) struct Package {
    pub(super) metadata: Metadata,
    pub(super) spine: Vec<Item>,
    pub(super) nav: Option<String>,
    pub(super) ncx: Option<String>,
    /// Each image or page that is called the cover, the surest first.
    pub(super) covers: Vec<String>,
}

pub(super) struct Item {
    pub(super) href: String,
    pub(super) is_picture: bool,
    is_page: bool,
}

impl Item {
    fn of(tag: &Tag) -> Option<Self> {
        let kind = tag.get("media-type").unwrap_or_default();
        Some(Self {
            href: tag.get("href")?.to_owned(),
            is_picture: kind.starts_with("image/") && !kind.contains("svg"),
            is_page: kind.contains("html"),
        })
    }
}

impl Package {
    pub(super) fn parse(path: &str, opf: &str, out: &mut Composer) -> Result<Self> {
        /// What `rbook` keeps for a tag, in bytes and generously.
        const ENTRY: usize = 1024;
        out.spend(opf.matches(['<', '=']).count().saturating_mul(ENTRY))?;
        let tags = html::xml_tokens(opf).filter_map(|token| match token {
            Token::Start(tag) => Some(tag),
            _ => None,
        });
        let tags: Vec<Tag> = tags.collect();
        // `rbook` takes quadratic time over metadata that refines other metadata.
        let count = tags.iter().filter_map(|tag| tag.get("refines")).count();
        out.spend(count.saturating_mul(count).saturating_mul(16))?;
        let epub = Epub::options()
            .skip_toc(true)
            .read(archive_of(opf)?)
            .map_err(|error| Error::Damaged(format!("{path}: {error}").into()))?;

        let manifest = epub.manifest();
        // Ids should be unique, and `rbook` keeps only one item of each.
        let mut items: HashMap<&str, Vec<Item>> = HashMap::new();
        for tag in tags.iter().filter(|tag| tag.name == "item") {
            if let (Some(id), Some(item)) = (tag.get("id"), Item::of(tag)) {
                items.entry(id).or_default().push(item);
            }
        }
        let value_where = |key, wanted: &str, value| {
            let is_wanted = |found: &str| found.eq_ignore_ascii_case(wanted);
            let tag = tags
                .iter()
                .find(|tag| tag.get(key).is_some_and(is_wanted))?;
            tag.get(value)
        };
        // Where an id is not in the manifest, it is often the address.
        let picture = |id: &str| {
            let namesakes = items.get(id).into_iter().flatten();
            let picture = namesakes.max_by_key(|item| item.is_picture);
            picture.map_or(id, |item| &item.href).to_owned()
        };
        let covers = [
            manifest.by_property("cover-image").next().map(href),
            value_where("name", "cover", "content").map(picture),
            value_where("type", "cover", "href").map(str::to_owned),
        ];
        let mut ids: Vec<&str> = epub.spine().iter().map(|entry| entry.idref()).collect();
        if ids.is_empty() {
            let pages = manifest.iter().filter(|e| e.media_type().contains("html"));
            ids = pages.map(|entry| entry.id()).collect();
        }
        let spine = ids.into_iter().flat_map(|id| match items.get_mut(id) {
            Some(namesakes) => pages_among(mem::take(namesakes)),
            None => vec![Item {
                href: id.to_owned(),
                is_picture: false,
                is_page: true,
            }],
        });
        Ok(Self {
            metadata: metadata(epub.metadata()),
            spine: spine.collect(),
            nav: manifest.by_property("nav").next().map(href),
            ncx: manifest
                .iter()
                .find(|item| item.media_type().contains("ncx") || href(*item).ends_with(".ncx"))
                .map(href),
            covers: covers.into_iter().flatten().collect(),
        })
    }
}

/// What the spine means by an id. A picture or a style sheet may share it with a page.
fn pages_among(mut namesakes: Vec<Item>) -> Vec<Item> {
    if namesakes.iter().any(|item| item.is_page) {
        namesakes.retain(|item| item.is_page);
    }
    namesakes
}

fn href(entry: EpubManifestEntry<'_>) -> String {
    entry.href_raw().as_str().to_owned()
}

fn metadata(stated: EpubMetadata<'_>) -> Metadata {
    let joined = |values: Vec<&str>, between| Some(values.join(between));
    let (authors, others): (Vec<_>, Vec<_>) = stated.creators().partition(|creator| {
        creator.main_role().is_none() || creator.roles().any(|role| role.code() == "aut")
    });
    let authors = if authors.is_empty() { others } else { authors };
    let isbn = stated.identifiers().find(|identifier| {
        let scheme = identifier.scheme().map_or("", |scheme| scheme.code());
        scheme.eq_ignore_ascii_case("isbn") || identifier.value().contains("isbn:")
    });
    // Sphinx writes this for whatever it was not told.
    let known = |value: &str| (value != "unknown").then(|| value.to_owned());
    let language = stated.language().and_then(|tag| language_tag(tag.value()));
    Metadata {
        title: stated.title().map(|title| title.value().to_owned()),
        author: joined(authors.iter().map(|name| name.value()).collect(), " & "),
        publisher: stated.publishers().next().and_then(|p| known(p.value())),
        rights: stated.rights().next().and_then(|r| known(r.value())),
        identifier: isbn.or(stated.identifier()).and_then(|i| known(i.value())),
        language: language.filter(|tag| !tag.eq_ignore_ascii_case("und")),
        subject: joined(stated.tags().map(|tag| tag.value()).collect(), ", "),
        description: stated
            .description()
            .and_then(|d| known(&html::excerpt(d.value()))),
        date: stated.published_entry().map(|date| date.value().to_owned()),
    }
}
