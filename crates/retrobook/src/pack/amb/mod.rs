//! AMB from its articles, or from text files that keep their layout.

mod decode;
mod renamed;
mod texts;

use amb::{Archive, CodePage, EntryKind, LINE_WIDTH};

use self::decode::Decoder;
pub(super) use self::texts::pack as pack_texts;
use super::unkept;
use crate::{
    Book, Error, ReadOptions, Result, WriteOptions,
    export::amb::{LONGEST_TITLE, finish},
    files::{Sources, unicode_form},
    fit::{
        characters::{Census, Speller},
        dos_page,
    },
    model::{Document, Losses, Role, one_line},
};

enum Content {
    /// Bytes that go into the book untouched, so that `extract` is undone exactly.
    Ready(Vec<u8>),
    Markup(String),
}

/// What a book is made of.
#[derive(Default)]
struct Parts {
    entries: Vec<(String, Content)>,
    /// The title, unless it is among the entries.
    title: Option<String>,
    map: Option<CodePage>,
    has_word_index: bool,
}

impl Parts {
    /// The characters that have yet to be encoded, against all the letters of the book.
    fn census(&self) -> Census {
        let mut census = Census::default();
        census.add(self.title.as_deref().unwrap_or_default());
        for (_, content) in &self.entries {
            match content {
                Content::Markup(text) => census.add(text),
                Content::Ready(bytes) => {
                    let ascii = bytes.utf8_chunks().map(|chunk| chunk.valid());
                    ascii.filter(|s| s.is_ascii()).for_each(|s| census.add(s));
                }
            }
        }
        census
    }
}

/// Packs one `.ama` file, or a folder of them.
pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let given = dos_page::given(options)?;
    let file = build(gather(sources)?, given, options, sources)?;
    unkept::warn(sources, &[]);
    Ok(file)
}

/// Reads articles as the book that they make.
pub(crate) fn read(sources: &mut Sources<'_>) -> Result<Document> {
    let mut parts = gather(sources)?;
    if let Some(title) = &mut parts.title {
        *title = title.chars().take(LONGEST_TITLE).collect();
    }
    // No DOS screen will show this book, so it can keep its typographic quotes.
    let census = parts.census();
    let holds_all =
        |page: &CodePage| parts.map.is_none() && census.count(|c| !page.contains(c)) == 0;
    let mut windows = (1250..=1258).filter_map(|page| CodePage::for_label(&page.to_string()));
    let page = windows.find(holds_all);
    let file = build(parts, page, &WriteOptions::default(), sources)?;
    let mut options = ReadOptions::within(sources.options.limits);
    options.verbatim = sources.options.verbatim;
    Book::from_bytes(&file, &options)?.to_document()
}

fn gather(sources: &mut Sources<'_>) -> Result<Parts> {
    let mut parts = match sources.main() {
        Some(path) => one_article(path, sources)?,
        None => folder(sources)?,
    };
    let is_title = |(name, _): &(String, Content)| EntryKind::of(name) == EntryKind::Title;
    if parts.title.is_none() && !parts.entries.iter().any(is_title) {
        parts.title = Some(one_line(&sources.default_title(LONGEST_TITLE)));
    }
    Ok(parts)
}

fn build(
    parts: Parts,
    given: Option<CodePage>,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<u8>> {
    let census = parts.census();
    // A book that is all ASCII needs no map.
    let needs_map = given.is_some() || census.count(|_| true) > 0;
    let page = match given.or(parts.map) {
        Some(page) => page,
        None => texts::windows_page(&census, sources).unwrap_or_else(|| dos_page::fullest(&census)),
    };
    census.check(&page)?;

    let mut losses = Losses::default();
    let mut speller = Speller::new(&page, &mut losses);
    let mut builder = Archive::builder().compress(options.compress);
    for (name, content) in parts.entries {
        builder = match content {
            Content::Markup(text) => builder.article(name, spell(&text, &mut speller)),
            Content::Ready(bytes) => builder.entry(name, bytes),
        };
    }
    if let Some(title) = &parts.title {
        // Only a title that is too long as it was given is refused.
        let most = LONGEST_TITLE.max(title.chars().count());
        let spelled = speller.text(title, Role::Body);
        builder = builder.title(String::from_iter(spelled.chars().take(most)));
    }
    if needs_map {
        builder = builder.encoding(page);
    }
    let file = finish(builder, options.index || parts.has_word_index, &mut losses)?;
    sources.warn_of_losses(&losses);
    Ok(file)
}

fn one_article(path: &str, sources: &mut Sources<'_>) -> Result<Parts> {
    let bytes = sources.bytes(path)?;
    let text = Decoder::new([&*bytes], None, false, sources).text(path, &bytes, sources)?;
    Ok(Parts {
        entries: vec![("index.ama".to_owned(), Content::Markup(text))],
        title: sources.options.title.clone(),
        ..Parts::default()
    })
}

fn folder(sources: &mut Sources<'_>) -> Result<Parts> {
    let mut parts = Parts {
        title: sources.options.title.clone(),
        ..Parts::default()
    };
    let (mut files, mut has_title) = (Vec::new(), false);
    for path in sources.all()? {
        let kind = EntryKind::of(&path);
        has_title |= kind == EntryKind::Title;
        match kind {
            _ if path.contains('/') => sources.warn(&path, "left out, since AMB has no folders"),
            EntryKind::Title if parts.title.is_some() => {}
            EntryKind::WordIndex => parts.has_word_index = true,
            _ => files.push((sources.bytes(&path)?, path)),
        }
    }
    let of_kind = |kinds: &'static [EntryKind]| {
        let files = files.iter();
        files.filter(|(_, path)| kinds.contains(&EntryKind::of(path)))
    };
    if let Some((bytes, path)) = of_kind(&[EntryKind::Map]).next() {
        let map = CodePage::from_map(bytes).map_err(|error| Error::bad_file(path, error))?;
        parts.map = Some(map);
    }
    let texts = of_kind(&[EntryKind::Article, EntryKind::Title]).map(|(bytes, _)| &**bytes);
    let decoder = Decoder::new(texts, parts.map.clone(), has_title, sources);

    let is_mapped = parts.map.is_some() && sources.options.encoding.is_none();
    let names = renamed::names_in_book(&files);
    for ((bytes, path), name) in files.into_iter().zip(names) {
        let is_ready = unicode_form(&bytes).is_none()
            && (bytes.is_ascii() || is_mapped)
            && (bytes.contains(&b'\n') || !bytes.contains(&b'\r'))
            && !bytes.ends_with(b"\x1A");
        match EntryKind::of(&path) {
            EntryKind::Article if !is_ready => {
                let text = decoder.text(&path, &bytes, sources)?;
                parts.entries.push((name, Content::Markup(text)));
            }
            EntryKind::Title if !is_ready => {
                let text = decoder.text(&path, &bytes, sources)?;
                parts.title = Some(text.trim_end().to_owned());
            }
            _ => parts.entries.push((name, Content::Ready(bytes))),
        }
    }
    Ok(parts)
}

/// AMA in the characters of a page. What replaces a character never becomes a code.
fn spell(ama: &str, speller: &mut Speller<'_, CodePage>) -> String {
    let mut spelled = String::with_capacity(ama.len());
    for line in ama.split_inclusive('\n') {
        // A dash takes two columns only where that moves no other column and passes no edge.
        let is_free = !line.trim().contains("  ")
            && !line.contains(['│', '|'])
            && line.trim_end().chars().count() + line.matches('—').count() <= LINE_WIDTH;
        let role = if is_free {
            Role::Body
        } else {
            Role::Preformatted
        };
        for (index, piece) in line.split('%').enumerate() {
            spelled.extend((index > 0).then_some('%'));
            spelled += &amb::escape(&speller.text(piece, role));
        }
    }
    spelled
}
