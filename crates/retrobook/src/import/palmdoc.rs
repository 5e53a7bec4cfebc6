//! PalmDoc: plain text with bookmarks, or the HTML of an early Mobipocket book.

use std::{borrow::Cow, collections::HashMap};

use bytes_util::text::decode;
use encoding_rs::Encoding;
use palmdoc::Document;

use super::{
    html::{self, Dialect, Tag},
    plain,
    salvage::add_image,
};
use crate::{
    Result,
    compose::Composer,
    model::{ImageId, Link, LossKind},
};

pub(crate) fn read(book: &Document<'_>, out: &mut Composer) -> Result<()> {
    let mut document = Cow::Borrowed(book);
    let raw = book.raw_text().or_else(|_| {
        for problem in document.to_mut().repair()? {
            out.lose(
                LossKind::DamagedText,
                format_args!("{}: {}", problem.place, problem.fault),
            );
        }
        document.raw_text()
    })?;
    out.spend_source(&raw)?;
    let mut images = HashMap::new();
    for image in book.images() {
        let id = add_image(&image.name(), image.data(), out)?;
        images.extend(id.map(|id| (image.recindex(), id)));
    }

    let mut bookmarks = book.bookmarks();
    bookmarks.extend(document.text_bookmarks()?);
    bookmarks.sort_by_key(|bookmark| bookmark.offset);
    bookmarks.dedup_by_key(|bookmark| bookmark.offset);
    let mut targets = Vec::new();
    for bookmark in &bookmarks {
        out.contents_entry(&bookmark.name, 0, &position(bookmark.offset))?;
        targets.push(bookmark.offset);
    }

    if book.is_html() {
        let source = decode(&raw, book.encoding());
        let links =
            html::start_tags(&source).filter(|tag| tag.name == "a" || tag.name == "reference");
        targets.extend(links.filter_map(|tag| tag.number::<usize>("filepos")));
        drop(source);
        let (text, anchors) = decode_with_anchors(&raw, book.encoding(), targets);
        html::import(&text, &mut Mobipocket { images, anchors }, out)?;
    } else {
        let (text, mut anchors) = decode_with_anchors(&raw, book.encoding(), targets);
        // The mark that announces in-text bookmarks is no part of the text.
        let mark = document
            .bookmark_marker()?
            .map(|marker| format!("<{marker}>"));
        let body = mark.and_then(|mark| text.trim_end().strip_suffix(&mark));
        plain::import(
            body.unwrap_or(&text),
            &mut |end, out| anchors.reach(end, out),
            out,
        )?;
    }
    out.end_section("text")
}

/// The name of the anchor at an offset in the stored text.
fn position(offset: usize) -> String {
    format!("byte {offset}")
}

/// The targets not yet reached, last first, each as its offset in the decoded and the stored text.
struct Anchors(Vec<(usize, usize)>);

impl Anchors {
    fn reach(&mut self, end: usize, out: &mut Composer) -> Result<()> {
        while let Some((_, stored)) = self.0.pop_if(|(decoded, _)| *decoded < end) {
            out.anchor(&position(stored))?;
        }
        Ok(())
    }
}

fn decode_with_anchors(
    raw: &[u8],
    encoding: &'static Encoding,
    mut targets: Vec<usize>,
) -> (String, Anchors) {
    targets.retain(|&target| target < raw.len());
    targets.sort_unstable();
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let (mut text, mut anchors, mut done) = (String::new(), Vec::new(), 0);
    for target in targets.into_iter().chain([raw.len()]) {
        // Small pieces keep the room that is reserved for the worst case small.
        for piece in raw[done..target].chunks(64 * 1024) {
            text.reserve(
                decoder
                    .max_utf8_buffer_length(piece.len())
                    .unwrap_or_default(),
            );
            let _ = decoder.decode_to_string(piece, &mut text, false);
        }
        anchors.push((text.len(), target));
        done = target;
    }
    anchors.pop();
    anchors.reverse();
    (text, Anchors(anchors))
}

struct Mobipocket {
    images: HashMap<usize, ImageId>,
    anchors: Anchors,
}

impl Dialect for Mobipocket {
    fn link(&self, tag: &Tag, out: &mut Composer) -> Result<Option<Link>> {
        match (tag.number("filepos"), tag.get("href")) {
            (Some(offset), _) => out.link_to(&position(offset)),
            (None, Some(href)) if href.contains(':') => Ok(out.url(href)),
            (None, Some(href)) => out.link_to(&href[href.find('#').unwrap_or(0)..]),
            (None, None) => Ok(None),
        }
    }

    fn image(&self, tag: &Tag) -> Option<ImageId> {
        self.images.get(&tag.number("recindex")?).copied()
    }

    fn anchor(&self, name: &str) -> String {
        format!("#{name}")
    }

    fn is_page_break(&self, tag: &Tag) -> bool {
        tag.name == "mbp:pagebreak"
    }

    fn other_tag(&self, tag: &Tag, out: &mut Composer) -> Result<()> {
        let is_contents = tag
            .get("type")
            .is_some_and(|kind| kind.eq_ignore_ascii_case("toc"));
        match tag.number("filepos") {
            Some(offset) if tag.name == "reference" && is_contents => {
                out.set_contents_page(&position(offset))
            }
            _ => Ok(()),
        }
    }

    fn reach(&mut self, offset: usize, out: &mut Composer) -> Result<()> {
        self.anchors.reach(offset, out)
    }

    fn hidden_text(&self, element: &str, text: &str, out: &mut Composer) {
        let metadata = out.metadata();
        let field = match element {
            // The name of the database is this title cut to 31 bytes.
            "dc:title" => &mut metadata.title,
            "dc:publisher" => &mut metadata.publisher,
            "dc:rights" => &mut metadata.rights,
            "dc:identifier" => &mut metadata.identifier,
            "dc:language" => &mut metadata.language,
            "dc:subject" => &mut metadata.subject,
            "dc:description" => &mut metadata.description,
            _ => return,
        };
        if !text.trim().is_empty() {
            *field = Some(text.to_owned());
        }
    }
}
