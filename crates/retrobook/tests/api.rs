//! What holds for the public API of every format crate alike.

use std::{error::Error, fmt::Debug, fs, path::Path};

fn shareable<T: Clone + Debug + Send + Sync>() {}

fn sample(name: &str) -> Vec<u8> {
    let testdata = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata");
    fs::read(testdata.join(name)).unwrap()
}

/// The message of an error, which no source may repeat.
fn message(error: impl Error + Send + Sync + 'static) -> String {
    assert!(error.source().is_none(), "{error:?}");
    error.to_string()
}

macro_rules! one_api {
    ($($library:ident::$entry:ident, $sample:literal;)*) => {$(
        mod $library {
            use ::$library::{$entry, Builder, Error, Foreign, Limits, Problem, Warning};

            use super::{message, sample, shareable};

            #[test]
            fn names_a_foreign_file() {
                let palm = [&[0; 60][..], b"DataPlkr", &[0; 10]].concat();
                for (file, name) in [
                    (&palm[..], "a Palm database of type DataPlkr"),
                    (b"PK\x03\x04", "ZIP"),
                    (b"%PDF-1.4", "PDF"),
                    (b" {\n\"key\": 1}", "JSON"),
                ] {
                    let error = $entry::parse(file).unwrap_err();
                    assert!(matches!(error, Error::Foreign(Foreign { .. })), "{error}");
                    assert!(message(error).contains(name));
                }
            }

            #[test]
            fn says_once_that_a_header_is_truncated() {
                let file = sample($sample);
                assert!(message($entry::parse(&file[..5]).unwrap_err()).contains("truncated"));
            }

            #[test]
            fn can_be_shared_and_printed_without_its_payloads() {
                shareable::<($entry<'_>, Builder, Limits, Problem, Warning)>();
                let file = sample($sample);
                let printed = format!("{:?}", $entry::parse(&file).unwrap());
                let payload = format!("{:?}", &file[file.len() / 2..][..24]);
                assert!(!printed.contains(payload.trim_matches(['[', ']'])), "{printed}");
            }
        }
    )*};
}

one_api! {
    amb::Archive, "amb/sample.amb";
    rocketbook::Book, "rocketbook/sample.rb";
    softbook_imp::Book, "softbook-imp/sample.imp";
    ereader_pdb::Book, "ereader-pdb/sample.pdb";
    palmdoc::Document, "palmdoc/sample.pdb";
    mbp_annotations::Annotations, "mbp-annotations/sample.mbp";
}

#[test]
fn streams_and_codecs_can_be_shared() {
    shareable::<(::amb::Article<'_>, ::amb::Lines<'_>, ::amb::WordIndex)>();
    shareable::<(
        ::rocketbook::html::Events<'_>,
        ::ereader_pdb::pml::Events<'_>,
    )>();
    shareable::<(::softbook_imp::Events, ::softbook_imp::Resource<'_>)>();
    shareable::<(::palmdoc::MobiBook<'_>, ::palmdoc::Compressor)>();
    shareable::<(::palmdoc::DecodeError, ::softbook_imp::DecodeError)>();
}
