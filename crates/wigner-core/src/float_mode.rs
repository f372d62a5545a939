//! The floating-point mode of a thread: its rounding, and whether it flushes subnormal numbers to zero.
//!
//! XLA flushes them in its callbacks, and so does a program linked with `-ffast-math`. A new thread inherits
//! the mode of the one that starts it, and keeps it for life. The standard library has no way to read or set it.

/// Runs `work` in the default mode, and then gives the thread its own mode back.
#[inline(always)]
pub fn in_default_mode<R>(work: impl FnOnce() -> R) -> R {
    let own = register::read();
    let _restore = (own & register::MODE != register::DEFAULT).then(|| {
        register::write(own & !register::MODE | register::DEFAULT);
        Restore(own)
    });
    work()
}

struct Restore(register::Bits);

impl Drop for Restore {
    fn drop(&mut self) {
        register::write(self.0);
    }
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse")))]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Bits = u32;
    /// All of MXCSR but the flags that record exceptions.
    pub const MODE: Bits = 0xffc0;
    /// No traps, rounding to nearest, and no flushing.
    pub const DEFAULT: Bits = 0x1f80;

    #[inline(always)]
    pub fn read() -> Bits {
        let mut bits = 0;
        // SAFETY: it writes four bytes, to a variable of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags)) };
        bits
    }

    pub fn write(bits: Bits) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the thread came with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const bits, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub type Bits = u64;
    /// FPCR holds nothing else.
    pub const MODE: Bits = !0;
    pub const DEFAULT: Bits = 0;

    #[inline(always)]
    pub fn read() -> Bits {
        let bits;
        // SAFETY: any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
        bits
    }

    pub fn write(bits: Bits) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the thread came with.
        unsafe { asm!("msr fpcr, {}", in(reg) bits, options(nostack)) };
    }
}

/// On other processors the mode is left alone.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "x86", target_feature = "sse"),
    target_arch = "aarch64"
)))]
mod register {
    pub type Bits = u32;
    pub const MODE: Bits = !0;
    pub const DEFAULT: Bits = 0;

    pub fn read() -> Bits {
        DEFAULT
    }

    pub fn write(_: Bits) {}
}
