//! What a whole process costs.

use std::{
    env,
    ffi::OsStr,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use crate::table::{size, time};

pub const ROUNDS: usize = 3;

/// What a process took: seconds on the wall clock, and its peak resident bytes.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub memory: usize,
}

impl Cost {
    pub const UNKNOWN: Self = Self {
        seconds: f64::INFINITY,
        memory: usize::MAX,
    };

    /// Runs a command under GNU `time`, and keeps the lowest of each figure.
    pub fn run(&mut self, command: &[&dyn AsRef<OsStr>]) -> Result<()> {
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

    /// How many times our time and our memory calibre takes.
    pub fn against(self, calibre: Self) -> [f64; 2] {
        [
            calibre.seconds / self.seconds,
            calibre.memory as f64 / self.memory as f64,
        ]
    }

    pub fn show(self) -> String {
        format!("{}, {}", time(self.seconds), size(self.memory))
    }
}

/// Builds the program as a user would, so that the figures are those of the present source.
pub fn build_program() -> Result<PathBuf> {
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
