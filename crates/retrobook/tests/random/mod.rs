//! Random documents with every feature of the model, and text that looks like markup.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::io::Cursor;

use retrobook::{
    Book, Builder,
    model::{
        Align, Block, Cell, Color, Document, Family, Group, Inline, Layout, Length, List, Marker,
        Role, Rule, Script, Style, Table,
    },
};

/// Each of these means something in one of the outputs, or is missing from a code page.
pub(crate) const TROUBLE: [&str; 30] = [
    "\\x",
    "\\\\",
    "\\a233",
    "%h",
    "%lindex.ama:",
    "50%",
    "<b>",
    "</footnote>",
    "<HRULE>",
    "&amp;",
    "\"",
    "*",
    "**",
    "_",
    "#",
    "1.",
    "-",
    "|",
    "`",
    "[",
    "](",
    "!",
    ">",
    "café",
    "“so”",
    "—",
    "½",
    "Łódź",
    "\u{A0}",
    "\u{AD}",
];

/// Numbers from a seed, or from the bytes that a fuzzer chose.
pub(crate) enum Dice<'a> {
    Seeded(u64),
    Bytes(&'a [u8]),
}

impl Dice<'_> {
    pub(crate) fn below(&mut self, end: usize) -> usize {
        let number = match self {
            Self::Seeded(state) => {
                *state = state
                    .wrapping_mul(6364136223846793005)
                    .wrapping_add(1442695040888963407);
                (*state >> 33) as usize
            }
            Self::Bytes(bytes) => bytes.split_off_first().map_or(0, |&byte| byte.into()),
        };
        number % end.max(1)
    }

    pub(crate) fn one_in(&mut self, many: usize) -> bool {
        self.below(many) == many - 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

pub(crate) fn document(seed: u64) -> Document {
    document_from(&mut Dice::Seeded(seed), 'a')
}

/// Each word is `zq`, the letter `series` and more letters, and stands only once.
pub(crate) fn document_from(dice: &mut Dice<'_>, series: char) -> Document {
    let (sections, notes) = (1 + dice.below(4), dice.below(4));
    let mut author = Author {
        dice,
        series,
        words: 0,
        sections,
        notes,
    };
    let mut builder = Document::builder()
        .title(&format!("Random {series}"))
        .author("Ann Oak");
    if author.dice.one_in(3) {
        builder = builder.cover(&author.png());
    }
    for section in 0..sections {
        builder = builder.section(&format!("section{section}"));
        for _ in 0..=author.dice.below(8) {
            builder = match author.dice.below(5) {
                4 => builder.heading(1 + author.dice.below(4) as u8, &author.phrase()),
                _ => author.paragraph(builder),
            };
        }
    }
    for note in 0..notes {
        builder = builder.note(&format!("note{note}"));
        for _ in 0..=author.dice.below(2) {
            builder = author.paragraph(builder);
        }
    }
    let mut document = builder.build().unwrap();
    let sections = document
        .sections
        .iter_mut()
        .map(|section| &mut section.blocks);
    for blocks in sections.chain(document.notes.iter_mut().map(|note| &mut note.blocks)) {
        *blocks = author.arrange(std::mem::take(blocks), 0);
    }
    document
}

/// The generated words of `text`, in their order.
pub(crate) fn words_in(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_ascii_alphabetic());
    words
        .filter(|word| word.starts_with("zq"))
        .map(str::to_owned)
        .collect()
}

/// Checks that `text` holds every word of `document`, and those outside tables in their order.
///
/// Words may be repeated, as a page of contents does, and notes may stand anywhere.
#[track_caller]
pub(crate) fn assert_words_survive(document: &Document, text: &str) {
    let found = words_in(text);
    let body: Vec<&Block> = document
        .sections
        .iter()
        .flat_map(|section| &section.blocks)
        .collect();
    let notes = document
        .notes
        .iter()
        .map(|note| note.blocks.iter().collect());
    for blocks in notes.chain([body]) {
        let mut rest = found.iter();
        for block in blocks {
            let mut words = Vec::new();
            collect_words(block, false, &mut words);
            for (word, is_in_table) in words {
                assert!(found.contains(&word), "{word} is lost from:\n{text}");
                assert!(
                    is_in_table || rest.any(|next| *next == word),
                    "{word} is out of order in:\n{text}"
                );
            }
        }
    }
}

fn collect_words(block: &Block, is_in_table: bool, words: &mut Vec<(String, bool)>) {
    let inner: Vec<&Block> = match block {
        Block::Paragraph(paragraph) => {
            return words.extend(
                words_in(&paragraph.text())
                    .into_iter()
                    .map(|word| (word, is_in_table)),
            );
        }
        Block::Group(_, blocks) => blocks.iter().collect(),
        Block::List(list) => list.items.iter().flatten().collect(),
        Block::Table(table) => table
            .rows
            .iter()
            .flatten()
            .flat_map(|cell| &cell.blocks)
            .collect(),
        _ => Vec::new(),
    };
    for inner in inner {
        collect_words(
            inner,
            is_in_table || matches!(block, Block::Table(_)),
            words,
        );
    }
}

struct Author<'a, 'b> {
    dice: &'a mut Dice<'b>,
    series: char,
    words: usize,
    sections: usize,
    notes: usize,
}

impl Author<'_, '_> {
    fn word(&mut self) -> String {
        self.words += 1;
        let letters = self
            .words
            .to_string()
            .into_bytes()
            .into_iter()
            .map(|digit| char::from(digit - b'0' + b'a'));
        format!("zq{}{}", self.series, String::from_iter(letters))
    }

    fn phrase(&mut self) -> String {
        let mut words = vec![self.word()];
        let most = self.dice.pick(&[2, 4, 30]);
        for _ in 0..self.dice.below(most) {
            words.push(self.word());
        }
        if self.dice.one_in(3) {
            words.insert(
                self.dice.below(words.len() + 1),
                self.dice.pick(&TROUBLE).to_owned(),
            );
        }
        words.join(" ")
    }

    fn paragraph(&mut self, builder: Builder) -> Builder {
        let mut builder = builder.paragraph(&self.phrase());
        for _ in 0..self.dice.below(5) {
            builder = builder.text(self.dice.pick(&[" ", " ", ", ", "\n"]));
            builder = match self.dice.below(9) {
                0..3 => builder.text(&self.phrase()),
                3 | 4 => builder.styled(&self.phrase(), self.style()),
                5 => builder.link(
                    &self.phrase(),
                    &format!("section{}", self.dice.below(self.sections)),
                ),
                6 if self.notes > 0 => {
                    let label = if self.dice.one_in(2) {
                        self.word()
                    } else {
                        "*".to_owned()
                    };
                    builder.link(&label, &format!("note{}", self.dice.below(self.notes)))
                }
                6 | 7 => builder.link(&self.phrase(), "https://example.org/a_b?c=1&d=2#e"),
                _ => builder.image(&self.png(), self.dice.pick(&["", "a \"picture\""])),
            };
        }
        builder
    }

    fn style(&mut self) -> Style {
        let (dice, mut style) = (&mut *self.dice, Style::default());
        (style.italic, style.bold) = (dice.one_in(2), dice.one_in(3));
        (style.underline, style.strike, style.small_caps) =
            (dice.one_in(6), dice.one_in(8), dice.one_in(8));
        style.script = dice
            .one_in(6)
            .then(|| dice.pick(&[Script::Super, Script::Sub]));
        style.family = dice
            .one_in(6)
            .then(|| dice.pick(&[Family::Monospace, Family::SansSerif]));
        style.size = dice.pick(&[0, 0, 0, -1, 1, 9]);
        style.color = dice.one_in(8).then_some(Color([0xA0, 0x20, 0x20]));
        style
    }

    fn layout(&mut self) -> Layout {
        let (dice, mut layout) = (&mut *self.dice, Layout::default());
        let lengths = [
            Length::Em(0),
            Length::Em(2),
            Length::Percent(10),
            Length::Pixels(-20),
            Length::Pixels(900),
        ];
        layout.align = dice
            .one_in(2)
            .then(|| dice.pick(&[Align::Center, Align::Right, Align::Justify]));
        for length in [
            &mut layout.space_above,
            &mut layout.left,
            &mut layout.right,
            &mut layout.indent,
        ] {
            *length = dice.one_in(3).then(|| dice.pick(&lengths));
        }
        layout
    }

    fn png(&mut self) -> Vec<u8> {
        let (width, height, tint) = (
            self.dice.pick(&[1, 9, 40, 700]),
            self.dice.pick(&[1, 12]),
            self.dice.below(256) as u8,
        );
        let pixels = image::RgbImage::from_fn(width, height, |x, y| {
            image::Rgb([tint, x as u8, y as u8 * 20])
        });
        let mut file = Cursor::new(Vec::new());
        pixels.write_to(&mut file, image::ImageFormat::Png).unwrap();
        file.into_inner()
    }

    /// Puts runs of the paragraphs into quotations, lists and tables, keeping their order.
    fn arrange(&mut self, mut rest: Vec<Block>, depth: usize) -> Vec<Block> {
        let mut blocks = Vec::new();
        while !rest.is_empty() {
            let shape = if depth < 3 { self.dice.below(14) } else { 0 };
            let len = if shape > 10 {
                1 + self.dice.below(rest.len())
            } else {
                1
            };
            let mut some: Vec<Block> = rest.drain(..len).collect();
            match (shape, &mut some[0]) {
                (6, Block::Paragraph(paragraph)) => paragraph.layout = self.layout(),
                (7, Block::Paragraph(paragraph)) if paragraph.role == Role::Body => {
                    paragraph.role = Role::Preformatted
                }
                (8, Block::Paragraph(paragraph)) => paragraph.inlines.insert(0, Inline::Tab(30)),
                (9, _) => some.push(Block::Rule(Rule::default())),
                (10, _) => some.push(Block::PageBreak),
                (11, _) => some = vec![Block::Group(Group::Quote, self.arrange(some, depth + 1))],
                (12, _) => some = vec![Block::List(self.list(some, depth + 1))],
                (13, _) => some = vec![Block::Table(self.table(some, depth + 1))],
                _ => {}
            }
            blocks.append(&mut some);
        }
        blocks
    }

    /// Cuts the blocks into bodies, a few of which are empty.
    fn bodies(&mut self, mut rest: Vec<Block>, depth: usize) -> Vec<Vec<Block>> {
        let mut bodies = Vec::new();
        while !rest.is_empty() {
            let len = self.dice.pick(&[1, 1, 1, 1, 2, 3, 0]).min(rest.len());
            bodies.push(self.arrange(rest.drain(..len).collect(), depth));
        }
        bodies
    }

    fn list(&mut self, blocks: Vec<Block>, depth: usize) -> List {
        let html = palmdoc::Document::builder()
            .title("T")
            .text("<html><body><ul><li>item</ul>");
        let file = html.build().unwrap().serialize().unwrap();
        let mut model = Book::parse(&file).unwrap().to_document().unwrap();
        let Block::List(mut list) = model.sections[0].blocks.remove(0) else {
            panic!("the list was not read");
        };
        list.marker = self.dice.pick(&[
            Marker::Bullet,
            Marker::Decimal,
            Marker::Decimal,
            Marker::LowerAlpha,
            Marker::UpperRoman,
        ]);
        list.start = self.dice.pick(&[1, 1, 1, 0, 26, 5000]);
        list.items = self.bodies(blocks, depth);
        list
    }

    fn table(&mut self, blocks: Vec<Block>, depth: usize) -> Table {
        let (columns, has_head) = (1 + self.dice.below(3), self.dice.one_in(2));
        let mut table = Table::default();
        table.border = self.dice.one_in(2);
        for (index, blocks) in self.bodies(blocks, depth).into_iter().enumerate() {
            let mut cell = Cell::default();
            (cell.blocks, cell.header) = (blocks, has_head && index < columns);
            (cell.columns, cell.rows) = (
                1 + u16::from(self.dice.one_in(10)),
                1 + u16::from(self.dice.one_in(10)),
            );
            table.rows.resize_with(index / columns + 1, Vec::new);
            table.rows[index / columns].push(cell);
        }
        table
    }
}
