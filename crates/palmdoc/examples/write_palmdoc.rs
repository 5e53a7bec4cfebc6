//! Writes two small documents: plain text with bookmarks, and Mobipocket HTML with an image.
//!
//! `cargo run -p palmdoc --example write_palmdoc -- FOLDER`

use std::{env, error::Error, fs, path::PathBuf};

use palmdoc::{Builder, Document, Level};

const CREATED: u32 = 946_684_800;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: write_palmdoc FOLDER")?);
    for (name, builder) in [("sample.pdb", plain()), ("sample-html.prc", html())] {
        let document = builder.level(Level::Best).created(CREATED).build()?;
        fs::write(folder.join(name), document.serialize()?)?;
    }
    Ok(())
}

fn plain() -> Builder {
    let mut text = String::from(
        "The Ferry Book\n\n* The landing\n\nThe ferry is a flat boat on a chain. Ring the bell by \
         the café, and it comes — in its own time.\n\n* The crossings\n\n",
    );
    let crossings = text.len();
    let cargoes = [
        "two sheep",
        "the post",
        "a piano",
        "nobody",
        "a naïve goose",
    ];
    for (day, cargo) in (1..=75).zip(cargoes.iter().cycle()) {
        text += &format!("Day {day}: over at dawn with {cargo}, and back before the bell.\n");
    }
    text += "\n* The last boat\n\n";
    let last_boat = text.len();
    text +=
        "At dusk the chain is let down into the river, and the far bank is abroad again.\n\n<*>";
    Document::builder()
        .title("The Ferry Book")
        .text(text)
        .bookmark("Crossings", crossings)
        .bookmark("Last boat", last_boat)
}

fn html() -> Builder {
    // A link gives the byte offset of its target in ten digits, so filling it in moves nothing.
    let page = |target: usize| {
        format!(
            "<HTML><HEAD><metadata><dc-metadata><dc:Title>The Ferry Flag</dc:Title>\
             <dc:Creator>The retrobook developers</dc:Creator>\
             <output encoding=\"Windows-1252\"></output></dc-metadata></metadata></HEAD>\r\n\
             <BODY><h1>The Ferry Flag</h1>\r\n\
             <p>When the river is <i>too high</i>, the caf&eacute; flies \
             <a filepos=\"{target:010}\">the flag</a> &amp; the boat <b>stays in</b>.</p>\
             <mbp:pagebreak/>\r\n<h2>The flag</h2><p><img src=\"BMP\" recindex=\"00001\"></p>\r\n\
             <p>Blue over white: water above the landing.</p></BODY></HTML>"
        )
    };
    let target = page(0).find("<h2>").unwrap_or_default();
    Document::builder()
        .title("The Ferry Flag")
        .text(page(target))
        .image(flag())
}

/// A bitmap of 32 by 16 pixels in two colours.
fn flag() -> Vec<u8> {
    let (width, height, headers_size) = (32, 16, 62);
    let file_header = [headers_size + 4 * height, 0, headers_size];
    let one_plane_of_one_bit = 0x0001_0001;
    let info_header = [40, width, height, one_plane_of_one_bit, 0, 0, 0, 0, 0, 0];
    let palette = [0x00FF_FFFF, 0x0020_50A0];
    let rows = (0..height).map(|row| if row < height / 2 { 0 } else { u32::MAX });
    let words = file_header
        .into_iter()
        .chain(info_header)
        .chain(palette)
        .chain(rows);
    b"BM"
        .iter()
        .copied()
        .chain(words.flat_map(u32::to_le_bytes))
        .collect()
}
