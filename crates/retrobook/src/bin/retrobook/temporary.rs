//! Files under a temporary name, which not even an interrupt leaves behind.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    process,
    sync::{
        Arc, Mutex, MutexGuard, Once, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
    time::Duration,
};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::NamedTempFile;

/// Files are only made while this is locked, and an interrupt never unlocks it.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `fill` on a new file in `folder`, which is removed unless `fill` renames it.
pub(crate) fn with_file<T>(folder: &Path, fill: impl FnOnce(NamedTempFile) -> T) -> io::Result<T> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch_for_interrupt);
    let mut paths = unfinished();
    // The crate's own way to open it would ignore the umask, and name the file in its errors.
    let file = tempfile::Builder::new()
        .prefix(".retrobook-")
        .make_in(folder, |path| File::create_new(path))?;
    let path = file.path().to_owned();
    paths.push(path.clone());
    drop(paths);
    let value = fill(file);
    unfinished().retain(|other| *other != path);
    Ok(value)
}

/// A hangup is left alone, since a run under `nohup` must survive it.
fn watch_for_interrupt() {
    let caught = Arc::new(AtomicUsize::new(0));
    let watched = Arc::clone(&caught);
    let watcher = thread::Builder::new().spawn(move || {
        while watched.load(Ordering::Relaxed) == 0 {
            thread::sleep(Duration::from_millis(10));
        }
        let paths = unfinished();
        paths.iter().for_each(|path| drop(fs::remove_file(path)));
        // Dying of the signal tells a shell to stop its script too.
        let signal = watched.load(Ordering::Relaxed) as i32;
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    });
    for signal in [SIGINT, SIGTERM].into_iter().filter(|_| watcher.is_ok()) {
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
    }
}
