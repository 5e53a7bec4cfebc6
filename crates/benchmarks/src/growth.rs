//! What each format costs on a book, and on one ten times its size.

use anyhow::{Context, Result, ensure};

use crate::{
    formats::{self, Book, Build, Format},
    manuscript::{Manuscript, TITLE},
    measure::{MAX_GROWTH, peak_heap, race},
    table::{self, Table, size, times},
};

/// A book in every state that some step starts from.
struct Subject<'a> {
    format: &'a Format,
    build: Build,
    file: &'a [u8],
    book: Box<dyn Book + 'a>,
}

type Step = fn(&Subject<'_>) -> Result<()>;

const COLUMNS: &[&str] = &[
    "book",
    "file",
    "parse",
    "text",
    "serialize",
    "build",
    "convert",
];
const STEPS: [Step; 5] = [
    |subject| (subject.format.parse)(subject.file).map(discard),
    |subject| subject.book.text().map(discard),
    |subject| subject.book.serialize().map(discard),
    |subject| (subject.build)().map(discard),
    |subject| to_epub(subject.file).map(discard),
];

fn discard<T>(result: T) {
    std::hint::black_box(result);
}

fn to_epub(file: &[u8]) -> Result<Vec<u8>> {
    let mut epub = Vec::new();
    let document = retrobook::Book::parse(file)?.to_document()?;
    document.export(retrobook::Output::Epub, &mut epub)?;
    Ok(epub)
}

impl<'a> Subject<'a> {
    /// Checks the output of every step.
    fn new(format: &'a Format, manuscript: &Manuscript, file: &'a [u8]) -> Result<Self> {
        let book = (format.parse)(file)?;
        manuscript.check_text(&book.text()?)?;
        manuscript.check_epub(&to_epub(file)?)?;
        ensure!(book.serialize()? == file, "the file does not round-trip");
        let build = (format.prepare)(manuscript)?;
        Ok(Self {
            format,
            build,
            file,
            book,
        })
    }
}

pub fn time(text: &[u8]) -> Result<Table> {
    let cost = |step: Step, [small, large]: [&Subject<'_>; 2]| race(|| step(small), || step(large));
    growth(text, cost, table::time)
}

pub fn memory(text: &[u8]) -> Result<Table> {
    let cost = |step: Step, subjects: [&Subject<'_>; 2]| {
        subjects.map(|subject| peak_heap(|| step(subject)).1 as f64)
    };
    growth(text, cost, |bytes| size(bytes as usize))
}

/// Tabulates the cost of each step on the larger book, and its ratio to that on the smaller.
fn growth(
    text: &[u8],
    cost: impl Fn(Step, [&Subject<'_>; 2]) -> [f64; 2],
    show: fn(f64) -> String,
) -> Result<Table> {
    let shapes = Manuscript::shapes(text);
    let mut table = Table::new(COLUMNS);
    for format in formats::ALL {
        for (shape, [small, large]) in &shapes {
            let name = format!("{}, {shape}", format.name);
            let small_file = format.file(small).context(name.clone())?;
            let large_file = format.file(large).context(name.clone())?;
            let small = Subject::new(format, small, &small_file).context(name.clone())?;
            let large = Subject::new(format, large, &large_file).context(name.clone())?;

            let costs = STEPS.map(|step| cost(step, [&small, &large]));
            let met = costs
                .iter()
                .all(|[small, large]| large / small <= MAX_GROWTH);
            let [a, b, c, d, e] =
                costs.map(|[small, large]| format!("{} ({})", show(large), times(large / small)));
            table.row(&[&name, &size(large_file.len()), &a, &b, &c, &d, &e], met);
        }
    }
    Ok(table)
}

/// Shows by the heap that `parse` and `title` neither copy nor decompress the payload.
pub fn opening(text: &[u8]) -> Result<Table> {
    const FILE_LEN: usize = 2_000_000;
    /// Directories take room too, but not this much of a file.
    const MAX_SHARE: f64 = 0.05;

    let mut table = Table::new(&["format", "file", "time", "peak heap", "of the file"]);
    // An annotation file is not a book: it has no payload to put off.
    for format in formats::ALL
        .iter()
        .filter(|format| format.name != formats::MBP.name)
    {
        let trial = format.file(&Manuscript::prose(text, FILE_LEN))?;
        let text_len = FILE_LEN as f64 * FILE_LEN as f64 / trial.len() as f64;
        let file = format.file(&Manuscript::prose(text, text_len as usize))?;

        let open = || (format.parse)(&file).map(|book| book.title());
        let (title, heap) = peak_heap(open);
        ensure!(
            title?.as_deref() == Some(TITLE),
            "{}: wrong title",
            format.name
        );
        let [seconds, _] = race(open, open);
        let share = heap as f64 / file.len() as f64;
        let cells = [
            format.name,
            &size(file.len()),
            &table::time(seconds),
            &size(heap),
            &format!("{:.1}%", share * 100.0),
        ];
        table.row(&cells, share <= MAX_SHARE);
    }
    Ok(table)
}
