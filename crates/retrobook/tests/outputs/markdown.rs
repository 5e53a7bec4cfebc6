//! Markdown means what the HTML page does.

use std::process::Command;

use pulldown_cmark::{Options, Parser};
use retrobook::{
    Output, WriteOptions,
    model::{Block, Document, Family, Inline, Style},
};

use crate::{
    books::{bytes, testdata, written, xml},
    random::{self, Dice, TROUBLE},
};

fn rendered(document: &Document) -> String {
    let (source, mut html) = (written(document, Output::Markdown), String::new());
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
    pulldown_cmark::html::push_html(&mut html, Parser::new_ext(&source, options));
    html
}

#[test]
fn blank_lines_numbers_lists_and_addresses_keep_their_meaning() {
    let page = |name| rendered(&testdata(&format!("rocketbook/md-{name}.rb")));
    assert!(page("nbsp-last").contains("End of verse</p>"));
    assert!(page("split-number").contains("<p>1984. It was a year.</p>"));
    assert_eq!(page("two-lists").matches("<ol").count(), 2);
    assert_eq!(page("empty-item").matches("<li").count(), 3);
    assert!(page("bare-url").contains("href=\"http://www.example.com/~joe/my_page.html#top\""));
}

#[test]
fn the_columns_of_a_table_keep_their_alignment() {
    let table = "| a | b | c | d |\n| :-- | :-: | --: | --- |\n| 1 | 2 | 3 | 4 |\n";
    let source = retrobook::Source::bytes("a.md", table.as_bytes(), Default::default());
    let (document, _) = source.unwrap().read().unwrap();
    let mut markdown = Vec::new();
    let losses = document.export(Output::Markdown, &mut markdown).unwrap();
    let markdown = String::from_utf8(markdown).unwrap();
    // Left is the default, which the reader does not record.
    assert!(markdown.contains("| --- | :-: | --: | --- |"), "{markdown}");
    assert_eq!(losses, []);
}

#[test]
fn a_cited_note_is_a_footnote_and_any_other_a_quotation() {
    let book = Document::builder()
        .title("T")
        .paragraph("Late")
        .link("[7]", "b");
    let book = book.text(" in ").link("1984", "a").text(".");
    let book = book.note("a").paragraph("One.").paragraph("Two.");
    let book = book
        .note("b")
        .paragraph("Three.")
        .note("c")
        .paragraph("Four.");
    assert_eq!(
        written(&book.build().unwrap(), Output::Markdown),
        "# T\n\nLate[^1] in 1984[^2].\n\n[^2]: One.\n\n    Two.\n\n[^1]: Three.\n\n\
         <a id=\"a2\"></a>\n\n> Four.\n"
    );
}

#[test]
fn with_a_folder_the_images_are_its_files() {
    let mut options = WriteOptions::default();
    options.image_folder = Some("my (old) book".to_owned());
    let mut count = 0;
    for book in (0..20).map(random::document) {
        let text = String::from_utf8(bytes(&book, Output::Markdown, &options)).unwrap();
        assert!(!text.contains("data:"));
        for (name, _) in book.image_files() {
            assert!(text.contains(&format!("my%20%28old%29%20book/{name}")));
            count += 1;
        }
    }
    assert!(count > 20);
}

/// Scraps of syntax that meet across runs, links, notes and line ends.
fn scraps(seed: u64) -> Document {
    const MORE: [&str; 26] = [
        " ",
        " ",
        "\n",
        "\n",
        "a",
        "é",
        "12",
        ".",
        ")",
        "(",
        ":",
        "^",
        "=",
        "+",
        "~",
        "\\",
        "]",
        "www",
        "//",
        "http",
        "\t",
        "    ",
        "---",
        "www.a.org/b_c",
        "http://a.org/b_c",
        "&copy",
    ];
    let (mut dice, mut book) = (Dice::Seeded(seed), Document::builder().section("top"));
    for _ in 0..30 {
        book = match dice.one_in(8) {
            true => book.heading(2, dice.pick(&TROUBLE)),
            false => book.paragraph(""),
        };
        for _ in 0..dice.below(7) {
            let mut text = String::new();
            for _ in 0..=dice.below(2) {
                let choices: &[&str] = if dice.one_in(3) { &TROUBLE } else { &MORE };
                text += dice.pick(choices);
            }
            let mut style = Style::default();
            (style.bold, style.italic) = (dice.one_in(2), dice.one_in(2));
            (style.size, style.underline) = (dice.pick(&[0, 1]), dice.one_in(6));
            style.family = dice.one_in(5).then_some(Family::Monospace);
            book = match dice.below(12) {
                0 => book.link(&text, dice.pick(&["top", "http://example.org/?a&copy;b"])),
                1 => book.link("word", "note"),
                2..7 => book.styled(&text, style),
                _ => book.text(&text),
            };
        }
    }
    book.note("note").paragraph("noted").build().unwrap()
}

/// What a reader finds in the text of a page, and in each of its notes.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Meaning {
    text: String,
    /// Where lists, items, headings, quotations, cells, images and links stand in the text.
    marks: Vec<(usize, String)>,
    bold: String,
    italic: String,
}

impl Meaning {
    fn gather(&mut self, node: roxmltree::Node<'_, '_>, notes: &[String]) {
        let name = node.tag_name().name();
        let is = |name, value| node.attribute(name) == Some(value);
        if is("class", "footnote-ref")
            || is("class", "footnote-backref")
            || is("role", "doc-backlink")
        {
            return;
        }
        if node.is_text() {
            let within = |names: [&str; 2]| {
                node.ancestors()
                    .any(|n| names.contains(&n.tag_name().name()))
            };
            for character in node.text().unwrap().chars() {
                if character.is_whitespace() {
                    self.space();
                    continue;
                }
                self.text.push(character);
                self.bold
                    .extend(within(["b", "strong"]).then_some(character));
                self.italic.extend(within(["i", "em"]).then_some(character));
            }
        }
        let is_block = ["p", "br", "pre", "li", "td", "th", "h1", "h2", "h3", "h4"].contains(&name);
        let address = node
            .attribute("href")
            .filter(|href| !notes.iter().any(|note| note == href));
        let mark = match name {
            "ol" => Some(format!("ol {}", node.attribute("start").unwrap_or("1"))),
            "ul" | "li" | "h1" | "h2" | "h3" | "h4" | "hr" | "pre" | "table" | "img" => {
                Some(name.into())
            }
            // Only Markdown makes links of the addresses in a text.
            "a" if address.is_some_and(|address| address.contains("//a.org")) => None,
            "a" => address.map(str::to_owned),
            _ => None,
        };
        let letters = self.text.bytes().filter(|&byte| byte != b' ').count();
        self.marks.extend(mark.map(|mark| (letters, mark)));
        for child in node.children() {
            self.gather(child, notes);
        }
        if is_block {
            self.space();
        }
    }

    fn space(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    fn of<'a>(nodes: impl Iterator<Item = roxmltree::Node<'a, 'a>>, notes: &[String]) -> Self {
        let mut meaning = Self::default();
        nodes.for_each(|node| meaning.gather(node, notes));
        meaning.space();
        meaning
    }
}

/// The text, then the notes in no order.
fn meanings(page: &str, cited: &[String]) -> Vec<Meaning> {
    let page = xml(page);
    let body = page.descendants().find(|n| n.has_tag_name("body")).unwrap();
    let mut notes = Vec::new();
    let mut text = Vec::new();
    for node in body.children().filter(roxmltree::Node::is_element).skip(1) {
        if node.attribute("class") == Some("footnotes") {
            let items = node
                .first_element_child()
                .unwrap()
                .children()
                .filter(|n| n.is_element());
            notes.extend(items.map(|item| Meaning::of(item.children(), cited)));
        } else if node.has_tag_name("aside")
            || node.has_tag_name("blockquote") && text.last().is_some_and(is_end)
        {
            notes.push(Meaning::of(node.children(), cited));
        } else if !text.last().is_some_and(is_end) {
            text.push(node);
        }
    }
    notes.sort();
    [Meaning::of(text.into_iter(), cited)]
        .into_iter()
        .chain(notes)
        .collect()
}

fn is_end(node: &roxmltree::Node<'_, '_>) -> bool {
    node.descendants()
        .any(|node| node.text() == Some("THE END"))
}

/// Leaves out what the two outputs show differently by design: front matter and marks of notes.
fn comparable(mut document: Document) -> Document {
    fn name_notes(blocks: &mut [Block]) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => {
                    for inline in &mut paragraph.inlines {
                        if let Inline::Text(run) = inline
                            && run.link.is_some()
                        {
                            run.text = run.text.replace('*', "star");
                        }
                    }
                }
                Block::Group(_, blocks) => name_notes(blocks),
                Block::List(list) => list.items.iter_mut().for_each(|item| name_notes(item)),
                Block::Table(table) => {
                    let cells = table.rows.iter_mut().flatten();
                    cells.for_each(|cell| name_notes(&mut cell.blocks));
                }
                _ => {}
            }
        }
    }
    document
        .sections
        .iter_mut()
        .for_each(|s| name_notes(&mut s.blocks));
    let end = Document::builder().paragraph("THE END").build().unwrap();
    document.sections.extend(end.sections);
    (document.metadata.author, document.contents) = (None, Vec::new());
    document.cover = None;
    document
}

#[test]
#[ignore = "needs cmark-gfm"]
fn github_shows_the_words_lists_and_links_of_the_html_page() {
    let documents = (0..400).flat_map(|seed| [random::document(seed), scraps(seed)]);
    let documents: Vec<Document> = documents.map(comparable).collect();
    let folder = tempfile::tempdir().unwrap();
    for (index, document) in documents.iter().enumerate() {
        let file = folder.path().join(format!("{index}.md"));
        std::fs::write(file, written(document, Output::Markdown)).unwrap();
    }
    let script = "for file in *.md; do cmark-gfm --unsafe -e autolink -e table -e footnotes \
        -e strikethrough -e tasklist -e tagfilter $file > $file.html || exit; done";
    let run = Command::new("sh")
        .args(["-c", script])
        .current_dir(&folder)
        .status();
    assert!(run.unwrap().success());

    for (index, document) in documents.iter().enumerate() {
        let page = std::fs::read_to_string(folder.path().join(format!("{index}.md.html")));
        // Its attributes without a value are not XML.
        let page = page
            .unwrap()
            .replace(" data-footnote-backref ", " ")
            .replace(" data-footnotes>", ">")
            .replace(" data-footnote-ref>", ">");
        let ours = written(document, Output::Html);
        let ids = ours
            .split("<aside id=\"")
            .skip(1)
            .flat_map(|rest| rest.split('"').next());
        let notes = Vec::from_iter(ids.map(|id| format!("#{id}")));
        assert_eq!(
            meanings(&format!("<body>{page}</body>"), &notes),
            meanings(&ours, &notes),
            "document {index}:\n{}",
            written(document, Output::Markdown)
        );
    }
}
