//! Error codes, messages, and the guard that keeps panics inside.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use wigner_big_d::Error;
use wigner_big_d::internal::in_default_mode;

/// Success.
pub const WIGNER_OK: c_int = 0;
/// A value breaks a rule: |m| > j, mixed parity, NaN, a mesh too coarse, and so on.
pub const WIGNER_ERROR_VALUE: c_int = 1;
/// A pointer that is needed is NULL, misaligned, or a handle of another kind.
pub const WIGNER_ERROR_POINTER: c_int = 2;
/// A buffer is too short, or its length does not fit the other arguments.
pub const WIGNER_ERROR_LENGTH: c_int = 3;
/// A size is past a limit, or past what memory holds.
pub const WIGNER_ERROR_LIMIT: c_int = 4;
/// A fault in the library. Please report it.
pub const WIGNER_ERROR_INTERNAL: c_int = 5;

pub struct Failure(pub c_int, pub String);

pub type Outcome<R = ()> = Result<R, Failure>;

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let code = match error {
            Error::WrongLength { .. } => WIGNER_ERROR_LENGTH,
            Error::QuantumNumberTooLarge { .. }
            | Error::PastLimit { .. }
            | Error::ResultTooLarge { .. }
            | Error::OutOfMemory { .. } => WIGNER_ERROR_LIMIT,
            _ => WIGNER_ERROR_VALUE,
        };
        Self(code, error.to_string())
    }
}

/// Refuses a number that is none of the constants for it.
pub fn no_such<R>(name: &str, value: i32, constants: &str) -> Outcome<R> {
    Err(Failure(
        WIGNER_ERROR_VALUE,
        format!("{name} = {value} is not allowed: it must be one of the {constants} constants"),
    ))
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of a C function, in the default floating-point mode.
#[inline(always)]
pub fn guard(body: impl FnOnce() -> Outcome) -> c_int {
    match catch_unwind(AssertUnwindSafe(|| in_default_mode(body))) {
        Ok(Ok(())) => WIGNER_OK,
        Ok(Err(failure)) => report(failure),
        Err(panic) => {
            let text =
                panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            report(Failure(WIGNER_ERROR_INTERNAL, format!("internal error: {}", text.unwrap_or("a panic"))))
        }
    }
}

#[cold]
fn report(Failure(code, message): Failure) -> c_int {
    // A thread that is ending has no place for a message any more, and keeps only the code.
    let _ = LAST_ERROR
        .try_with(|last| last.replace(CString::new(message.replace('\0', " ")).unwrap_or_default()));
    code
}

pub fn with_last_error<R>(read: impl FnOnce(&CString) -> R) -> Option<R> {
    LAST_ERROR.try_with(|last| read(&last.borrow())).ok()
}

/// The message of this thread's last error, or "". It lasts until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_last_error() -> *const c_char {
    with_last_error(|message| message.as_ptr()).unwrap_or(c"".as_ptr())
}

#[test]
fn a_panic_becomes_a_code_and_a_message() {
    assert_eq!(guard(|| panic!("on {}", "purpose")), WIGNER_ERROR_INTERNAL);
    assert_eq!(with_last_error(|message| message.to_bytes() == b"internal error: on purpose"), Some(true));
}
