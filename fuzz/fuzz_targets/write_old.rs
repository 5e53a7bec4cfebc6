//! Documents through the five old writers and back: the words survive, and `validate` finds nothing.
#![no_main]

#[path = "../../crates/retrobook/tests/random/mod.rs"]
mod random;

use random::Dice;
use retrobook::{Book, Error, Output, WriteOptions, model::Document, softbook_imp::Device};

const OUTPUTS: [Output; 5] = [
    Output::Amb,
    Output::Rocketbook,
    Output::SoftbookImp,
    Output::Ereader,
    Output::Palmdoc,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows a form feed is the text of a last paragraph, so that any text gets through too.
    let mut halves = bytes.splitn(2, |&byte| byte == 0x0C);
    let mut dice = Dice::Bytes(halves.next().unwrap_or_default());
    let (output, mut options) = (dice.pick(&OUTPUTS), WriteOptions::default());
    (options.compress, options.no_compress) = (dice.one_in(4), dice.one_in(4));
    options.index = output == Output::Amb && dice.one_in(4);
    options.device = Some(dice.pick(&[Device::Ebw1150, Device::Reb1200]));
    let mut document = random::document_from(&mut dice, 'a');
    let free = String::from_utf8_lossy(halves.next().unwrap_or_default()).replace("zq", "");
    let last = Document::builder()
        .heading(1, "zqx")
        .paragraph(&free)
        .paragraph("zqy");
    document.append(last.build().unwrap());

    let mut file = Vec::new();
    match document.export_with(output, &options, &mut file) {
        Err(Error::Refused(reason)) if reason.to_string().contains("script") => return,
        written => written.unwrap(),
    };
    let book = Book::parse(&file).unwrap();
    assert_eq!(book.validate(), []);
    random::assert_words_survive(&document, &book.text().unwrap());
});
