//! Output to descriptors, links and pipes.

use std::fs::read_to_string;

use crate::*;

#[test]
fn a_descriptor_is_written_at_the_offset_that_others_use() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"{ echo before >&3; "$0" d 1 0 0 0 --output /dev/fd/3; echo after >&3; } 3> shared"#;
    let mut shell = Command::new("sh");
    printed(shell.args(["-c", script, &program()]).current_dir(&folder).output().unwrap());
    assert_eq!(read_to_string(folder.path().join("shared")).unwrap(), "before\n1.0\nafter\n");
}

#[test]
fn a_dangling_link_is_written_through() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("target", folder.path().join("link")).unwrap();
    printed(command("d 1 0 0 0 --output link").current_dir(&folder).output().unwrap());
    assert_eq!(read_to_string(folder.path().join("target")).unwrap(), "1.0\n");
    assert!(folder.path().join("link").is_symlink());
}

#[test]
fn a_failed_check_fails_into_a_closed_pipe_too() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(command("check 60 1.5 --method wigner").stdout(writer).status().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_that_is_killed_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = command("matrix 1500 1 --output d.csv").current_dir(&folder).spawn().unwrap();
    let (descriptors, place) = (format!("/proc/{}/fd", child.id()), folder.path().canonicalize().unwrap());
    let is_writing = || {
        let mut open = std::fs::read_dir(&descriptors).into_iter().flatten().flatten();
        open.any(|entry| std::fs::read_link(entry.path()).is_ok_and(|file| file.starts_with(&place)))
    };
    while !is_writing() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it was seen to write");
        std::thread::yield_now();
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let has_unnamed_files =
        rustix::fs::open(&place, rustix::fs::OFlags::TMPFILE | rustix::fs::OFlags::WRONLY, 0o600.into())
            .is_ok();
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), usize::from(!has_unnamed_files));
}
