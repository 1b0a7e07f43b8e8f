//! The command, run as a user runs it.
#![cfg(feature = "cli")]

mod batch;
mod files;
mod options;
#[cfg(unix)]
mod prompt;

use std::io::Write;
use std::process::{Command, Stdio};

const MEKSO: &str = env!("CARGO_BIN_EXE_mekso");

#[derive(Debug, PartialEq)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

fn fed(arguments: &[&str], input: &[u8]) -> Ran {
    let mut child = Command::new(MEKSO)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    let feeder = std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    // A command may rightly end without reading all of its input.
    let _ = feeder.join().unwrap();
    Ran {
        code: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn mekso(arguments: &[&str]) -> Ran {
    fed(arguments, b"")
}
