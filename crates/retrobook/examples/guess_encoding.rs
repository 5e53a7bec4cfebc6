//! Prints the code page guessed for each file of raw text, whether the call is close, and how many
//! microseconds it took. `crates/benchmarks/code_pages.py` measures the guess through this.

use std::{env, fs, io, time::Instant};

#[expect(dead_code, reason = "only the guess is measured")]
#[path = "../src/encoding/mod.rs"]
mod encoding;

fn main() -> io::Result<()> {
    for path in env::args_os().skip(1) {
        let text = fs::read(path)?;
        let start = Instant::now();
        let guess = encoding::guess(&text);
        let micros = start.elapsed().as_micros();
        let call = if guess.is_close { "close" } else { "clear" };
        println!("{} {call} {micros}", guess.encoding.name());
    }
    Ok(())
}
