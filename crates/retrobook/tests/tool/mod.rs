//! Runs the `retrobook` binary as a user would, in a folder of its own.
#![allow(dead_code, reason = "each test program uses a part of this module")]

use std::{
    collections::BTreeMap,
    fs,
    io::Read,
    path::{Path, PathBuf},
    process::Command,
};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_retrobook");

pub(crate) fn testdata(name: &str) -> String {
    format!("{}/../../testdata/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// One book of our own in each format.
pub(crate) fn samples() -> [String; 5] {
    [
        "amb/sample.amb",
        "rocketbook/sample.rb",
        "softbook-imp/sample.imp",
        "ereader-pdb/sample.pdb",
        "palmdoc/sample.pdb",
    ]
    .map(testdata)
}

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) out: String,
    pub(crate) err: String,
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every file below `name`, by its relative path.
    pub(crate) fn files(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(name)).unwrap() {
            let entry = entry.unwrap();
            let own = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                let below = self.files(&format!("{name}/{own}")).into_iter();
                files.extend(below.map(|(path, bytes)| (format!("{own}/{path}"), bytes)));
            } else {
                files.insert(own, fs::read(entry.path()).unwrap());
            }
        }
        files
    }

    #[track_caller]
    pub(crate) fn assert_same_parts(&self, first: &str, second: &str) {
        let [first, second] = [first, second].map(|name| {
            let mut files = self.files(name);
            // An AMB word index holds file offsets, which follow the order of the entries.
            files
                .entry("DICT.IDX".into())
                .and_modify(|index| *index = index.len().to_string().into());
            files
        });
        assert!(
            first == second,
            "{:?} differ from {:?}",
            first.keys(),
            second.keys()
        );
    }

    pub(crate) fn program(&self, program: &str, args: &[&str]) -> Run {
        let output = Command::new(program)
            .args(args)
            .current_dir(&self.0)
            .output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        Run {
            status: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
            bytes: output.stdout,
        }
    }

    pub(crate) fn run(&self, args: &[&str]) -> Run {
        self.program(BINARY, args)
    }

    #[track_caller]
    pub(crate) fn ok(&self, args: &[&str]) -> Run {
        let run = self.run(args);
        assert_eq!(run.status, Some(0), "{args:?}: {}", run.err);
        run
    }

    #[track_caller]
    pub(crate) fn json(&self, args: &[&str]) -> serde_json::Value {
        serde_json::from_str(&self.ok(args).out).unwrap()
    }

    #[track_caller]
    pub(crate) fn epubcheck(&self, name: &str) {
        // Debian's launcher is the jar itself, which not every kernel is set up to start.
        let script = r#"exec java -XX:TieredStopAtLevel=1 -jar "$(command -v epubcheck)" "$0""#;
        let run = self.program("sh", &["-c", script, name]);
        assert_eq!(run.status, Some(0), "{name}: {}{}", run.out, run.err);
    }

    /// Expects status 1 and one line that holds each of `words`.
    #[track_caller]
    pub(crate) fn fails(&self, args: &[&str], words: &[&str]) {
        let Run { status, err, .. } = self.run(args);
        assert_eq!(
            (status, err.lines().count()),
            (Some(1), 1),
            "{args:?}: {err}"
        );
        assert!(
            words.iter().all(|word| err.contains(word)),
            "{args:?}: {err}"
        );
    }
}

/// The files of an EPUB, in order.
pub(crate) fn unzip(path: &Path) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap();
    let file = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).ok()?, Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        Some((file.enclosed_name()?.to_str()?.to_owned(), bytes))
    };
    (0..).map_while(file).collect()
}

pub(crate) fn palmdoc(text: impl Into<Vec<u8>>) -> Vec<u8> {
    let builder = palmdoc::Document::builder().title("Test").raw_text(text);
    builder.build().unwrap().serialize().unwrap()
}
