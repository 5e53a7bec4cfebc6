//! Measures the retrobook crates against their rivals, checks every output, and prints the tables
//! of `docs/performance.md`.

mod codecs;
mod formats;
mod growth;
mod manuscript;
mod measure;
mod pipeline;
mod process;
mod table;
mod tool;
mod zlib;

use std::{env, fs, process::ExitCode};

use anyhow::{Context, Result, ensure};

use crate::table::Table;

/// Measures something on the given text.
type Section = fn(&[u8]) -> Result<Table>;

const SECTIONS: [(&str, Section); 12] = [
    ("codecs", codecs::against_rivals),
    ("encoders", codecs::encoder_growth),
    ("zlib", zlib::against_bare_zlib),
    ("opening", growth::opening),
    ("time", growth::time),
    ("memory", growth::memory),
    ("pipeline", pipeline::growth),
    ("deflate", tool::against_deflate),
    ("calibre", tool::against_calibre),
    ("devices", tool::to_devices),
    ("folder", tool::folder),
    ("catalogue", tool::catalogue),
];

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let names = SECTIONS.map(|(name, _)| name);
    let is_known = |name: &String| names.contains(&name.as_str());
    let Some((path, wanted)) = arguments
        .split_first()
        .filter(|(_, wanted)| wanted.iter().all(is_known))
    else {
        eprintln!("usage: benchmarks TEXT_FILE [{}]...", names.join(" | "));
        return Ok(ExitCode::from(2));
    };
    let text = fs::read(path).with_context(|| format!("cannot read {path:?}"))?;
    ensure!(
        text.iter().any(u8::is_ascii_alphabetic),
        "{path:?} has no words"
    );

    let mut status = ExitCode::SUCCESS;
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            let table = section(&text).with_context(|| format!("section {name:?} failed"))?;
            println!("<!-- {name} -->\n{table}");
            if !table.all_met() {
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
