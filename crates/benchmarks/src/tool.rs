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
    measure::SCALE,
    table::{Table, count, size, time, times},
};

const ROUNDS: usize = 3;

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
            for _ in 0..ROUNDS {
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
    const BOOKS: usize = 1000;
    const MIN_SPEEDUP: f64 = 1.7;
    /// The list of paths and the allocator's high-water mark creep up; the books must not pile up.
    const MAX_MEMORY_GROWTH: f64 = 1.5;

    let program = build_program()?;
    let manuscript = Manuscript::prose(text, 200_000);
    let [_, few] = convert_folder(&program, &manuscript, BOOKS / SCALE)?;
    let [one, two] = convert_folder(&program, &manuscript, BOOKS)?;
    let speedup = one.seconds / two.seconds;
    let growth = two.memory as f64 / few.memory as f64;

    let mut table = Table::new(&[
        "books",
        "one thread",
        "two threads",
        "speed",
        "memory over that for a tenth of the books",
    ]);
    let cells = [
        &count(BOOKS),
        &one.show(),
        &two.show(),
        &times(speedup),
        &times(growth),
    ];
    table.row(
        &cells.map(String::as_str),
        speedup >= MIN_SPEEDUP && growth <= MAX_MEMORY_GROWTH,
    );
    Ok(table)
}

/// The cost of converting a folder of mixed formats on one thread, and on two.
fn convert_folder(program: &Path, manuscript: &Manuscript, books: usize) -> Result<[Cost; 2]> {
    let input = tempfile::tempdir()?;
    let formats = [AMB, ROCKET, IMP, EREADER, PALMDOC];
    for (first, format) in formats.iter().enumerate() {
        let file = format.file(manuscript)?;
        for number in (first..books).step_by(formats.len()) {
            fs::write(
                input.path().join(format!("{number}.{}", format.extension)),
                &file,
            )?;
        }
    }
    let mut costs = [Cost::UNKNOWN; 2];
    for round in 0..ROUNDS {
        for (jobs, cost) in ["--jobs=1", "--jobs=2"].iter().zip(&mut costs) {
            let output = tempfile::tempdir()?;
            cost.run(&[
                &program,
                &"convert",
                &input.path(),
                &"--to=epub",
                &"-o",
                &output.path(),
                jobs,
            ])?;
            if round == 0 {
                for number in 0..books {
                    manuscript
                        .check_epub(&fs::read(output.path().join(format!("{number}.epub")))?)?;
                }
            }
        }
    }
    Ok(costs)
}
