//! The structure that is found in the plain lines of PalmDoc and AMB books.

use proptest::{collection::vec, prelude::*, string::string_regex};
use retrobook::{
    Book, Output, ReadOptions, Source,
    model::{Block, Document, Inline, Link, Paragraph, Role, Run},
};

const PROSE: &str = "The ferry left the harbour a little after seven, and the keeper of the light watched \
    it go until the mist had closed behind the stern. Nobody in the village could remember a wetter \
    spring, and the miller said that he had never been so idle in all the years of his life.";

fn read(bytes: &[u8], verbatim: bool) -> Document {
    let mut options = ReadOptions::default();
    options.verbatim = verbatim;
    let source = Source::bytes("book", bytes, options).unwrap();
    source.read().unwrap().0
}

fn palmdoc(text: &str, bookmarks: &[(&str, &str)]) -> Vec<u8> {
    let text = format!("\u{FEFF}{text}");
    let mut builder = palmdoc::Document::builder()
        .title("T")
        .raw_text(text.as_bytes());
    for (name, place) in bookmarks {
        builder = builder.bookmark(*name, text.find(place).unwrap());
    }
    builder.build().unwrap().serialize().unwrap()
}

fn plain(text: &str) -> Document {
    read(&palmdoc(text, &[]), false)
}

fn amb(articles: &[(&str, &str)]) -> Vec<u8> {
    let mut builder = amb::Archive::builder().title("T");
    for (name, source) in articles {
        builder = builder.article(*name, *source);
    }
    builder.build().unwrap().serialize().unwrap()
}

fn wrapped(text: &str, width: usize, first: &str, rest: &str) -> String {
    let (mut lines, mut column) = (first.to_owned(), first.len());
    for (index, word) in text.split(' ').enumerate() {
        if column + 1 + word.len() > width {
            lines += &format!("\n{rest}");
            column = rest.len();
        } else if index > 0 {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += word.len();
    }
    lines + "\n"
}

/// Blocks with a blank line between them, where each `@` is a wrapped paragraph.
fn book(blocks: &[&str]) -> String {
    let block = |block: &&str| {
        format!(
            "{}\n\n",
            block.replace('@', wrapped(PROSE, 70, "", "").trim_end())
        )
    };
    blocks.iter().map(block).collect()
}

fn paragraphs(document: &Document) -> Vec<&Paragraph> {
    let mut found = Vec::new();
    for block in document.sections.iter().flat_map(|section| &section.blocks) {
        block.for_each_paragraph(&mut |paragraph| found.push(paragraph));
    }
    found
}

fn texts(document: &Document, role: Role) -> Vec<String> {
    let all = paragraphs(document).into_iter();
    all.filter(|p| p.role == role)
        .map(Paragraph::text)
        .collect()
}

fn runs(document: &Document) -> impl Iterator<Item = &Run> {
    let inlines = paragraphs(document).into_iter().flat_map(|p| &p.inlines);
    inlines.filter_map(|inline| match inline {
        Inline::Text(run) => Some(run),
        _ => None,
    })
}

/// Each entry, with a `>` before it for each level.
fn contents(document: &Document) -> Vec<String> {
    let entries = document.contents.iter();
    entries
        .map(|entry| ">".repeat(entry.depth) + &entry.title)
        .collect()
}

#[track_caller]
fn assert_contents(blocks: &[&str], wanted: &[&str]) {
    assert_eq!(contents(&plain(&book(blocks))), wanted);
}

#[test]
fn prose_flows_again_however_it_was_wrapped() {
    for width in [30, 40, 54, 65, 80, 110] {
        let layouts = [
            wrapped(PROSE, width, "", "") + "\n",
            wrapped(PROSE, width, "     ", "  ") + "\n",
            wrapped(PROSE, width, "   ", ""),
            wrapped(PROSE, width, "", "").replace('\n', "\r\n\r\n") + "\r\n\r\n",
        ];
        for paragraph in layouts {
            let found = texts(&plain(&paragraph.repeat(5)), Role::Body);
            assert_eq!(found, [PROSE; 5], "{paragraph}");
        }
    }
}

#[test]
fn short_speeches_between_indented_paragraphs_stay_paragraphs() {
    let paragraph = wrapped(PROSE, 70, "  ", "");
    let text = format!("{paragraph}  \"But I-\"\n  \"No.\"\n").repeat(3);
    let wanted = [PROSE, "\"But I-\"", "\"No.\""].repeat(3);
    assert_eq!(texts(&plain(&text), Role::Body), wanted);
}

#[test]
fn chinese_flows_again_without_spaces() {
    let paragraph = "渡船在七点过后不久离开了港口，村里没有人记得有过这样多雨的春天。".repeat(4);
    let characters: Vec<_> = format!("　　{paragraph}").chars().collect();
    let lines = characters
        .chunks(35)
        .map(|line| String::from_iter(line) + "\n");
    let text = lines.collect::<String>().repeat(4);
    assert_eq!(texts(&plain(&text), Role::Body), [&*paragraph; 4]);
}

#[test]
fn a_hyphen_at_a_line_end_goes_only_if_the_word_stands_whole_elsewhere() {
    let broken = "The keeper of the light had been for thirty years and more a very well-\n\
        known man along that coast, and the fishermen who came out of the har-\nbour trusted him.";
    let found = texts(&plain(&book(&["@", broken])), Role::Body);
    assert!(found[1].contains("well-known man") && found[1].contains("the harbour trusted"));
}

#[test]
fn verse_keeps_its_lines_and_indents() {
    let english = "The tide came in across the flats\n  And all the birds went up;\nThe keeper and his seven cats\n  Sat down to share a cup.";
    let italian = "La nave parte quando viene il giorno\ne lascia dietro il porto e la marina,\nma nessuno sa dire del ritorno";
    assert_eq!(
        texts(&plain(&book(&["@", english, "@"])), Role::Body)[1],
        english
    );
    assert_eq!(
        texts(&plain(&book(&[italian; 20])), Role::Body),
        [italian; 20]
    );
}

#[test]
fn long_lines_of_verse_are_not_taken_for_wrapped_ones() {
    let stanza = "Slowly the ferry went out from the harbour, and slowly the morning\n\
        Rose on the fields of the island, where barley was standing in water.\n\
        Nobody living remembered a season so wet and so windy,\n\
        Not even he of the mill, who had counted the winters since boyhood.";
    let found = texts(
        &plain(&book(&[&["@"][..], &[stanza; 10]].concat())),
        Role::Body,
    );
    assert_eq!(found[1..], [stanza; 10]);
}

#[test]
fn tables_drawings_and_listings_are_fixed_and_nothing_else_is() {
    let table = "CLS        Clears the screen.\nDEL/ERASE  Deletes files.";
    let drawing = "+------+\n| tide |\n+------+";
    let listing = "int main() {\n    puts(\"tide\");\n}";
    let document = plain(&book(&[
        "@",
        table,
        "@",
        drawing,
        "@",
        listing,
        "Yours,\nAnn",
    ]));
    assert_eq!(
        texts(&document, Role::Preformatted),
        [table, drawing, listing]
    );
}

#[test]
fn bullets_make_lists_and_asterisks_a_scene_break() {
    let document = plain(&book(&[
        "@",
        " * rope\n   * hemp\n * oil",
        "*   *   *",
        "* A footnote.",
        "@",
    ]));
    let [
        _,
        Block::List(list),
        Block::Rule(_),
        Block::Paragraph(note),
        _,
    ] = &document.sections[0].blocks[..]
    else {
        panic!("{document:#?}");
    };
    assert!(matches!(
        list.items[0][..],
        [Block::Paragraph(_), Block::List(_)]
    ));
    assert_eq!((list.items.len(), &*note.text()), (2, "* A footnote."));
}

#[test]
fn a_letter_that_could_be_a_bullet_stays_in_the_text() {
    for lines in [
        "   o el mar que se aleja,\n   o el cielo que cae,\n   o nada.",
        "* A footnote.\n\n   o Ebb and flow,\n      To and fro.",
    ] {
        let text = book(&["@", lines, "@"]);
        assert_eq!(words(&all_text(&plain(&text))), words(&text));
    }
}

#[test]
fn chapters_are_found_in_any_numbering_and_language() {
    for names in [
        ["Chapter 1", "Chapter 2", "Chapter 3"],
        ["CHAPTER TWENTY", "CHAPTER TWENTY-ONE", "CHAPTER TWENTY-TWO"],
        ["CHAPITRE PREMIER", "CHAPITRE II", "CHAPITRE III"],
        ["Erstes Kapitel", "Zweites Kapitel", "Drittes Kapitel"],
        [
            "Capítulo primero. La barca",
            "Capítulo II. El faro",
            "Capítulo III. El molino",
        ],
        ["Глава первая", "Глава вторая", "Глава третья"],
        ["1. fejezet", "2. fejezet", "3. fejezet"],
        ["第一章 渡船", "第二章 灯塔", "第三章 磨坊"],
        ["I.", "II.", "III."],
        ["ONE", "TWO", "THREE"],
        ["1. The Ferry", "2. The Light", "3. The Mill"],
        ["VOYAGE I.", "VOYAGE II.", "VOYAGE III."],
        ["THE FERRY", "THE LIGHT", "THE MILL"],
    ] {
        assert_contents(&names.map(|name| [name, "@"]).concat(), &names);
    }
}

#[test]
fn parts_stand_above_chapters_whose_numbers_restart() {
    assert_contents(
        &[
            "PREFACE",
            "@",
            "BOOK ONE",
            "CHAPTER I",
            "@",
            "CHAPTER II",
            "@",
            "BOOK TWO",
            "CHAPTER I",
            "@",
            "EPILOGUE",
            "@",
        ],
        &[
            "PREFACE",
            "BOOK ONE",
            ">CHAPTER I",
            ">CHAPTER II",
            "BOOK TWO",
            ">CHAPTER I",
            "EPILOGUE",
        ],
    );
}

#[test]
fn a_play_has_acts_and_scenes_but_no_speakers_in_its_contents() {
    let talk = "KEEPER\n\n@\n\nMILLER\n\n@";
    assert_contents(
        &[
            "ACT I\nSCENE I. A quay.",
            talk,
            "SCENE II. A mill.",
            talk,
            "ACT II",
            "SCENE I. The sea.",
            talk,
        ],
        &[
            "ACT I",
            ">SCENE I. A quay.",
            ">SCENE II. A mill.",
            "ACT II",
            ">SCENE I. The sea.",
        ],
    );
    assert_contents(&[talk; 5], &[]);
}

#[test]
fn a_title_on_the_next_line_joins_its_heading() {
    let document = plain(&book(&[
        "CHAPTER I",
        "The Ferry",
        "@",
        "CHAPTER II\nThe Mill",
        "@",
    ]));
    assert_eq!(
        texts(&document, Role::Heading(1)),
        ["CHAPTER I\nThe Ferry", "CHAPTER II\nThe Mill"]
    );
    assert_contents(
        &["CHAPTER I", "It rained.", "@", "CHAPTER II", "@"],
        &["CHAPTER I", "CHAPTER II"],
    );
}

#[test]
fn a_first_paragraph_is_no_title_even_if_every_chapter_has_a_short_one() {
    let names = ["Chapter 1", "Chapter 2", "Chapter 3", "Chapter 4"];
    let sentence = PROSE.split_inclusive('.').next().unwrap();
    assert_contents(&names.map(|name| [name, sentence, "@"]).concat(), &names);
    assert_contents(
        &names.map(|name| [name, "It rained all day.\n\n"]).concat(),
        &names,
    );
}

#[test]
fn printed_contents_are_not_the_chapters() {
    let long = ["@"; 8].join("\n\n");
    for list in [
        "Chapter 1\n\nChapter 2",
        "Chapter 1\nThe ferry\n\nChapter 2\nThe mill",
    ] {
        assert_contents(
            &[list, "Chapter 1", &long, "Chapter 2", &long],
            &["Chapter 1", "Chapter 2"],
        );
    }
}

#[test]
fn the_notices_and_licence_around_a_book_are_not_in_its_contents() {
    let notice =
        |word| format!("*** {word} OF THIS ELECTRONIC EDITION OF THE FERRY AND THE LIGHT ***");
    let (start, end, text) = (notice("START"), notice("END"), "@\n\n@");
    assert_contents(
        &[
            &start,
            "@",
            "I.",
            text,
            "II.",
            text,
            "III.",
            text,
            &end,
            "@",
            "*** LICENCE ***",
            "Section 1. Terms",
            "@",
            "Section 2. Gifts",
            "@",
        ],
        &["I.", "II.", "III."],
    );
}

#[test]
fn printed_contents_name_the_headings_that_have_no_number() {
    assert_contents(
        &[
            "The ferry ... 3\nA wet spring ... 9\nAt the mill ... 20",
            "@",
            "The ferry",
            "@",
            "A wet spring",
            "@",
            "At the mill",
            "@",
        ],
        &["The ferry", "A wet spring", "At the mill"],
    );
}

#[test]
fn sentences_lists_captions_and_page_numbers_are_no_headings() {
    let sentence = "Chapter 3 of the report says so.";
    assert_contents(
        &[
            "@",
            sentence,
            "I. too was there.",
            "1. Rope",
            "2. Oil",
            "3. Bread",
            "NO!",
            "@",
        ],
        &[],
    );
    assert_contents(&["Figure 1", "@", "Figure 2", "@", "Figure 3", "@"], &[]);
    assert_contents(
        &["@ And", "1", "so: @ And", "2", "so: @ And", "3", "so: @"],
        &[],
    );
}

#[test]
fn manuals_have_underlined_outdented_and_dotted_headings() {
    assert_contents(
        &[
            "Tides\n=====",
            "@",
            "Neaps\n-----",
            "@",
            "Winds\n=====",
            "@",
        ],
        &["Tides", ">Neaps", "Winds"],
    );
    assert_contents(
        &[
            "1. Tides",
            "1.1. Neaps",
            "@",
            "1.2. Springs",
            "@",
            "2. Winds",
            "@",
            "3. Fog",
            "3.1. Horns",
            "@",
        ],
        &[
            "1. Tides",
            ">1.1. Neaps",
            ">1.2. Springs",
            "2. Winds",
            "3. Fog",
            ">3.1. Horns",
        ],
    );
    let text = wrapped(PROSE, 78, "       ", "       ");
    let names = ["NAME", "DESCRIPTION", "SEE ALSO"];
    let page = names.map(|name| format!("{name}\n{text}\n")).concat();
    assert_eq!(contents(&plain(&page)), names);
}

#[test]
fn underscores_are_emphasis_but_not_in_identifiers_or_blanks() {
    let kept = "Set max_line_width and __init__ in my_file_name, then sign: ______ .";
    let document = plain(&format!("_One_ \"_two,\nthree_\" (_four_).\n\n{kept}"));
    let italics = runs(&document).filter(|run| run.style.italic);
    let italics: Vec<_> = italics.map(|run| &*run.text).collect();
    assert_eq!(italics, ["One", "two,", "three", "four"]);
    assert_eq!(
        texts(&document, Role::Body),
        ["One \"two,\nthree\" (four).", kept]
    );
}

#[test]
fn addresses_become_links_without_the_punctuation_after_them() {
    let document = plain(
        "See <http://a.org/x_y_>, (ftp://b.org/pub) or www.c.org. Not http://, news: or javascript:x.",
    );
    let urls = runs(&document).filter_map(|run| match &run.link {
        Some(Link::Url(url)) => Some(url.as_str()),
        _ => None,
    });
    assert_eq!(
        urls.collect::<Vec<_>>(),
        ["http://a.org/x_y_", "ftp://b.org/pub", "http://www.c.org"]
    );
}

#[test]
fn bookmarks_give_whole_headings_and_keep_their_names_elsewhere() {
    let text = book(&["The long wet spring of that year", "@", "At the mill", "@"]);
    let bookmarks = [
        ("The long wet sp", "The long"),
        ("My place", "keeper"),
        ("At the mill", "At the"),
    ];
    let document = read(&palmdoc(&text, &bookmarks), false);
    assert_eq!(
        contents(&document),
        [
            "The long wet spring of that year",
            "My place",
            "At the mill"
        ]
    );
    assert_eq!(texts(&document, Role::Heading(1)).len(), 2);
}

#[test]
fn a_marker_in_the_text_is_hidden_unless_it_is_a_word() {
    for (marker, wanted) in [
        ("(BM)", ["1", "2"]),
        ("Chapter", ["Chapter 1", "Chapter 2"]),
    ] {
        let text = book(&["@", "# 1", "@", "# 2", "@", "<#>"]).replace('#', marker);
        assert_eq!(texts(&plain(&text), Role::Heading(1)), wanted);
    }
}

#[test]
fn tealdoc_tags_are_followed_even_verbatim() {
    let text = "<LINK TEXT=\"Go\" TAG=\"s\">\n<HRULE>\n<LABEL NAME=\"s\">\n<BOOKMARK NAME=\"Spring\">\n\
        <HEADER TEXT=\"Spring\" FONT=2>\nIt rained\x0Ball day.\n";
    for verbatim in [false, true] {
        let document = read(&palmdoc(&format!("\n{text}"), &[]), verbatim);
        assert_eq!(contents(&document), ["Spring"]);
        assert_eq!(texts(&document, Role::Heading(1)), ["Spring"]);
        assert_eq!(texts(&document, Role::Body), ["Go", "It rained\nall day."]);
        assert!(matches!(document.sections[0].blocks[1], Block::Rule(_)));
        assert!(runs(&document).next().unwrap().link.is_some());
    }
}

#[test]
fn an_article_is_listed_by_its_opening_heading_or_else_by_its_link() {
    let book = amb(&[
        (
            "index.ama",
            "%la.ama:One\n%lb.ama:The Ledger\n%lc.ama:Three\n",
        ),
        (
            "a.ama",
            "  %h*** The Stair ***\n\nUp.\n\n%hThe top\n\nA lamp.\n",
        ),
        ("b.ama", "Down.\n\n%hSyntax:\n"),
        ("c.ama", "%hThe Mill\n\nFlour.\n"),
    ]);
    assert_eq!(
        contents(&read(&book, false)),
        [
            "T",
            "The Stair",
            ">The top",
            "The Ledger",
            ">Syntax:",
            "The Mill"
        ]
    );
}

#[test]
fn a_link_survives_the_joining_of_its_lines() {
    let source = wrapped(PROSE, 70, "", "").replacen(
        "keeper of the\nlight",
        "%lindex.ama:keeper of the\n%lindex.ama:light%t",
        1,
    );
    let book = amb(&[("index.ama", &source)]);
    let document = read(&book, false);
    assert_eq!(texts(&document, Role::Body), [PROSE]);
    let links = runs(&document).filter(|run| run.link.is_some());
    assert_eq!(
        links.map(|run| &*run.text).collect::<Vec<_>>(),
        ["keeper of the light"]
    );
    assert_eq!(
        texts(&read(&book, true), Role::Preformatted),
        [wrapped(PROSE, 70, "", "").trim_end()]
    );
}

#[test]
fn our_own_books_give_their_whole_chapter_names_back_once_each() {
    let names = [
        "The Adventure of the Late Ferry",
        "The Adventure of the Idle Miller",
        "III",
    ];
    let source = names
        .map(|name| format!("# {name}\n\n{PROSE}\n\n"))
        .concat();
    let source = Source::bytes("a.md", source.as_bytes(), ReadOptions::default()).unwrap();
    let (document, _) = source.read().unwrap();
    for output in [Output::Palmdoc, Output::Amb] {
        let mut bytes = Vec::new();
        document.export(output, &mut bytes).unwrap();
        let found = contents(&read(&bytes, false));
        assert_eq!(found[usize::from(output == Output::Amb)..], names);
    }
}

#[test]
fn verbatim_guesses_nothing() {
    let lines = [
        "CHAPTER I",
        "_So_ it began.",
        "* * *",
        "CHAPTER II",
        "http://example.org",
    ];
    let document = read(&palmdoc(&book(&lines), &[]), true);
    assert_eq!(texts(&document, Role::Body), lines);
    assert!(runs(&document).all(|run| run.link.is_none()));
}

#[test]
fn mobipocket_metadata_is_the_same_for_the_book_and_its_document() {
    let head = "<html><head><metadata><dc-metadata><dc:Title>The Ferry</dc:Title><dc:Creator>Ann</dc:Creator>\
        <dc:Creator>Bo</dc:Creator><dc:Date>2004-01-01</dc:Date><dc:Language>en-us</dc:Language>\
        <dc:Identifier scheme=\"ISBN\">0306406152</dc:Identifier></dc-metadata></metadata></head><body><p>Tide.";
    let built = palmdoc::Document::builder().title("T").text(head).build();
    let bytes = built.unwrap().serialize().unwrap();
    let mut book = Book::parse(&bytes).unwrap();
    let found = book.metadata();
    assert_eq!(found, book.to_document().unwrap().metadata);
    let found = [
        found.title,
        found.author,
        found.date,
        found.language,
        found.identifier,
    ];
    assert_eq!(
        found.map(Option::unwrap),
        ["The Ferry", "Ann & Bo", "2004-01-01", "en-us", "0306406152"]
    );
    book.set_author("Cy").unwrap();
    assert_eq!(book.author().unwrap(), "Cy");
    assert!(
        Book::parse(&palmdoc("Tide.", &[]))
            .unwrap()
            .set_author("Cy")
            .is_err()
    );
}

/// Lines of every sort that the guesses look for, in any order and with any space around them.
fn any_text(extra: &'static str) -> impl Strategy<Value = String> {
    let like = |pattern| string_regex(pattern).unwrap().boxed();
    let word = prop_oneof![
        12 => like("[a-z]{1,9}"),
        2 => like("[A-Z][a-z]{0,6}[.,:!]?"),
        1 => like("[A-Z]{2,7}|_[a-z]{2,4}|[a-z]{2,4}_|_[a-z]{2}_|[a-z]{3}-|渡船|é|--|\\|"),
        1 => like("http://a\\.org/_?[a-z]{0,3}_?|www\\.a\\.org| {1,6}[a-z]{2}|\t[0-9]"),
        1 => like(extra),
    ];
    let start = prop_oneof![
        6 => Just(String::new()),
        2 => like("(Chapter|PART|Scene|VOYAGE) (I|II|III|1|2|3|One|deux)\\.? "),
        1 => like("(I|II|III|[1-3]|1\\.[1-3])\\. |PREFACE|第[一二三]章"),
        1 => like("[*•o>#-] |\\* \\* \\*|=====|\\+--\\+"),
    ];
    let words = prop_oneof![vec(word.clone(), 0..4), vec(word, 10..13)];
    let line = (
        like("( {1,4}| {25})?"),
        start,
        words,
        like("\n|\n|\n|\n\n|\n\n\n\n|\r\n|\x0B|\x0C"),
    );
    let line =
        line.prop_map(|(indent, start, words, end)| indent + &start + &words.join(" ") + &end);
    vec(line, 1..40).prop_map(|lines| lines.concat())
}

/// The words, without the marks that may turn into structure. A hyphen or a Chinese character may
/// end a line in the midst of a word, so it takes the space around it along.
fn words(text: &str) -> Vec<String> {
    let mut kept = String::new();
    let mut is_open = false;
    for character in text.chars().filter(|&c| c != '_') {
        if character == '-' || character > '\u{2E80}' {
            kept.truncate(kept.trim_end().len());
            is_open = true;
        }
        if character.is_alphanumeric() {
            kept.push(character);
            is_open = character > '\u{2E80}';
        } else if !is_open {
            kept.push(' ');
        }
    }
    kept.split_whitespace().map(str::to_owned).collect()
}

fn all_text(document: &Document) -> String {
    let texts = paragraphs(document).into_iter().map(Paragraph::text);
    texts.collect::<Vec<_>>().join("\n")
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, ..ProptestConfig::default() })]

    #[test]
    fn finding_structure_never_drops_or_reorders_a_word(text in any_text("x"), place in any::<prop::sample::Index>()) {
        let lines: Vec<_> = text.lines().collect();
        let marked = place.get(&lines).trim();
        let name: String = marked.chars().filter(char::is_ascii_graphic).take(15).collect();
        let document = read(&palmdoc(&text, &[(if name.is_empty() { "x" } else { &name }, marked)]), false);
        prop_assert_eq!(letters(&all_text(&document)), letters(&text));
        // A dash that turns into a rule or an ornament no longer joins the words beside it.
        let text = text.replace('-', "");
        prop_assert_eq!(words(&all_text(&plain(&text))), words(&text));
    }

    #[test]
    fn articles_keep_their_words_and_links(index in any_text("%[ht!b]"), next in any_text("%h|%lindex\\.ama:x")) {
        let [index, next] = [index, next].map(|text| text.replace(|c: char| !c.is_ascii() || "\x0B\x0C".contains(c), ""));
        let book = amb(&[("index.ama", &index), ("next.ama", &next)]);
        let [found, stored] = [false, true].map(|verbatim| read(&book, verbatim));
        prop_assert_eq!(letters(&all_text(&found)), letters(&all_text(&stored)));
        let linked = |document| {
            let links = runs(document).filter(|run| matches!(run.link, Some(Link::Anchor(_))));
            links.map(|run| letters(&run.text)).collect::<String>()
        };
        prop_assert_eq!(linked(&found), linked(&stored));
        prop_assert_eq!(found.losses, []);
    }
}
