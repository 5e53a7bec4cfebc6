//! Builds a small book twice: plain with a word index, and compressed.
//!
//! `cargo run -p amb --example sample_amb -- testdata/amb`

use std::{fs, path::PathBuf};

const INDEX: &str = "\
%hThe Lighthouse Keeper's Handbook

Everything worth knowing for a first winter on the rock.

  %llamp.ama:Tending the lamp
  %lweather.ama:Reading the weather
  %lsupper.ama:Supper

%bWritten by the retrobook developers. No ship should rely on it.
";

const LAMP: &str = "\
%hTending the lamp

Light the lamp at sunset and trim the wick every four hours. Soot on the
lens can swallow 30%% of the beam, so polish the glass each morning.

%!Never carry oil up the stairs with a candle in the other hand.

When the stars go out one by one, turn to %lfog.ama:the fog signal%t.

%lindex.ama:Contents
";

const FOG: &str = "\
%hThe fog signal

Ring the bell twice, count slowly to twenty, and ring it twice again.
The gulls will complain. %bThey complain in clear weather too.

%llamp.ama:Back to the lamp
";

const WEATHER: &str = "\
%hReading the weather

  ┌────────────────┬──────────────────────┐
  │ Glass rising   │ Hang out the washing │
  │ Glass falling  │ Take it in again     │
  │ Below 0 °C     │ Salt the steps       │
  └────────────────┴──────────────────────┘

After a storm, see to %llamp.ama:the lamp%t first and to %lsupper.ama:supper%t second.
";

const SUPPER: &str = "\
Supper

The nearest café is eleven miles away by rowing boat, so learn to make soup. Soften an onion in \
butter, add ½ a pound of split peas and a quart of rain, and let it simmer until the lamp is lit.
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(
        std::env::args_os()
            .nth(1)
            .ok_or("usage: sample_amb FOLDER")?,
    );
    let book = amb::Archive::builder()
        .title("The Lighthouse Keeper's Handbook")
        .article("index.ama", INDEX)
        .article("lamp.ama", LAMP)
        .article("fog.ama", FOG)
        .article("weather.ama", WEATHER)
        .plain_text("supper.ama", SUPPER);
    for (name, builder) in [
        ("sample.amb", book.clone().word_index(true)),
        ("compressed.amb", book.compress(true)),
    ] {
        fs::write(folder.join(name), builder.build()?.serialize()?)?;
    }
    Ok(())
}
