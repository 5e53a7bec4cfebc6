//! The package document: metadata, reading order, and where the cover and the contents are.

use std::{
    collections::HashMap,
    io::{self, Cursor, Write},
};

use rbook::{Epub, epub::metadata::EpubMetadata};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{
    Error, Limits, Result,
    compose::Composer,
    import::html::{self, Tag},
    model::{Metadata, language_tag},
};

pub(crate) const CONTAINER: &str = "META-INF/container.xml";

/// Every address is as it is written, so relative to the package document.
pub(super) struct Package {
    pub(super) metadata: Metadata,
    /// The pages, or the id of one that the manifest lacks.
    pub(super) spine: Vec<std::result::Result<Item, String>>,
    pub(super) nav: Option<String>,
    pub(super) ncx: Option<String>,
    /// Each image or page that is called the cover, the surest first.
    pub(super) covers: Vec<String>,
}

pub(super) struct Item {
    pub(super) href: String,
    pub(super) is_picture: bool,
}

impl Package {
    pub(super) fn parse(path: &str, opf: &str, limits: Limits, out: &mut Composer) -> Result<Self> {
        /// What `rbook` keeps for a tag, in bytes and generously.
        const ENTRY: usize = 1024;
        out.spend(opf.matches(['<', '=']).count().saturating_mul(ENTRY))?;
        let tags: Vec<Tag> = html::start_tags(opf).collect();
        check_refinements(&tags, limits)?;
        // `rbook` takes quadratic time over metadata.
        let is_metadata = |tag: &&Tag| tag.name == "meta" || tag.get("refines").is_some();
        let count = tags.iter().filter(is_metadata).count();
        out.spend(count.saturating_mul(count).saturating_mul(16))?;
        let epub = Epub::options()
            .skip_toc(true)
            .read(alone(&with_ampersands_escaped(opf))?)
            .map_err(|error| Error::Damaged(format!("{path}: {error}").into()))?;

        let manifest = epub.manifest();
        let href = |entry: rbook::epub::manifest::EpubManifestEntry<'_>| {
            entry.href_raw().as_str().to_owned()
        };
        let spine = epub.spine().iter().map(|entry| {
            let item = entry.manifest_entry().ok_or(entry.idref())?;
            let kind = item.media_type();
            Ok(Item {
                href: href(item),
                is_picture: kind.starts_with("image/") && !kind.contains("svg"),
            })
        });
        let value_where = |key, wanted: &str, value| {
            let is_wanted = |found: &str| found.eq_ignore_ascii_case(wanted);
            let tag = tags
                .iter()
                .find(|tag| tag.get(key).is_some_and(is_wanted))?;
            tag.get(value)
        };
        // The `<meta>` should hold an id, but some hold the address.
        let named = value_where("name", "cover", "content")
            .map(|id| manifest.by_id(id).map_or(id.to_owned(), href));
        let covers = [
            manifest.by_property("cover-image").next().map(href),
            named,
            value_where("type", "cover", "href").map(str::to_owned),
        ];
        let mut items = manifest.iter();
        Ok(Self {
            metadata: metadata(epub.metadata()),
            spine: spine.collect(),
            nav: manifest.by_property("nav").next().map(href),
            ncx: items
                .find(|item| item.media_type().contains("ncx") || href(*item).ends_with(".ncx"))
                .map(href),
            covers: covers.into_iter().flatten().collect(),
        })
    }
}

/// An archive of the package document and nothing else.
///
/// `rbook` reads only archives and folders on disk, and inflates without a limit.
fn alone(opf: &str) -> io::Result<Cursor<Vec<u8>>> {
    let container = r#"<container><rootfiles><rootfile full-path="package.opf"
        media-type="application/oebps-package+xml"/></rootfiles></container>"#;
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [(CONTAINER, container), ("package.opf", opf)] {
        archive.start_file(name, stored)?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish()?)
}

/// A title such as `Salt & Tide` is the usual way in which a package is not well-formed.
fn with_ampersands_escaped(xml: &str) -> String {
    let mut pieces = xml.split('&');
    let mut escaped = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let after_name = piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        let is_reference = after_name.starts_with(';') && after_name.len() < piece.len();
        escaped.extend([if is_reference { "&" } else { "&amp;" }, piece]);
    }
    escaped
}

/// `rbook` recurses through metadata that refines other metadata.
fn check_refinements(tags: &[Tag], limits: Limits) -> Result<()> {
    let link = |tag| Some((Tag::get(tag, "id")?, Tag::get(tag, "refines")?));
    let parents: HashMap<&str, &str> = tags.iter().filter_map(link).collect();
    for mut id in parents.keys().copied() {
        for depth in 1.. {
            Limits::default().check_depth(depth)?;
            limits.check_depth(depth)?;
            match parents.get(id.trim_start_matches('#')) {
                Some(parent) => id = parent,
                None => break,
            }
        }
    }
    Ok(())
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
    let language = stated.language().and_then(|tag| language_tag(tag.value()));
    Metadata {
        title: stated.title().map(|title| title.value().to_owned()),
        author: joined(authors.iter().map(|name| name.value()).collect(), " & "),
        publisher: stated.publishers().next().map(|p| p.value().to_owned()),
        rights: stated.rights().next().map(|r| r.value().to_owned()),
        identifier: isbn.or(stated.identifier()).map(|i| i.value().to_owned()),
        language: language.filter(|tag| !tag.eq_ignore_ascii_case("und")),
        subject: joined(stated.tags().map(|tag| tag.value()).collect(), ", "),
        description: stated.description().map(|d| html::excerpt(d.value())),
        date: stated.published_entry().map(|date| date.value().to_owned()),
    }
}
