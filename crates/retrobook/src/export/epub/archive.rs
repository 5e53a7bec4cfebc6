//! The ZIP container. Its files are compressed a few at a time, so any thread can do that.

use std::{
    collections::BTreeMap,
    io::{self, Cursor, Write},
    iter, mem,
    sync::{
        Mutex,
        mpsc::{self, Receiver, Sender, SyncSender, TrySendError},
    },
    thread,
};

use zip::{
    CompressionMethod, DateTime, System, ZipArchive, ZipWriter, result::ZipResult,
    write::SimpleFileOptions,
};

use crate::Result;

/// On prose, level 6 is slower for a file only 1 to 4% smaller, and level 2 makes it up to 6% larger.
const LEVEL: i64 = 3;
/// One thread writes pages about as fast as this many compress them.
const MOST_HELPERS: usize = 15;
/// Jobs that wait for each helper, so that it has work while the writer does a long one.
const BACKLOG: usize = 3;
/// In bytes. Short files share a job, since a new compressor costs as much as some kB of text do.
const JOB_SIZE: usize = 128 * 1024;

/// Files to compress, each with its path, and their place in the archive.
struct Job {
    index: usize,
    files: Vec<(String, String)>,
}

/// Some files in a row, as an archive of their own.
type Part = ZipResult<ZipArchive<Cursor<Vec<u8>>>>;
type Done = (usize, Part);

impl Job {
    fn run(self) -> Done {
        let options = options(CompressionMethod::Deflated).compression_level(Some(LEVEL));
        let files = self
            .files
            .iter()
            .map(|(path, text)| (&**path, text.as_bytes()));
        (self.index, part(files, options))
    }
}

fn part<'a>(
    files: impl Iterator<Item = (&'a str, &'a [u8])> + Clone,
    options: SimpleFileOptions,
) -> Part {
    let len = files.clone().map(|(_, data)| data.len()).sum();
    let mut zip = ZipWriter::new(Cursor::new(Vec::with_capacity(len)));
    for (path, data) in files {
        zip.start_file(path, options)?;
        zip.write_all(data)?;
    }
    zip.finish_into_readable()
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
    /// The files of the next job, and their size.
    waiting: (Vec<(String, String)>, usize),
    files: &'a mut Files,
    count: usize,
}

impl Archive<'_> {
    pub(super) fn store(&mut self, path: &str, data: &[u8]) -> Result<()> {
        self.hand_on()?;
        let part = part(iter::once((path, data)), options(CompressionMethod::Stored));
        self.count += 1;
        self.files.add([(self.count - 1, part)])
    }

    pub(super) fn deflate(&mut self, path: &str, text: String) -> Result<()> {
        let (files, size) = &mut self.waiting;
        *size += text.len();
        files.push((path.to_owned(), text));
        match *size {
            ..JOB_SIZE => Ok(()),
            _ => self.hand_on(),
        }
    }

    /// Leaves the files that wait to another thread, or compresses them if all are busy.
    fn hand_on(&mut self) -> Result<()> {
        let (index, (files, _)) = (self.count, mem::take(&mut self.waiting));
        if files.is_empty() {
            return Ok(());
        }
        self.count += 1;
        let refused = self.queue.try_send(Job { index, files }).err();
        self.files.add(refused.map(|refusal| match refusal {
            TrySendError::Full(job) | TrySendError::Disconnected(job) => job.run(),
        }))
    }
}

/// Puts the files in their order, whichever is done first.
struct Files {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    from_helpers: Receiver<Done>,
    early: BTreeMap<usize, Part>,
    next: usize,
}

impl Files {
    fn add(&mut self, done: impl IntoIterator<Item = Done>) -> Result<()> {
        self.early.extend(done);
        self.early.extend(self.from_helpers.try_iter());
        while let Some(part) = self.early.remove(&self.next) {
            part.and_then(|part| self.zip.merge_archive(part))
                .map_err(io::Error::from)?;
            self.next += 1;
        }
        Ok(())
    }
}

/// The archive of the files that `fill` adds, in that order.
///
/// If a thread is started, it calls `prepare` while it has nothing to compress yet.
pub(super) fn build(
    threads: usize,
    prepare: impl FnOnce() + Send,
    fill: impl FnOnce(&mut Archive<'_>) -> Result<()>,
) -> Result<Vec<u8>> {
    let helpers = MOST_HELPERS.min(threads - 1);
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
        let (mut prepare, work) = (Some(prepare), || work(&jobs, &results));
        for _ in 0..helpers {
            let prepare = prepare.take();
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                prepare.into_iter().for_each(|prepare| prepare());
                work();
            });
        }
        let mut archive = Archive {
            queue,
            waiting: Default::default(),
            files: &mut files,
            count: 0,
        };
        let filled = fill(&mut archive).and_then(|()| archive.hand_on());
        // Closing the queue lets the workers end.
        drop(archive);
        work();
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
