//! Building and editing.

mod bytes;

use bytes::*;
use mbp_annotations::{
    Annotation, Annotations, Builder, Color, Drawing, Error, Field, Kind, Point, Position, Stroke,
};
use proptest::{collection::vec, option, prelude::*, sample::Index, test_runner::RngSeed};

fn desktop() -> Annotations<'static> {
    Annotations::parse(&file(&desktop_records()))
        .unwrap()
        .into_owned()
}

/// The ids of the records of `before` that `after` does not have unchanged.
fn touched(before: &Annotations<'_>, after: &Annotations<'_>) -> Vec<u32> {
    let gone = before
        .records()
        .iter()
        .filter(|record| !after.records().contains(record));
    gone.map(|record| record.id).collect()
}

#[test]
fn a_new_file_has_dates_and_takes_a_title_and_an_author() {
    let mut file = Annotations::builder().build().unwrap();
    assert_eq!([file.created(), file.modified()], [Some(946_684_800); 2]);
    file.set_title("Tides").unwrap();
    file.set_author("Zoë").unwrap();
    assert_eq!(
        [file.title().unwrap(), file.author().unwrap()],
        ["Tides", "Zoë"]
    );
}

#[test]
fn rewording_a_note_changes_one_record() {
    let mut file = desktop();
    let note = file.annotations()[1].clone().with_note("A tern.");
    let old = file.replace_annotation(1, note.clone()).unwrap();
    assert_eq!(
        (&old, &file.annotations()[1]),
        (&desktop().annotations()[1], &note)
    );
    assert_eq!(touched(&desktop(), &file), [12]);
}

#[test]
fn a_change_of_kind_keeps_the_state_that_the_reader_wrote() {
    let mut file = desktop();
    let mut note = file.annotations()[0].clone().with_note("Which way?");
    note.kind = Kind::Note;
    file.replace_annotation(0, note).unwrap();
    assert_eq!(touched(&desktop(), &file), [11, 9, 2]);
    assert!(
        file.records()
            .iter()
            .any(|record| record.data == state(77, 100))
    );
}

#[test]
fn removal_takes_the_records_of_that_annotation_alone() {
    let mut file = desktop();
    file.remove_annotation(4).unwrap();
    assert_eq!(touched(&desktop(), &file), [40, 39, 38, 6]);
    file.remove_metadata(Field::Genre).unwrap();
    assert_eq!(touched(&desktop(), &file), [40, 39, 38, 52, 6]);
}

#[test]
fn a_shared_record_survives_edits_to_one_of_its_users() {
    let mark = |start| bkmk([start, 9], 0x0F, 4, [1, NONE, NONE, NONE]);
    let bytes = file(&[
        (0, bpar(0, NONE)),
        (1, text("DATA", "both")),
        (2, mark(1)),
        (3, mark(2)),
    ]);
    let mut file = Annotations::parse(&bytes).unwrap();
    let mut other = file.clone();
    file.remove_annotation(0).unwrap();
    other
        .replace_annotation(0, other.annotations()[0].clone().with_quote("one"))
        .unwrap();
    assert_eq!(file.annotations()[0].quote.as_deref(), Some("both"));
    assert_eq!(other.annotations()[1], file.annotations()[0]);
}

#[test]
fn a_new_record_is_not_adopted_by_a_broken_pointer() {
    let bytes = file(&[
        (0, bpar(0, NONE)),
        (1, bkmk([1, 2], 0, 2, [2, 3, NONE, NONE])),
    ]);
    let mut file = Annotations::parse(&bytes).unwrap();
    let before = file.annotations()[0].clone();
    let new = Annotation::new(Kind::Highlight, Position(5), Position(6)).with_quote("new");
    file.add_annotation(new.clone()).unwrap();
    assert_eq!(file.annotations(), [before, new]);
}

#[test]
fn a_bkmk_that_is_named_as_a_state_is_not_copied_as_one() {
    let bytes = file(&[
        (0, bpar(0, NONE)),
        (1, bkmk([1, 2], 0, 4, [NONE, NONE, 1, NONE])),
    ]);
    let mut file = Annotations::parse(&bytes).unwrap();
    let note = Annotation::new(Kind::Note, Position(1), Position(2));
    file.replace_annotation(0, note.clone()).unwrap();
    assert_eq!(file.annotations(), [note]);
}

#[test]
fn the_last_read_position_moves_with_its_state() {
    let mut file = desktop();
    file.set_last_read(Position(4321)).unwrap();
    assert_eq!(file, desktop());
    file.set_last_read(Position(9)).unwrap();
    assert_eq!(
        (file.last_read(), touched(&desktop(), &file)),
        (Some(Position(9)), vec![0, 1])
    );
    file.set_last_read(None).unwrap();
    assert_eq!((file.last_read(), file.validate()), (None, vec![]));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mark = |kind, start, end| Annotation::new(kind, Position(start), Position(end));
    let mut file = desktop();
    let sound_then_backwards = [mark(Kind::Note, 1, 2), mark(Kind::Note, 2, 1)];
    let messages = [
        (
            file.add_annotations(sound_then_backwards).err(),
            "ends before it starts",
        ),
        (
            file.add_annotation(mark(Kind::Note, 1, NONE)).err(),
            "stands for none",
        ),
        (file.set_last_read(Position(NONE)).err(), "stands for none"),
        (
            file.replace_annotation(0, mark(Kind::Unknown(4), 1, 2))
                .err(),
            "known kind",
        ),
        (file.remove_annotation(6).err(), "no annotation 6"),
    ];
    for (error, phrase) in messages {
        assert!(error.unwrap().to_string().contains(phrase), "{phrase}");
    }
    assert_eq!(file, desktop());
}

#[test]
fn a_book_name_is_refused_rather_than_cut() {
    let build = |len| Annotations::builder().book_name("n".repeat(len)).build();
    assert_eq!(build(27).unwrap().book_name().unwrap().len(), 27);
    assert!(matches!(build(28), Err(Error::BadBookName(28))));
}

fn drawing() -> impl Strategy<Value = Drawing> {
    let point = || any::<(i32, i32)>().prop_map(|(x, y)| Point { x, y });
    let stroke =
        (any::<[u8; 3]>(), vec(point(), 0..4)).prop_map(|(rgb, points)| Stroke { rgb, points });
    (point(), any::<(u32, u32)>(), vec(stroke, 0..3)).prop_map(
        |(origin, (width, height), strokes)| Drawing {
            origin,
            width,
            height,
            strokes,
        },
    )
}

fn phrase() -> impl Strategy<Value = String> {
    vec(any::<char>(), 1..6).prop_map(String::from_iter)
}

prop_compose! {
    fn annotation()(
        kind in prop_oneof![
            Just(Kind::Highlight),
            Just(Kind::Note),
            Just(Kind::Correction),
            Just(Kind::Bookmark),
            drawing().prop_map(Kind::Drawing),
            (9..u32::MAX).prop_map(Kind::Unknown),
        ],
        start in prop_oneof![0..3u32, 0..u32::MAX - 3],
        len in option::of(0..3u32),
        texts in [option::of(phrase()), option::of(phrase())],
        color: [u8; 3],
    ) -> Annotation {
        let mut annotation = Annotation::new(kind, Position(start), len.map(|len| Position(start + len)));
        [annotation.quote, annotation.note] = texts;
        annotation.with_color(Color::from_stored(color))
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_built_is_read_back(
        mut annotations in vec(annotation(), 0..8),
        (last_read, book_id, created) in (0..NONE, 0..NONE, 1..NONE),
        field in prop::sample::select(Field::ALL),
        text in phrase(),
    ) {
        let builder = Annotations::builder().last_read(Position(last_read)).book_id(book_id);
        let builder = builder.created(created).metadata(field, &text);
        let built = annotations.iter().cloned().fold(builder, Builder::annotation).build()?;
        let bytes = built.serialize()?;
        let file = Annotations::parse(&bytes)?;

        annotations.sort_by_key(|annotation| annotation.start);
        prop_assert_eq!(file.annotations(), annotations);
        prop_assert_eq!((file.last_read(), file.book_id()), (Some(Position(last_read)), Some(book_id)));
        prop_assert_eq!((file.created(), file.modified()), (Some(created), Some(created)));
        prop_assert_eq!(file.metadata(field), Some(&*text));
        prop_assert_eq!(file.validate(), []);
    }

    #[test]
    fn edits_do_what_they_would_to_a_list_and_leave_no_litter(
        edits in vec((option::of(any::<Index>()), option::of(annotation())), 1..6),
    ) {
        let mut file = desktop();
        let mut list = file.annotations().to_vec();
        for (index, new) in edits {
            let index = index.map(|index| index.index(list.len()));
            let old = index.map(|index| list.remove(index));
            match (index, new.clone()) {
                (Some(index), Some(new)) => prop_assert_eq!(file.replace_annotation(index, new).ok(), old.clone()),
                (Some(index), None) => prop_assert_eq!(file.remove_annotation(index).ok(), old.clone()),
                (None, new) => file.add_annotations(new)?,
            }
            if let Some(new) = new {
                let has_stayed = old.is_some_and(|old| old.start == new.start);
                list.insert(index.filter(|_| has_stayed).unwrap_or(list.len()), new);
            }
            list.sort_by_key(|annotation| annotation.start);
            prop_assert_eq!(file.annotations(), &list);
        }
        let bytes = file.serialize()?;
        prop_assert_eq!(&Annotations::parse(&bytes)?, &file);
        prop_assert_eq!(file.validate(), []);

        for _ in list {
            file.remove_annotation(0)?;
        }
        let position_and_metadata = 2 + Field::ALL.len();
        prop_assert_eq!(file.records().len(), position_and_metadata);
    }
}
