//! Runs the `console` examples of the README and the manual, and compares what they print.
#![cfg(all(feature = "cli", unix))]

use std::path::Path;
use std::process::Command;

/// The commands of a page, each with the output that follows it.
fn examples(page: &str) -> Vec<(String, String)> {
    let mut examples: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
        for line in block.lines() {
            match (line.strip_prefix("$ "), examples.last_mut()) {
                (Some(command), _) => {
                    examples.push((command.replace("cargo run --release --", "mekso"), String::new()))
                }
                (None, Some((_, output))) => *output += &format!("{line}\n"),
                (None, None) => panic!("output without a command: {line}"),
            }
        }
    }
    examples
}

#[test]
fn examples_print_what_the_docs_say() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binaries = Path::new(env!("CARGO_BIN_EXE_mekso")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut count, mut failures) = (0, Vec::new());
    for page in
        pages.filter(|page| page.extension().is_some_and(|kind| kind == "md")).chain([root.join("README.md")])
    {
        let folder = tempfile::tempdir().unwrap();
        for (command, expected) in examples(&std::fs::read_to_string(&page).unwrap()) {
            // An example that shows a file gives its text.
            if let Some(name) = command.strip_prefix("cat ").filter(|name| !folder.path().join(name).exists())
            {
                std::fs::write(folder.path().join(name), expected).unwrap();
                continue;
            }
            let script = format!("{{ {command}\n}} 2>&1");
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(folder.path())
                .output()
                .unwrap();
            let printed: String = String::from_utf8_lossy(&output.stdout)
                .lines()
                .map(|line| format!("{}\n", line.trim_end()))
                .collect();
            count += 1;
            if printed != expected {
                failures.push(format!(
                    "{}: $ {command}\nexpected:\n{expected}printed:\n{printed}",
                    page.display()
                ));
            }
        }
    }
    assert!(count > 0, "no examples were found");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
