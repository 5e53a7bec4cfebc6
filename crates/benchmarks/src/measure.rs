//! Clocks and the heap meter.

use std::{
    alloc::System,
    hint::black_box,
    time::{Duration, Instant},
};

use cpu_time::ThreadTime;
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};

#[global_allocator]
static HEAP: PeakMemAlloc<System> = PeakMemAlloc::system();

/// Rounds go on for this long, so that each side meets a quiet moment.
const RACE: Duration = Duration::from_secs(1);
const MIN_ROUNDS: usize = 3;

/// How many times larger the second input of a growth figure is.
pub const SCALE: usize = 10;

/// The most that a cost may grow over [`SCALE`] and count as linear. It allows for data that
/// leaves the cache and for buffers that double; quadratic growth would show as 100.
pub const MAX_GROWTH: f64 = 20.0;

/// The best processor time of each of two jobs, in seconds. They take turns, so that a change in
/// the machine's load or clock speed touches both.
pub fn race<A, B>(mut first: impl FnMut() -> A, mut second: impl FnMut() -> B) -> [f64; 2] {
    let start = Instant::now();
    let mut best = [f64::INFINITY; 2];
    let mut rounds = 0;
    while rounds < MIN_ROUNDS || start.elapsed() < RACE {
        best[0] = best[0].min(processor_time(&mut first));
        best[1] = best[1].min(processor_time(&mut second));
        rounds += 1;
    }
    best
}

pub fn processor_time<T>(job: impl FnOnce() -> T) -> f64 {
    let start = ThreadTime::now();
    black_box(job());
    start.elapsed().as_secs_f64()
}

/// What a job returns, and the most heap that it held at once, in bytes.
pub fn peak_heap<T>(job: impl FnOnce() -> T) -> (T, usize) {
    HEAP.reset_peak_memory();
    let result = black_box(job());
    (result, HEAP.get_peak_memory())
}
