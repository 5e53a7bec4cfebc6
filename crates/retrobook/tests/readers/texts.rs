use retrobook::ereader_pdb;

use crate::sketch::{contents, losses, png, read, read_among, read_folder, sketch, tree, zipped};

fn markdown(text: &str) -> String {
    sketch(&read("a.md", text))
}

#[test]
fn markdown_has_githubs_extensions() {
    for (text, expected) in [
        (
            "| a | b |\n|---|--:|\n| c | d |",
            "table(a, {right}b; c, {right}d)",
        ),
        ("~~a~~ `b`", "~a~ `b`"),
        ("- [x] a\n- [ ] b", "list([x] a; [ ] b)"),
        ("```sh\na  <b>\n c\n```", "pre a  <b>/ c"),
        (
            "(see www.example.com/a_(b).) or ann@example.com, `www.no.com`",
            "(see [www.example.com/a_(b)>http://www.example.com/a_%28b%29].) or \
             [ann@example.com>mailto:ann@example.com], `www.no.com`",
        ),
        (
            "[^z]: Last\n\na[^Y] b[^z]\n\n[^y]: First *one*\n",
            "a'1'^(First _one_) b'2'^(Last)",
        ),
        (
            "[a](#tide--time) [b](#tide--time-1)\n# Tide & `Time`!\n# Tide & time",
            "[a>Tide & Time!] [b>Tide & time] | # Tide & `Time`! | # Tide & time",
        ),
    ] {
        assert_eq!(markdown(text), expected);
    }
}

#[test]
fn front_matter_is_metadata_and_a_leading_rule_is_not() {
    let text = "---\ntitle: \"Tide: a tale\"\nauthor:\n  - Ann\n  - name: Bo\nlang: de\n---\n# H";
    let document = read("a.md", text);
    assert_eq!(sketch(&document), "# H");
    let found = document.metadata;
    let fields = [found.title, found.author, found.language];
    assert_eq!(
        fields.map(Option::unwrap),
        ["Tide: a tale", "Ann & Bo", "de"]
    );
    assert_eq!(
        markdown("---\nSome words\n\n---\nmore"),
        "--- | Some words | --- | more"
    );
}

#[test]
fn markdown_brings_its_pages_and_images() {
    let mut files = tree(&[
        ("a.md", "# Tale\n\n![m](<a map.png>) [t](b.md#late)"),
        ("b.md", "# Times\n## Late"),
    ]);
    files.insert("a map.png".into(), png(1));
    let document = read_among("a.md", files);
    assert_eq!(
        sketch(&document),
        "# Tale | <a map.png> [t>Late] || # Times | ## Late"
    );
    assert_eq!(document.metadata.title.unwrap(), "Tale");
}

#[test]
fn a_folder_of_text_has_a_section_and_an_entry_for_each_file() {
    let document = read_folder(tree(&[
        ("part10.txt", "ten."),
        ("part9.txt", "nine."),
        ("README", "first."),
        ("tool.exe", "MZ\0"),
    ]));
    assert_eq!(sketch(&document), "first. || nine. || ten.");
    assert_eq!(
        contents(&document),
        ["README>first.", "part9>nine.", "part10>ten."]
    );
    assert!(losses(&document).contains("tool.exe"));
}

#[test]
fn pml_has_its_metadata_images_and_notes_zipped_or_not() {
    let pml = "\\vTITLE=\"Tide\" AUTHOR=\"Ann\"\\v\n\\xOne\\x\n\\m=\"a.png\" a\\Fn=\"N\"1\\Fn\n\
               <footnote id=\"n\">\n\\iNote\\i\n</footnote>";
    let mut files = tree(&[("book.pml", pml)]);
    files.insert("book_img/a.png".into(), png(1));
    files.insert("book_img/cover.png".into(), png(2));
    for document in [read("a.zip", zipped(&files)), read_among("book.pml", files)] {
        assert_eq!(sketch(&document), "# One | <a.png> a1^(_Note_)");
        assert_eq!(
            document.image(document.cover.unwrap()).unwrap().data,
            png(2)
        );
        let fields = [document.metadata.title, document.metadata.author];
        assert_eq!(fields.map(Option::unwrap), ["Tide", "Ann"]);
    }
}

#[test]
fn hidden_chapter_titles_reach_the_contents() {
    let pml = "\\x\\vOne\\v\\x\na\n\\C1=\"Two\"\nb\n\\X1Three\\X1\n";
    let book = ereader_pdb::Book::builder().title("T").source(pml).build();
    for document in [
        read("a.pml", pml),
        read("a.pdb", book.unwrap().serialize().unwrap()),
    ] {
        assert_eq!(contents(&document), ["One>a", ".Two>b", ".Three>Three"]);
    }
}
