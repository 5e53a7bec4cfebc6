//! The `retrobook` program as a whole process.

use std::{
    env,
    ffi::OsStr,
    fs,
    io::Read,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use crate::{
    formats::{AMB, EREADER, IMP, PALMDOC, ROCKET},
    manuscript::{Manuscript, check_words},
    measure::SCALE,
    process::{Cost, ROUNDS, build_program},
    table::{Table, count, size, time, times},
};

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
            for round in 0..ROUNDS {
                ours.run(&[&program, &"convert", &book, &"-o", &epub])?;
                take_output().context(name.clone())?;
                // A run this long evens out the noise by itself.
                if round > 0 && calibre.seconds > 10.0 {
                    continue;
                }
                calibre.run(&[&"ebook-convert", &book, &epub])?;
                take_output().with_context(|| format!("calibre on {name}"))?;
            }
            let [speed, frugality] = ours.against(calibre);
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

/// Real EPUBs to the old formats.
pub fn to_devices(_: &[u8]) -> Result<Table> {
    let corpus = env::var_os("RETROBOOK_CORPUS").context("RETROBOOK_CORPUS names no corpus")?;
    let (program, scratch) = (build_program()?, tempfile::tempdir()?);
    let mut table = Table::new(&["book", "ours", "calibre", "speed", "memory", "target"]);
    for (name, format, least_speed, least_frugality) in [
        ("candide.epub", ROCKET, 50.0, Some(5.0)),
        ("candide.epub", EREADER, 50.0, Some(5.0)),
        ("alice.epub", ROCKET, 10.0, None),
    ] {
        let epub = Path::new(&corpus).join("epub").join(name);
        let book = scratch.path().join("book").with_extension(format.extension);
        let mut calibre_command: Vec<&dyn AsRef<OsStr>> = vec![&"ebook-convert", &epub, &book];
        if format.name == EREADER.name {
            calibre_command.push(&"--format=ereader");
        }
        let [mut ours, mut calibre] = [Cost::UNKNOWN; 2];
        for _ in 0..ROUNDS {
            calibre.run(&calibre_command)?;
            fs::remove_file(&book)?;
            ours.run(&[&program, &"convert", &epub, &"-o", &book])?;
            let source = Command::new(&program)
                .arg("text")
                .arg(&epub)
                .output()?
                .stdout;
            check_words(
                &String::from_utf8(source)?,
                &retrobook::open(&book)?.text()?,
                0.998,
            )?;
            fs::remove_file(&book)?;
        }
        let [speed, frugality] = ours.against(calibre);
        let memory_target = least_frugality.map_or(String::new(), |least| format!(", 1/{least}"));
        let cells = [
            format!("`{name}` to {}", format.name),
            ours.show(),
            calibre.show(),
            times(speed),
            format!("1/{frugality:.1}"),
            format!("{least_speed}×{memory_target}"),
        ];
        let met = speed >= least_speed && least_frugality.is_none_or(|least| frugality >= least);
        table.row(&cells.each_ref().map(String::as_str), met);
    }
    Ok(table)
}

/// A whole conversion, against nothing but compressing the pages that it wrote.
pub fn against_deflate(text: &[u8]) -> Result<Table> {
    const ROUNDS: usize = 31;
    const MOST: f64 = 1.25;
    let (program, scratch) = (build_program()?, tempfile::tempdir()?);
    let [book, epub, packed] =
        ["book.pdb", "book.epub", "pages.gz"].map(|name| scratch.path().join(name));
    let document = palmdoc::Document::builder()
        .title("Benchmark")
        .raw_text(text);
    fs::write(&book, document.build()?.serialize()?)?;
    let seconds = |command: &mut Command| -> Result<f64> {
        let start = Instant::now();
        ensure!(command.status()?.success(), "{command:?} failed");
        Ok(start.elapsed().as_secs_f64())
    };

    let mut table = Table::new(&[
        "cores",
        "ours",
        "`libdeflate-gzip -6`",
        "our time",
        "our file",
        "its file",
        "target",
    ]);
    for (jobs, target) in [(2, Some(MOST)), (1, None)] {
        let mut convert = Command::new(&program);
        convert
            .arg("convert")
            .arg(&book)
            .arg("-o")
            .arg(&epub)
            .arg(format!("--jobs={jobs}"))
            .stderr(Stdio::null());
        seconds(&mut convert)?;
        let (pages, words) = unzip_pages(&epub)?;
        check_words(&String::from_utf8_lossy(text), &words, 0.998)?;
        let mut rounds = Vec::new();
        for _ in 0..ROUNDS {
            fs::remove_file(&epub)?;
            let mut deflate = Command::new("libdeflate-gzip");
            deflate
                .args(["-6", "-c"])
                .args(&pages)
                .stdout(fs::File::create(&packed)?);
            rounds.push([seconds(&mut convert)?, seconds(&mut deflate)?]);
        }
        rounds.sort_by(|[a, b], [c, d]| (a / b).total_cmp(&(c / d)));
        let [ours, theirs] = rounds[ROUNDS / 2];
        let len = |path: &Path| fs::read(path).map(|file| size(file.len()));
        let cells = [
            count(jobs),
            time(ours),
            time(theirs),
            times(ours / theirs),
            len(&epub)?,
            len(&packed)?,
            target.map_or(String::new(), times),
        ];
        table.row(
            &cells.each_ref().map(String::as_str),
            target.is_none_or(|most| ours / theirs <= most),
        );
        fs::remove_file(&epub)?;
    }
    Ok(table)
}

/// Writes the pages of an EPUB beside it, and gives their paths and their text.
fn unzip_pages(epub: &Path) -> Result<(Vec<PathBuf>, String)> {
    let mut archive = zip::ZipArchive::new(fs::File::open(epub)?)?;
    let (mut paths, mut text) = (Vec::new(), String::new());
    for index in 0..archive.len() {
        let (mut entry, mut page) = (archive.by_index(index)?, String::new());
        if entry.name_raw().ends_with(b"html") {
            entry.read_to_string(&mut page)?;
            paths.push(epub.with_file_name(format!("{index}.xhtml")));
            fs::write(&paths[paths.len() - 1], &page)?;
            text.extend(page.split(['<', '>']).step_by(2));
        }
    }
    Ok((paths, text))
}

pub fn catalogue(text: &[u8]) -> Result<Table> {
    const BOOKS: usize = 10_000;
    const MOST: f64 = 2.0;
    let (program, manuscript) = (build_program()?, Manuscript::prose(text, 20_000));
    let mut costs = [Cost::UNKNOWN; 2];
    for (books, cost) in [BOOKS / SCALE, BOOKS].into_iter().zip(&mut costs) {
        let shelf = shelf(&manuscript, books)?;
        let rows = Command::new(&program)
            .args(["info", "--csv"])
            .arg(shelf.path())
            .output()?
            .stdout;
        ensure!(
            str::from_utf8(&rows)?.lines().count() == 1 + books,
            "a book is missing from the catalogue"
        );
        for _ in 0..ROUNDS {
            cost.run(&[&program, &"info", &"--csv", &shelf.path()])?;
        }
    }
    let [few, many] = costs;
    let growth = many.memory as f64 / few.memory as f64;
    let mut table = Table::new(&["1,000 books", "10,000 books", "memory", "target"]);
    table.row(
        &[&few.show(), &many.show(), &times(growth), &times(MOST)],
        growth <= MOST,
    );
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
    let input = shelf(manuscript, books)?;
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

/// A folder with equal numbers of the five formats.
fn shelf(manuscript: &Manuscript, books: usize) -> Result<tempfile::TempDir> {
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
    Ok(input)
}
