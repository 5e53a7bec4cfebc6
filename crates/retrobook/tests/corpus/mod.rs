//! The corpus: files that other programs wrote, with the right answers in `expected.json`.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{env, fs, path::PathBuf};

use serde_json::Value;
use sha2::{Digest, Sha256};

/// One file and its answers. An answer that is absent is `Value::Null`.
pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    pub(crate) expected: Value,
}

/// The path of a file or folder of the corpus, which must exist.
pub(crate) fn path(name: &str) -> PathBuf {
    let root = env::var_os("RETROBOOK_CORPUS").expect("RETROBOOK_CORPUS names the corpus folder");
    let path = PathBuf::from(root).join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// Every file that has answers.
pub(crate) fn all() -> Vec<Sample> {
    let answers: serde_json::Map<String, Value> =
        serde_json::from_slice(&fs::read(path("expected.json")).unwrap()).unwrap();
    assert!(!answers.is_empty());
    let sample = |(name, expected): (String, Value)| Sample {
        path: path(&name),
        bytes: fs::read(path(&name)).unwrap(),
        name,
        expected,
    };
    answers.into_iter().map(sample).collect()
}

/// The files of one format, as `retrobook info` names it. There is at least one.
pub(crate) fn samples(format: &str) -> Vec<Sample> {
    let mut samples = all();
    samples.retain(|sample| sample.expected["format"] == format);
    assert!(!samples.is_empty(), "the corpus has no {format} file");
    samples
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    let hex = |byte| format!("{byte:02x}");
    Sha256::digest(bytes).into_iter().map(hex).collect()
}
