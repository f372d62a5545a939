//! A table that is made when it is first needed, and for which no thread ever waits.
//!
//! With `LazyLock`, a process that forks while another thread makes the table leaves its child waiting for a
//! thread that the child does not have.

use std::ops::Deref;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use once_cell::race::OnceBox;

/// The first thread that asks makes the value in place. Any that ask meanwhile make a spare on the heap.
pub struct Lazy<T> {
    make: fn() -> T,
    is_claimed: AtomicBool,
    first: OnceLock<T>,
    spare: OnceBox<T>,
}

impl<T> Lazy<T> {
    /// `make` may run more than once, and must give the same value each time.
    pub const fn new(make: fn() -> T) -> Self {
        Self { make, is_claimed: AtomicBool::new(false), first: OnceLock::new(), spare: OnceBox::new() }
    }

    #[cold]
    fn make_or_take_spare(&self) -> &T {
        if self.spare.get().is_some() || self.is_claimed.swap(true, Ordering::Relaxed) {
            self.spare.get_or_init(|| Box::new((self.make)()))
        } else {
            self.first.get_or_init(self.make)
        }
    }
}

impl<T> Deref for Lazy<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.first.get().unwrap_or_else(|| self.make_or_take_spare())
    }
}

#[test]
fn nobody_waits_for_a_thread_that_never_finishes() {
    static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
    static TABLE: Lazy<u8> = Lazy::new(|| {
        if !HAS_BEGUN.swap(true, Ordering::SeqCst) {
            loop {
                std::thread::park();
            }
        }
        7
    });
    std::thread::spawn(|| *TABLE);
    while !HAS_BEGUN.load(Ordering::SeqCst) {
        std::thread::yield_now();
    }
    assert_eq!(*TABLE, 7);
}
