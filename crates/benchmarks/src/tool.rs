//! The `retrobook` program as a whole process.

use std::{
    env,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use crate::{
    formats::{AMB, EREADER, IMP, PALMDOC, ROCKET},
    manuscript::Manuscript,
    table::{Table, count, size, time, times},
};

/// What a process took: seconds on the wall clock, and its peak resident bytes.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    memory: usize,
}

impl Cost {
    const UNKNOWN: Self = Self {
        seconds: f64::INFINITY,
        memory: usize::MAX,
    };

    /// Runs a command under GNU `time`, and keeps the lowest of each figure.
    fn run(&mut self, command: &[&dyn AsRef<OsStr>]) -> Result<()> {
        let mut timed = Command::new("time");
        timed.args(["-f", "%M"]).args(command);
        let start = Instant::now();
        let output = timed.output().context("cannot run GNU time")?;
        self.seconds = self.seconds.min(start.elapsed().as_secs_f64());

        let messages = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{timed:?} failed:\n{messages}");
        let kibibytes: usize = messages.lines().last().unwrap_or_default().parse()?;
        self.memory = self.memory.min(kibibytes * 1024);
        Ok(())
    }

    fn show(self) -> String {
        format!("{}, {}", time(self.seconds), size(self.memory))
    }
}

/// Builds the program as a user would, so that the figures are those of the present source.
fn build_program() -> Result<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--quiet",
        "--release",
        "--package=retrobook",
        "--target-dir=target",
    ]);
    ensure!(
        cargo.current_dir(&root).status()?.success(),
        "cannot build retrobook"
    );
    Ok(root
        .join("target/release/retrobook")
        .with_extension(env::consts::EXE_EXTENSION))
}

pub fn against_calibre(text: &[u8]) -> Result<Table> {
    let program = build_program()?;
    let scratch = tempfile::tempdir()?;
    let mut table = Table::new(&["book", "ours", "calibre", "speed", "memory"]);
    for format in [ROCKET, EREADER, PALMDOC] {
        for text_len in [50_000, 4_000_000] {
            let name = format!("{}, {} of text", format.name, size(text_len));
            let manuscript = Manuscript::prose(text, text_len);
            let book = scratch.path().join("book").with_extension(format.extension);
            let epub = book.with_extension("epub");
            fs::write(&book, format.file(&manuscript)?)?;
            let take_output = || -> Result<()> {
                manuscript.check_epub(&fs::read(&epub)?)?;
                Ok(fs::remove_file(&epub)?)
            };

            let [mut ours, mut calibre] = [Cost::UNKNOWN; 2];
            for _ in 0..3 {
                ours.run(&[&program, &"convert", &book, &"-o", &epub])?;
                take_output().context(name.clone())?;
                calibre.run(&[&"ebook-convert", &book, &epub])?;
                take_output().with_context(|| format!("calibre on {name}"))?;
            }
            let speed = calibre.seconds / ours.seconds;
            let frugality = calibre.memory as f64 / ours.memory as f64;
            let cells = [
                &name,
                &ours.show(),
                &calibre.show(),
                &times(speed),
                &format!("1/{frugality:.1}"),
            ];
            table.row(
                &cells.map(String::as_str),
                speed >= 50.0 && frugality >= 5.0,
            );
        }
    }
    Ok(table)
}

pub fn folder(text: &[u8]) -> Result<Table> {
    const MIN_SPEEDUP: f64 = 1.7;
    /// The list of paths grows with the folder; the books must not pile up.
    const MAX_MEMORY_GROWTH: f64 = 1.25;

    let program = build_program()?;
    let manuscript = Manuscript::prose(text, 200_000);
    let formats = [AMB, ROCKET, IMP, EREADER, PALMDOC];
    let files = formats
        .iter()
        .map(|format| Ok((format.extension, format.file(&manuscript)?)));
    let files = files.collect::<Result<Vec<_>>>()?;

    let mut table = Table::new(&[
        "books",
        "one thread",
        "two threads",
        "speed",
        "memory against 100 books",
    ]);
    let mut first_memory = None;
    for books in [100, 1000] {
        let input = tempfile::tempdir()?;
        for (number, (extension, file)) in (0..books).zip(files.iter().cycle()) {
            fs::write(input.path().join(format!("{number}.{extension}")), file)?;
        }
        let mut costs = [Cost::UNKNOWN; 2];
        for round in 0..3 {
            for (jobs, cost) in ["1", "2"].iter().zip(&mut costs) {
                let output = tempfile::tempdir()?;
                cost.run(&[
                    &program,
                    &"convert",
                    &input.path(),
                    &"--to=epub",
                    &"-o",
                    &output.path(),
                    &"--jobs",
                    jobs,
                ])?;
                if round == 0 {
                    (0..books).try_for_each(|number| {
                        manuscript
                            .check_epub(&fs::read(output.path().join(format!("{number}.epub")))?)
                    })?;
                }
            }
        }
        let [one, two] = costs;
        let speedup = one.seconds / two.seconds;
        let growth = two.memory as f64 / *first_memory.get_or_insert(two.memory) as f64;
        let cells = [
            &count(books),
            &one.show(),
            &two.show(),
            &times(speedup),
            &times(growth),
        ];
        table.row(
            &cells.map(String::as_str),
            speedup >= MIN_SPEEDUP && growth <= MAX_MEMORY_GROWTH,
        );
    }
    Ok(table)
}
