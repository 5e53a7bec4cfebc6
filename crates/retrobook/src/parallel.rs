//! Independent jobs on several threads.

use std::{
    panic,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

/// Runs `aside` on another thread meanwhile, if `threads` allows one.
pub(crate) fn both<A: Send, B>(
    threads: usize,
    aside: impl Fn() -> A + Sync,
    main: impl FnOnce() -> B,
) -> (A, B) {
    if threads < 2 {
        return (aside(), main());
    }
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &aside);
        let main = main();
        match helper.map(|helper| helper.join()) {
            Ok(Ok(aside)) => (aside, main),
            Ok(Err(cause)) => panic::resume_unwind(cause),
            Err(_refused) => (aside(), main),
        }
    })
}

/// The results in the order of the jobs. `threads` counts the caller's, so one starts none.
pub(crate) fn map<J: Sync, R: Send + Sync>(
    jobs: &[J],
    threads: usize,
    run: impl Fn(&J) -> R + Sync,
) -> Vec<R> {
    let results = Vec::from_iter(jobs.iter().map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { break };
            results[index].get_or_init(|| run(job));
        }
    };
    match threads.min(jobs.len()) {
        0 | 1 => work(),
        threads => thread::scope(|scope| {
            for _ in 1..threads {
                // If the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        }),
    }
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}
