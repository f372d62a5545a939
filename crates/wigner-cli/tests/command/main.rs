//! The `wigner` command, run as a user would.

#[cfg(unix)]
mod destinations;
mod figures;
mod meanings;
mod results;
mod tables;

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// Names a build without features, to test in place of cargo's own.
const PLAIN_BUILD: &str = "WIGNER_PLAIN_BUILD";

fn program() -> String {
    std::env::var(PLAIN_BUILD).unwrap_or_else(|_| env!("CARGO_BIN_EXE_wigner").into())
}

fn has_mpfr() -> bool {
    cfg!(feature = "rug") && std::env::var(PLAIN_BUILD).is_err()
}

fn command(line: &str) -> Command {
    let mut command = Command::new(program());
    command.args(line.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn feed(line: &str, input: &[u8]) -> Output {
    let mut child = command(line).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

#[track_caller]
fn printed(output: Output) -> String {
    assert_eq!((output.status.code(), text(&output.stderr).as_str()), (Some(0), ""));
    text(&output.stdout)
}

#[track_caller]
fn run(line: &str) -> String {
    printed(feed(line, b""))
}

#[track_caller]
fn assert_refused(output: Output, words: &[&str]) {
    assert!(
        words.iter().all(|word| word.len() > 2),
        "one of {words:?} is so short that any message may have it"
    );
    let message = text(&output.stderr);
    assert_eq!(
        (output.status.code(), message.lines().count(), output.stdout.len()),
        (Some(2), 1, 0),
        "{message}"
    );
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}
