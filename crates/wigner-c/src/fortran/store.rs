//! What the library keeps for Fortran between calls, behind one lock that a fork cannot leave held.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::kept::Kept;
use super::lists::Lists;

pub struct Store {
    pub plans: Kept,
    pub lists: Lists,
}

static STORE: Mutex<Store> = Mutex::new(Store { plans: Kept::new(), lists: Lists::new() });

pub fn store() -> MutexGuard<'static, Store> {
    #[cfg(unix)]
    fork::hold_the_lock_across_forks();
    lock()
}

fn lock() -> MutexGuard<'static, Store> {
    STORE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
mod fork {
    use std::cell::RefCell;
    use std::sync::MutexGuard;
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::{Store, lock};

    static IS_REGISTERED: AtomicBool = AtomicBool::new(false);

    thread_local! {
        static HELD: RefCell<Option<MutexGuard<'static, Store>>> = const { RefCell::new(None) };
    }

    /// Two threads may both register, so the handlers must bear running twice.
    pub fn hold_the_lock_across_forks() {
        if !IS_REGISTERED.load(Ordering::Acquire) {
            // SAFETY: the handlers are plain functions, which only take and release the lock.
            unsafe { libc::pthread_atfork(Some(take), Some(release), Some(release)) };
            IS_REGISTERED.store(true, Ordering::Release);
        }
    }

    extern "C" fn take() {
        let _ = HELD.try_with(|held| {
            held.borrow_mut().get_or_insert_with(lock);
        });
    }

    extern "C" fn release() {
        let _ = HELD.try_with(RefCell::take);
    }

    #[test]
    fn a_child_finds_the_lock_free() {
        let (locked, is_locked) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            let _store = super::store();
            locked.send(()).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(100));
        });
        is_locked.recv().unwrap();
        let mut status = -1;
        // SAFETY: the child only tries the lock, and exits.
        unsafe {
            match libc::fork() {
                0 => libc::_exit(super::STORE.try_lock().is_err().into()),
                child => libc::waitpid(child, &mut status, 0),
            };
        }
        assert_eq!(status, 0);
    }
}
