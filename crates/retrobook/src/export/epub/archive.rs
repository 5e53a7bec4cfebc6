//! The ZIP file of an EPUB. Other threads compress its files while the next ones are written.

use std::{
    io::{self, Cursor, Write},
    panic,
    sync::{
        Mutex,
        mpsc::{self, Receiver, SyncSender, TrySendError},
    },
    thread,
};

use zip::{
    CompressionMethod, DateTime, System, ZipArchive, ZipWriter,
    result::{ZipError, ZipResult},
    write::SimpleFileOptions,
};

use crate::Result;

/// On prose, level 6 is slower for a file only 1 to 4% smaller, and level 2 makes it up to 6% larger.
const LEVEL: i64 = 3;
/// One thread writes pages about as fast as this many compress them.
const MOST_HELPERS: usize = 15;
/// Files that wait for each helper, so that it has work while the writer does a long one.
const BACKLOG: usize = 8;

/// A file to compress.
struct Job {
    path: String,
    text: String,
}

/// The files that one thread compresses. They share a compressor, since a new one costs as much as
/// some kB of text do.
struct Share(ZipWriter<Cursor<Vec<u8>>>);
type Done = ZipArchive<Cursor<Vec<u8>>>;

impl Share {
    fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    fn add(&mut self, job: Job) -> ZipResult<()> {
        let options = options(CompressionMethod::Deflated).compression_level(Some(LEVEL));
        self.0.start_file(job.path, options)?;
        Ok(self.0.write_all(job.text.as_bytes())?)
    }

    /// Takes jobs until the queue is closed and empty.
    fn finish(mut self, jobs: &Mutex<Receiver<Job>>) -> ZipResult<Done> {
        let next = || jobs.lock().ok()?.recv().ok();
        while let Some(job) = next() {
            self.add(job)?;
        }
        self.0.finish_into_readable()
    }
}

fn options(method: CompressionMethod) -> SimpleFileOptions {
    SimpleFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::DEFAULT)
        .system(System::Unix)
}

enum Entry<'a> {
    Stored(&'a [u8]),
    /// It is in one of the shares.
    Deflated,
}

pub(super) struct Archive<'a> {
    entries: Vec<(String, Entry<'a>)>,
    /// It holds few, so that a huge book never waits in memory uncompressed.
    queue: SyncSender<Job>,
    own: Share,
}

impl<'a> Archive<'a> {
    pub(super) fn store(&mut self, path: &str, data: &'a [u8]) {
        self.entries.push((path.to_owned(), Entry::Stored(data)));
    }

    /// Leaves the file to another thread, or compresses it if all are busy.
    pub(super) fn deflate(&mut self, path: &str, text: String) -> Result<()> {
        let path = path.to_owned();
        self.entries.push((path.clone(), Entry::Deflated));
        match self.queue.try_send(Job { path, text }) {
            Ok(()) => Ok(()),
            Err(TrySendError::Full(job) | TrySendError::Disconnected(job)) => {
                Ok(self.own.add(job).map_err(io::Error::from)?)
            }
        }
    }
}

/// The archive of the files that `fill` adds, in that order.
///
/// If a thread is started, it calls `prepare` while it has nothing to compress yet.
pub(super) fn build<'a>(
    threads: usize,
    prepare: impl FnOnce() + Send,
    fill: impl FnOnce(&mut Archive<'a>) -> Result<()>,
) -> Result<Vec<u8>> {
    let helpers = MOST_HELPERS.min(threads - 1);
    let (queue, jobs) = mpsc::sync_channel(BACKLOG * helpers);
    let jobs = &Mutex::new(jobs);
    thread::scope(|scope| {
        let mut prepare = Some(prepare);
        let start = |_| {
            let prepare = prepare.take();
            let help = move || {
                prepare.into_iter().for_each(|prepare| prepare());
                Share::new().finish(jobs)
            };
            // If the system refuses a thread, the others do its share.
            thread::Builder::new().spawn_scoped(scope, help).ok()
        };
        let helpers: Vec<_> = (0..helpers).filter_map(start).collect();
        let mut archive = Archive {
            entries: Vec::new(),
            queue,
            own: Share::new(),
        };
        fill(&mut archive)?;
        // Closing the queue lets the helpers end.
        drop(archive.queue);
        let mut shares = vec![archive.own.finish(jobs)];
        for helper in helpers {
            shares.push(helper.join().unwrap_or_else(|p| panic::resume_unwind(p)));
        }
        let file = ZipResult::from_iter(shares).and_then(|done| merge(archive.entries, done));
        Ok(file.map_err(io::Error::from)?)
    })
}

/// Puts the files in their order, whichever thread took them.
fn merge(entries: Vec<(String, Entry<'_>)>, mut shares: Vec<Done>) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, entry) in entries {
        match entry {
            Entry::Stored(data) => {
                zip.start_file(path, options(CompressionMethod::Stored))?;
                zip.write_all(data)?;
            }
            Entry::Deflated => {
                let mut shares = shares.iter_mut();
                let place = shares.find_map(|share| Some((share.index_for_name(&path)?, share)));
                let (index, share) = place.ok_or(ZipError::FileNotFound)?;
                zip.raw_copy_file(share.by_index_raw(index)?)?;
            }
        }
    }
    Ok(zip.finish()?.into_inner())
}
