//! The corpus, for the tests of every crate: files that other programs wrote, with the right
//! answers in `expected.json`.
//!
//! It asks `jq` and `sha256sum`, so that the format crates need no dependency for it.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{
    env, fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

/// One file and its answers.
pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    expected: String,
}

impl Sample {
    /// Each value that a `jq` filter finds in the answers: a string as it is, the rest as compact
    /// JSON. Nulls are left out.
    pub(crate) fn answers(&self, filter: &str) -> Vec<String> {
        jq(filter, self.expected.as_bytes())
    }

    /// The answer under `key`, if there is one.
    pub(crate) fn answer(&self, key: &str) -> Option<String> {
        self.answers(&format!(".{key}")).pop()
    }

    /// Whether the answer under `key` is `true`.
    pub(crate) fn is(&self, key: &str) -> bool {
        self.answer(key).is_some_and(|answer| answer == "true")
    }

    /// The names and values of the object under `key`, if there is one.
    pub(crate) fn pairs(&self, key: &str) -> Vec<(String, String)> {
        pairs(self.answers(&format!(".{key} // {{}} | to_entries[] | .key, .value")))
    }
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
    select("true")
}

/// The files of one format, as `retrobook info` names it.
pub(crate) fn samples(format: &str) -> Vec<Sample> {
    select(&format!(".value.format == {format:?}"))
}

fn select(condition: &str) -> Vec<Sample> {
    let filter = format!("to_entries[] | select({condition}) | .key, .value");
    let found = pairs(jq(&filter, &fs::read(path("expected.json")).unwrap()));
    assert!(!found.is_empty(), "no file of the corpus has {condition}");
    let sample = |(name, expected): (String, String)| Sample {
        path: path(&name),
        bytes: fs::read(path(&name)).unwrap(),
        name,
        expected,
    };
    found.into_iter().map(sample).collect()
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    run("sha256sum", &[], bytes)[..64].to_owned()
}

fn pairs(values: Vec<String>) -> Vec<(String, String)> {
    let pair = |pair: &[String]| (pair[0].clone(), pair[1].clone());
    values.chunks(2).map(pair).collect()
}

fn jq(filter: &str, json: &[u8]) -> Vec<String> {
    let filter = format!(r#"({filter}) | values | tostring + "\u001e""#);
    let values = run("jq", &["--join-output", &filter], json);
    values.split_terminator('\x1e').map(String::from).collect()
}

/// Both programs read all their input before they write, so the pipes cannot block each other.
fn run(program: &str, arguments: &[&str], input: &[u8]) -> String {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{program} is needed: {error}"));
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{program} {arguments:?} failed");
    String::from_utf8(output.stdout).unwrap()
}
