//! What writing a file needs from the operating system, beyond the standard library.

use std::fs::File;
use std::io;
use std::path::Path;

/// The open file of this number, which `path` names, with the offset that its other writers use.
///
/// Opening the path would give an offset of its own, and only `unsafe` can take a descriptor by its number.
#[cfg(unix)]
#[allow(unsafe_code, reason = "see above")]
pub fn shared_file(path: &Path, number: i32) -> io::Result<File> {
    std::fs::metadata(path)?;
    // SAFETY: it is open, since its path exists, and nothing in this process closes what it inherited.
    Ok(unsafe { std::os::fd::BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
pub fn shared_file(path: &Path, _: i32) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// A file that has no name until it is whole. Only Linux has them, and not on every file system.
pub struct Unnamed(File);

impl Unnamed {
    pub fn file(&self) -> &File {
        &self.0
    }
}

#[cfg(target_os = "linux")]
impl Unnamed {
    pub fn create_in(folder: &Path) -> Option<Self> {
        use rustix::fs::{Mode, OFlags};
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let unnamed = Self(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?.into());
        Path::new(&unnamed.name_in_proc()).exists().then_some(unnamed)
    }

    pub fn link(&self, path: &Path) -> io::Result<()> {
        use rustix::fs::{AtFlags, CWD};
        Ok(rustix::fs::linkat(CWD, self.name_in_proc(), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn name_in_proc(&self) -> String {
        format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&self.0))
    }
}

#[cfg(not(target_os = "linux"))]
impl Unnamed {
    pub fn create_in(_: &Path) -> Option<Self> {
        None
    }

    pub fn link(&self, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
