//! Independent jobs on several threads.

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

/// The results in the order of the jobs, and that of `meanwhile`, which the caller's thread runs
/// before it takes its share of them. `threads` counts that thread, so one starts none.
pub(crate) fn map<J: Sync, R: Send + Sync, M>(
    jobs: &[J],
    threads: usize,
    run: impl Fn(&J) -> R + Sync,
    meanwhile: impl FnOnce() -> M,
) -> (Vec<R>, M) {
    let results = Vec::from_iter(jobs.iter().map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { break };
            results[index].get_or_init(|| run(job));
        }
    };
    let own = thread::scope(|scope| {
        for _ in 0..jobs.len().min(threads.saturating_sub(1)) {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        let own = meanwhile();
        work();
        own
    });
    let results = results.into_iter().filter_map(OnceLock::into_inner);
    (results.collect(), own)
}
