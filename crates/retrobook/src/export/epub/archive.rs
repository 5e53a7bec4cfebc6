//! The ZIP container. Its files are compressed each by itself, so any thread can do that.

use std::{
    collections::BTreeMap,
    io::{self, Cursor},
    num::NonZeroUsize,
    sync::{
        Mutex,
        mpsc::{self, Receiver, Sender, SyncSender, TrySendError},
    },
    thread,
};

use zip::{
    CompressionMethod, DateTime, System, ZipWriter,
    result::ZipResult,
    write::{PreparedZipFile, SimpleFileOptions},
};

use crate::Result;

/// On prose, level 6 is slower for a file only 1 to 4% smaller, and level 2 makes it up to 6% larger.
const LEVEL: i64 = 3;
/// One thread writes pages about as fast as this many compress them.
const MOST_HELPERS: usize = 15;
/// Files that wait for each helper, so that it has work while the writer compresses a long one.
const BACKLOG: usize = 8;

/// A file to compress, and its place in the archive.
struct Job {
    index: usize,
    path: String,
    text: String,
}

type Done = (usize, ZipResult<PreparedZipFile>);

impl Job {
    fn run(self) -> Done {
        let options = options(CompressionMethod::Deflated).compression_level(Some(LEVEL));
        let file = PreparedZipFile::from_data(self.path, options, self.text.as_bytes());
        (self.index, file)
    }
}

fn options(method: CompressionMethod) -> SimpleFileOptions {
    SimpleFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::DEFAULT)
        .system(System::Unix)
}

pub(super) struct Archive<'a> {
    /// It holds few, so that a huge book never waits in memory uncompressed.
    queue: SyncSender<Job>,
    files: &'a mut Files,
    count: usize,
}

impl Archive<'_> {
    pub(super) fn store(&mut self, path: &str, data: &[u8]) -> Result<()> {
        let file = PreparedZipFile::from_data(path, options(CompressionMethod::Stored), data);
        self.count += 1;
        self.files.add([(self.count - 1, file)])
    }

    /// Leaves the work to another thread, or does it if all are busy.
    pub(super) fn deflate(&mut self, path: &str, text: String) -> Result<()> {
        let (index, path) = (self.count, path.to_owned());
        self.count += 1;
        let refused = self.queue.try_send(Job { index, path, text }).err();
        self.files.add(refused.map(|refusal| match refusal {
            TrySendError::Full(job) | TrySendError::Disconnected(job) => job.run(),
        }))
    }
}

/// Puts the files in their order, whichever is done first.
struct Files {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    from_helpers: Receiver<Done>,
    early: BTreeMap<usize, ZipResult<PreparedZipFile>>,
    next: usize,
}

impl Files {
    fn add(&mut self, done: impl IntoIterator<Item = Done>) -> Result<()> {
        self.early.extend(done);
        self.early.extend(self.from_helpers.try_iter());
        while let Some(file) = self.early.remove(&self.next) {
            file.and_then(|file| self.zip.add_prepared_file(file))
                .map_err(io::Error::from)?;
            self.next += 1;
        }
        Ok(())
    }
}

/// The archive of the files that `fill` adds, in that order.
pub(super) fn build(
    threads: Option<NonZeroUsize>,
    fill: impl FnOnce(&mut Archive<'_>) -> Result<()>,
) -> Result<Vec<u8>> {
    let helpers = threads.map_or(0, |threads| MOST_HELPERS.min(threads.get() - 1));
    let (queue, jobs) = mpsc::sync_channel(BACKLOG * helpers);
    let (results, from_helpers) = mpsc::channel();
    let jobs = Mutex::new(jobs);
    let mut files = Files {
        zip: ZipWriter::new(Cursor::new(Vec::new())),
        from_helpers,
        early: BTreeMap::new(),
        next: 0,
    };
    thread::scope(|scope| {
        for _ in 0..helpers {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, || work(&jobs, &results));
        }
        let filled = fill(&mut Archive {
            queue,
            files: &mut files,
            count: 0,
        });
        work(&jobs, &results);
        filled
    })?;
    files.add([])?;
    Ok(files.zip.finish().map_err(io::Error::from)?.into_inner())
}

fn work(jobs: &Mutex<Receiver<Job>>, results: &Sender<Done>) {
    let next = || jobs.lock().ok()?.recv().ok();
    while let Some(job) = next() {
        let _ = results.send(job.run());
    }
}
