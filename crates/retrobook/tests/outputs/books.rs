//! Books to write, and a look into what was written.

use std::{
    collections::HashSet,
    io::{Cursor, Read},
};

use retrobook::{Book, Output, WriteOptions, model::Document};

pub(crate) const FERRY: &str = "The ferry left the harbour a little after seven, and the keeper \
    of the light watched it go until the mist had closed behind the stern.";

pub(crate) fn html(body: &str) -> Document {
    let text = format!("<html><body>{body}");
    let book = palmdoc::Document::builder().title("T").text(text).build();
    read(&book.unwrap().serialize().unwrap())
}

pub(crate) fn read(file: &[u8]) -> Document {
    Book::parse(file).unwrap().to_document().unwrap()
}

pub(crate) fn testdata(name: &str) -> Document {
    let path = format!("{}/../../testdata/{name}", env!("CARGO_MANIFEST_DIR"));
    read(&std::fs::read(path).unwrap())
}

pub(crate) fn bytes(document: &Document, output: Output, options: &WriteOptions) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.export_with(output, options, &mut bytes).unwrap();
    bytes
}

pub(crate) fn written(document: &Document, output: Output) -> String {
    String::from_utf8(bytes(document, output, &WriteOptions::default())).unwrap()
}

/// The files of an EPUB, whose XML is well-formed and whose links all land.
pub(crate) struct Epub(Vec<(String, String)>);

impl Epub {
    pub(crate) fn of(document: &Document) -> Self {
        Self::with(document, &WriteOptions::default())
    }

    pub(crate) fn with(document: &Document, options: &WriteOptions) -> Self {
        let file = Cursor::new(bytes(document, Output::Epub, options));
        let mut zip = zip::ZipArchive::new(file).unwrap();
        let files = (0..zip.len()).map(|index| {
            let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            let name = file.enclosed_name().unwrap();
            let name = name.file_name().unwrap().to_str().unwrap().to_owned();
            (name, String::from_utf8_lossy(&bytes).into_owned())
        });
        let epub = Self(files.collect());
        epub.check();
        epub
    }

    fn check(&self) {
        let (mut places, mut links) = (HashSet::new(), Vec::new());
        for (name, text) in &self.0 {
            places.insert(name.clone());
            if !text.starts_with("<?xml") {
                continue;
            }
            for node in xml(text).descendants() {
                let id = node.attribute("id");
                assert!(id.is_none_or(|id| places.insert(format!("{name}#{id}"))));
                let link = node.attribute("href").or(node.attribute("src"));
                links.extend(link.filter(|link| !link.contains(':')).map(str::to_owned));
            }
        }
        for link in links {
            assert!(places.contains(&link), "{link} leads nowhere");
        }
    }

    pub(crate) fn file(&self, name: &str) -> &str {
        &self.0.iter().find(|file| file.0 == name).unwrap().1
    }

    pub(crate) fn pages(&self) -> impl Iterator<Item = &str> {
        let pages = self.0.iter().filter(|(name, _)| name.starts_with("text"));
        pages.map(|(_, text)| &**text)
    }

    /// The words of each page.
    pub(crate) fn texts(&self) -> Vec<String> {
        let text = |page| {
            let page = xml(page);
            let nodes = page.descendants().skip_while(|n| !n.has_tag_name("body"));
            let texts = nodes.filter_map(|node| match node.has_tag_name("br") {
                true => Some(" "),
                false => node.text().filter(|_| node.is_text()),
            });
            let text: String = texts.collect();
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        self.pages().map(text).collect()
    }

    /// The values of an element of Dublin Core, or of a property.
    pub(crate) fn meta(&self, name: &str) -> Vec<String> {
        let package = xml(self.file("package.opf"));
        let nodes = package.descendants();
        let named = nodes.filter(|n| n.has_tag_name(name) || n.attribute("property") == Some(name));
        named.map(|node| node.text().unwrap().to_owned()).collect()
    }
}

pub(crate) fn xml(text: &str) -> roxmltree::Document<'_> {
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    roxmltree::Document::parse_with_options(text, options).unwrap()
}

/// Books that are too large for one file, each in one block of a kind.
pub(crate) fn single_blocks() -> Vec<Document> {
    let shapes = [
        ("<blockquote><blockquote>", "<p>one & two"),
        ("<ol>", "<li>one & two"),
        ("<ul><li>", "<p>one & two"),
        ("<table>", "<tr><td>one &<td>two"),
        ("<table><tr><td>one & two<td>", "<p>one & two"),
        ("<pre>", "one & two\n"),
        ("<p>", "one & two<br>"),
        ("<p><a href=http://example.org><b>", "one & two "),
        ("<h1>", "one & two "),
        ("", "<h3>one & two</h3>"),
    ];
    let book = |(start, part): (&str, &str)| {
        html(&(start.to_owned() + &part.replace("two", &FERRY.repeat(3)).repeat(700)))
    };
    shapes.map(book).into()
}
