//! The interactive prompt.

mod editor;
mod help;

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use editor::Words;

use super::arguments::Flags;
use super::render::{Printer, Source, colour_is_welcome};
use super::script::Script;
use super::{Outcome, Stop};
use crate::{Engine, Status, syntax};

/// The name of the last result.
const LAST_RESULT: &str = "ans";

/// The commands that only the prompt has.
const COMMANDS: [(&str, &str, &str); 4] = [
    (":help", "[WORD]", "this page, or what a word or function means"),
    (":list", "", "the definitions and assumptions so far"),
    (":reset", "", "forget them"),
    (":quit", "", "leave; so does Ctrl-D. Ctrl-C stops a computation"),
];

pub fn run(engine: &Engine, flags: &Flags, printer: &Printer) -> Outcome {
    let unusable = |error: ReadlineError| Stop::Refused(format!("cannot use this terminal: {error}"));
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(1000)
        .map_err(unusable)?
        .build();
    let mut editor: Editor<Words, FileHistory> = Editor::with_config(config).map_err(unusable)?;
    editor.set_helper(Some(Words::new(colour_is_welcome())));
    let history = history_file();
    if let Some(path) = &history {
        // There is none on the first run.
        let _ = editor.load_history(path);
    }
    let cancel = flags.cancel.clone();
    if let Err(error) = ctrlc::set_handler(move || cancel.cancel()) {
        printer.note("warning", &format!("Ctrl-C will end the program, not only the computation: {error}"));
    }
    printer.line(&format!(
        "mekso {}. Type mekso or infix; :help for help, :quit to leave.",
        env!("CARGO_PKG_VERSION")
    ))?;
    let mut script = Script::new(engine, flags);
    loop {
        flags.cancel.reset();
        let line = match editor.readline("mekso> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Ok),
            Err(error) => return Err(unusable(error)),
        };
        if editor.add_history_entry(&line).unwrap_or(false)
            && let Some(path) = &history
        {
            // A history that cannot be saved is no reason to stop.
            let _ = editor.append_history(path);
        }
        // A pasted text may hold several lines.
        for line in line.lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [":quit" | ":q" | ":exit" | "quit" | "exit" | "co'o"] => return Ok(Status::Ok),
                [":help" | ":h" | "help" | "?"] => printer.line(&help::overview())?,
                [":help" | ":h" | "help", word] => printer.line(&help::about(word))?,
                [":list"] => printer.line(&listing(&script))?,
                [":reset"] => script = Script::new(engine, flags),
                _ => evaluate(line, &mut script, printer)?,
            }
        }
    }
}

fn evaluate(line: &str, script: &mut Script, printer: &Printer) -> std::io::Result<()> {
    let answers = script.line(line);
    answers.iter().try_for_each(|answer| printer.answer(answer, &[Source { text: line, file: None }]))?;
    let has_failed = answers
        .iter()
        .any(|answer| matches!(answer.status, Status::Error | Status::Undefined | Status::Limit));
    if let Some(value) = answers.iter().rev().find_map(|answer| answer.value.as_ref()).filter(|_| !has_failed)
    {
        script.session.remember(LAST_RESULT, value);
    }
    Ok(())
}

/// Every word of both notations, with its gloss.
fn vocabulary() -> impl Iterator<Item = (&'static str, &'static str)> {
    syntax::lojban_words().chain(syntax::infix_functions())
}

fn listing(script: &Script) -> String {
    let setting = script.session.setting();
    let lines: Vec<String> = setting
        .definitions
        .iter()
        .cloned()
        .chain(setting.assume.iter().map(|fact| format!(":assume {fact}")))
        .collect();
    if lines.is_empty() { "nothing is defined or assumed".to_owned() } else { lines.join("\n") }
}

/// `MEKSO_HISTORY`, or else `mekso/history` in the user's state folder.
fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if let Some(chosen) = variable("MEKSO_HISTORY") {
        return Some(chosen);
    }
    let state = variable("XDG_STATE_HOME")
        .or_else(|| variable("LOCALAPPDATA"))
        .or_else(|| Some(variable("HOME")?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("mekso")).ok()?;
    Some(state.join("mekso/history"))
}
