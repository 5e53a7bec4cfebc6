//! The Palm record table, on bytes laid out by hand.

use bytes_util::palm::{Database, Error, Kind, Record, Timestamp};

/// Three records, the middle one empty, behind an app-info and a sort-info block and no gap.
fn sample() -> Vec<u8> {
    let mut file = b"Name\0leftover".to_vec();
    file.resize(52, 0);
    file.extend([0, 0, 0, 102, 0, 0, 0, 105]);
    file.extend(b"TEXtREAd\0\0\0\x09\0\0\0\0\0\x03");
    file.extend([0, 0, 0, 109, 0x40, 0x6F, 0x80, 0]);
    file.extend([0, 0, 0, 112, 0, 0, 0, 1]);
    file.extend([0, 0, 0, 112, 0, 0, 0, 2]);
    file.extend(b"appsortonethree");
    file
}

#[test]
fn cuts_blocks_and_records_by_their_offsets() {
    let file = sample();
    let database = Database::parse(&file).unwrap();
    assert_eq!(database.header.name(), b"Name");
    assert_eq!(database.app_info.as_deref(), Some(&b"app"[..]));
    assert_eq!(database.sort_info.as_deref(), Some(&b"sort"[..]));
    let data: Vec<&[u8]> = database.records.iter().map(|r| &*r.data).collect();
    assert_eq!(data, [&b"one"[..], b"", b"three"]);
    assert_eq!(database.records[0].attributes, 0x40);
    assert_eq!(database.records[0].id, 0x6F_8000);
    assert_eq!(database.serialize().unwrap(), file);
}

#[test]
fn blocks_move_when_the_table_grows() {
    let file = sample();
    let mut database = Database::parse(&file).unwrap();
    database.records.push(Record::new(3, &b"four"[..]));
    let grown = database.serialize().unwrap();
    assert_eq!(Database::parse(&grown).unwrap(), database);
}

#[test]
fn whatever_parses_comes_back_byte_for_byte() {
    for at in 0..sample().len() {
        for byte in 0..=255 {
            let mut file = sample();
            file[at] = byte;
            if let Ok(database) = Database::parse(&file) {
                assert_eq!(database.serialize().unwrap(), file, "{byte} at {at}");
            }
        }
    }
}

#[test]
fn a_file_cut_before_its_last_record_says_so() {
    for len in 0..112 {
        let error = Database::parse(&sample()[..len]).unwrap_err();
        assert!(error.to_string().contains("truncated"), "{error}");
    }
}

#[test]
fn refuses_a_table_that_runs_backwards() {
    let mut file = sample();
    file[89] = 108;
    let error = Database::parse(&file).unwrap_err();
    assert!(matches!(error, Error::RecordOutOfOrder { index: 1, .. }));
}

#[test]
fn reads_dates_of_both_epochs() {
    assert_eq!(Timestamp(0).to_unix(), None);
    assert_eq!(Timestamp(1_000_000_000).to_unix(), Some(1_000_000_000));
    assert_eq!(Timestamp(3_082_844_800).to_unix(), Some(1_000_000_000));
}

#[test]
fn refuses_a_name_that_would_be_cut() {
    let mut header = Database::new(Kind(*b"TEXtREAd")).header;
    assert_eq!(header.set_name(&[b'a'; 31]), Ok(()));
    assert_eq!(header.set_name(&[b'a'; 32]), Err(Error::BadName(32)));
    assert_eq!(header.set_name(b"a\0b"), Err(Error::BadName(3)));
}

#[test]
fn plain_text_has_no_kind() {
    assert_eq!(Kind::of(&sample()), Some(Kind(*b"TEXtREAd")));
    assert_eq!(Kind::of(&[b'a'; 100]), None);
}

#[test]
fn text_behind_a_binary_signature_has_no_kind() {
    let file = [&b"\0\x01\0\x01"[..], &b"no Palm database. ".repeat(9)].concat();
    assert_eq!(Kind::of(&file), None);
    assert_eq!(bytes_util::Foreign::identify(&file), None);
}

#[test]
fn an_application_and_a_cut_database_have_their_kind() {
    let mut application = sample();
    application[33] = 1;
    application[78..88].copy_from_slice(b"code\0\x01\0\0\0\x6E");
    for file in [&application, &sample()[..68], &sample()[..90]] {
        assert_eq!(Kind::of(file), Some(Kind(*b"TEXtREAd")));
    }
}

#[test]
fn a_new_database_never_has_zero_dates() {
    let mut header = Database::new(Kind(*b"TEXtREAd")).header;
    header.set_dates(Timestamp(0));
    assert_eq!(header.created.to_unix(), Some(946_684_800));
    assert_eq!(header.modified, header.created);
    header.set_dates(Timestamp(7));
    assert_eq!([header.created, header.modified], [Timestamp(7); 2]);
}

#[test]
fn a_stray_resource_flag_does_not_hide_the_records() {
    let mut file = sample();
    file[33] = 1;
    assert_eq!(Database::parse(&file).unwrap().records.len(), 3);
    file[78..82].copy_from_slice(b"code");
    assert_eq!(Database::parse(&file), Err(Error::ResourceDatabase));
}
