//! Writing a file whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::system::{Unnamed, shared_file};

const MOST_LINKS: usize = 40;
const OF_ANOTHER_PROCESS: i32 = -1;

/// What is to be written. Behind a reference, so that the writing is compiled once for all number types.
pub type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Writes to `path`, or to standard output for `None` and `-`.
pub fn write_to(path: Option<&Path>, content: Content) -> Result<()> {
    match path.filter(|&path| path != Path::new("-")) {
        None => buffered(&mut io::stdout().lock(), content).context("cannot write to standard output"),
        Some(path) => replace(path, content).with_context(|| format!("cannot write {}", path.display())),
    }
}

fn buffered(target: &mut dyn Write, content: Content) -> io::Result<()> {
    let mut writer = BufWriter::new(target);
    content(&mut writer)?;
    writer.flush()
}

fn replace(path: &Path, content: Content) -> io::Result<()> {
    // Behind /dev/stdout may stand a file that holds the output of others.
    match descriptor(path) {
        Some(1) => return buffered(&mut io::stdout().lock(), content),
        Some(2) => return buffered(&mut io::stderr().lock(), content),
        Some(OF_ANOTHER_PROCESS) => return buffered(&mut File::options().append(true).open(path)?, content),
        Some(number) => return buffered(&mut shared_file(path, number)?, content),
        None => {}
    }
    let existing = std::fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, only written.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return buffered(&mut File::create(path)?, content);
    }
    let path = behind_links(path)?;
    let folder = path.parent().unwrap_or(&path);
    std::fs::metadata(folder)?;
    let fill = |mut file: &File| {
        existing.iter().try_for_each(|existing| file.set_permissions(existing.permissions()))?;
        buffered(&mut file, content)
    };
    // A file without a name leaves nothing behind, however the command ends.
    let draft = match Unnamed::create_in(folder) {
        Some(unnamed) => {
            fill(unnamed.file())?;
            tempfile::Builder::new().make_in(folder, |path| unnamed.link(path))?.into_temp_path()
        }
        None => {
            let named = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            fill(named.as_file())?;
            named.into_temp_path()
        }
    };
    draft.persist(&path).map_err(|failure| failure.error)
}

/// Where `path` leads, even if nothing is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = std::fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its links form a loop"))
}

/// The number of the open file that `path` is a name for, such as 1 for /dev/stdout or /proc/self/fd/1.
fn descriptor(path: &Path) -> Option<i32> {
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent()?.canonicalize().ok()?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            let is_ours =
                !folder.starts_with("/proc") || folder.starts_with(format!("/proc/{}", std::process::id()));
            return path
                .file_name()?
                .to_str()?
                .parse()
                .ok()
                .map(|number| if is_ours { number } else { OF_ANOTHER_PROCESS });
        }
        path = folder.join(std::fs::read_link(&path).ok()?);
    }
    None
}
