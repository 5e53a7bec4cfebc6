//! Annotations against the book that they are for, which calibre wrote.

use mbp_annotations::{Annotation, Annotations};
use palmdoc::MobiBook;

#[test]
fn our_samples_point_at_their_words_in_the_book() {
    let folder = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../testdata/mbp-annotations"
    );
    let book = MobiBook::open(format!("{folder}/source/causeway.mobi")).unwrap();
    let text = book.raw_text().unwrap();
    let words = |annotation: &Annotation| str::from_utf8(annotation.slice_utf8(&text)?).ok();

    let quoted = Annotations::open(format!("{folder}/sample.mbp")).unwrap();
    assert_eq!(quoted.book_id(), book.unique_id());
    let mut passages = quoted.annotations().to_vec();
    passages.retain(|annotation| annotation.quote.is_some() && annotation.end.is_some());
    assert_eq!(passages.len(), 4);
    for annotation in &passages {
        assert_eq!(words(annotation), annotation.quote.as_deref());
    }

    let unquoted = Annotations::open(format!("{folder}/no-quotes.mbp")).unwrap();
    let expected = "Walkers read it <i>carefully</i> &amp; drivers do not.";
    assert_eq!(words(&unquoted.annotations()[1]), Some(expected));
}
