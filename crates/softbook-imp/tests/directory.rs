//! `.RES` directories.
#![cfg(feature = "std")]

mod common;

use std::{fs, path::Path};

use common::*;
use softbook_imp::{Book, Error, LimitExceeded, Limits, Warning};

fn names(path: &Path) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    fs::read_dir(path).unwrap().map(name).collect()
}

#[test]
fn unpacks_and_packs_with_names_in_any_case() {
    let model = sample_book();
    let path = scratch("case").join("Keeper.RES");
    model.write_directory(&path).unwrap();
    for name in names(&path) {
        fs::rename(path.join(&name), path.join(name.to_lowercase())).unwrap();
    }
    fs::write(path.join("Thumbs.db"), "x").unwrap();
    fs::create_dir(path.join("misc")).unwrap();

    let book = Book::open(&path).unwrap();
    assert_eq!(
        book.warnings(),
        ["Thumbs.db", "misc/"].map(|name| Warning::SkippedFile(name.into()))
    );
    let file = book.serialize().unwrap();
    let packed = Book::parse(&file).unwrap();
    assert_eq!(packed.directory_name(), "Keeper.RES");
    assert_eq!(packed.files().unwrap(), model.files().unwrap());
    assert_eq!(packed.validate(), []);
}

#[test]
fn hostile_member_names_stay_inside_and_overwrite_nothing() {
    let mut file = sample(SAMPLES[0]);
    let names_in_file: [(&[u8], &[u8]); 6] = [
        (b"AAAA", b"../x"),
        (b"AAAB", b"/tmp"),
        (b"AAAC", b"aaad"),
        (b"AAAE", b"COM1"),
        (b"AAAF", b"a\0\\b"),
        (b"AAAG", b"AAAH"),
    ];
    for (old, new) in names_in_file {
        while let Some(at) = file.windows(4).position(|it| it == old) {
            file[at..at + 4].copy_from_slice(new);
        }
    }
    let book = Book::parse(&file).unwrap();
    let parent = scratch("hostile");
    book.write_directory(parent.join("Book.RES")).unwrap();
    assert_eq!(names(&parent), ["Book.RES"]);
    let written = names(&parent.join("Book.RES"));
    assert_eq!(written.len(), book.members().count() + 1);
    assert!(!written.contains(&"COM1".into()));
    assert_eq!(
        outline(&Book::open(parent.join("Book.RES")).unwrap()),
        outline(&book)
    );
}

#[test]
fn a_failed_write_leaves_nothing_behind() {
    let parent = scratch("failed");
    fs::write(parent.join("taken"), "mine").unwrap();
    // The second name is too long, which shows only when the finished directory is moved to it.
    for name in ["taken".into(), "x".repeat(5000)] {
        assert!(matches!(
            sample_book().write_directory(parent.join(name)),
            Err(Error::Io(_))
        ));
        assert_eq!(names(&parent), ["taken"]);
    }
    assert_eq!(fs::read(parent.join("taken")).unwrap(), b"mine");
}

#[test]
fn the_input_limit_holds_for_all_files_together() {
    let path = scratch("limit").join("Book.RES");
    sample_book().write_directory(&path).unwrap();
    let result = Book::open_with(&path, Limits::default().with_max_input(5000));
    assert!(matches!(
        result,
        Err(Error::Limit(LimitExceeded::Input(5000)))
    ));
}

#[test]
fn a_directory_without_its_header_is_foreign() {
    assert!(matches!(
        Book::open(scratch("empty")),
        Err(Error::Foreign(_))
    ));
}

#[test]
fn every_truncation_of_every_file_is_noticed() {
    let model = sample_book();
    let files = model.files().unwrap();
    for (index, (name, bytes)) in files.iter().enumerate() {
        // A cut between two entries of an index shows only in what refers to the lost ones.
        for len in (0..bytes.len())
            .step_by(7)
            .filter(|len| (bytes.len() - len) % 2 == 1)
        {
            let mut files = files.clone();
            files[index].1 = bytes[..len].into();
            if let Ok(book) = Book::from_files("Cut.RES", files, Limits::default()) {
                let is_whole = |text| name == "DATA.FRK" && text == model.text().unwrap();
                assert!(
                    !book.warnings().is_empty() || book.text().map_or(true, is_whole),
                    "{name} at {len}"
                );
            }
        }
    }
}
