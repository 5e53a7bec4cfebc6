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

/// Rounds go on for at least this long.
const RACE: Duration = Duration::from_secs(1);
const MIN_ROUNDS: usize = 15;

/// How many times larger the second input of a growth figure is.
pub const SCALE: usize = 10;

/// The most that a cost may grow over [`SCALE`] and count as linear. It allows for data that
/// leaves the cache and for buffers that double; quadratic growth would show as 100.
pub const MAX_GROWTH: f64 = 20.0;

/// The processor time of two jobs, in seconds. They take turns, so that a change in the machine's
/// load or clock speed touches both, and the round with the median ratio is the result.
///
/// The best times would not do: in a virtual machine a thread's clock now and then reads too low.
pub fn race<A, B>(mut first: impl FnMut() -> A, mut second: impl FnMut() -> B) -> [f64; 2] {
    let start = Instant::now();
    let mut rounds = Vec::new();
    while rounds.len() < MIN_ROUNDS || start.elapsed() < RACE {
        rounds.push([processor_time(&mut first), processor_time(&mut second)]);
    }
    rounds.sort_by(|[a, b], [c, d]| (a / b).total_cmp(&(c / d)));
    rounds[rounds.len() / 2]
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
