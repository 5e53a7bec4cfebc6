//! Compresses a file with several pairs of widths and prints the sizes.

use std::{env, error::Error, fs};

use lzss::Params;

fn main() -> Result<(), Box<dyn Error>> {
    let data = match env::args_os().nth(1) {
        Some(path) => fs::read(path)?,
        None => include_bytes!("../README.md").to_vec(),
    };
    println!("original: {} bytes", data.len());
    for (offset_bits, length_bits) in [(8, 4), (10, 3), (12, 4), (14, 3), (16, 4)] {
        let params = Params::new(offset_bits, length_bits)?;
        let stream = lzss::compress(&data, params);
        assert_eq!(lzss::decompress(&stream, params)?, data);
        println!("{offset_bits:>6}/{length_bits}: {} bytes", stream.len());
    }
    Ok(())
}
