//! The time of single textbook requests, from text to JSON: the median, and the slowest.

use std::time::{Duration, Instant};

use mekso::Engine;
use serde_json::{Value, json};

const RUNS: usize = 7;

/// Each line of the file is `KIND: TEXT`, with ` ; ` between the two sides of a pair.
fn requests(kind: &str) -> Vec<Value> {
    let lines =
        include_str!("textbook.txt").lines().filter_map(|line| line.strip_prefix(kind)?.strip_prefix(": "));
    let request = |text: &str| match (kind, text.split_once(" ; ")) {
        (_, Some((a, b))) => json!({"op": "equiv", "a": a, "b": b}),
        ("simplify", _) => json!({"op": "simplify", "input": text}),
        _ => json!({"op": "simplify", "input": format!("integrate({text}, x)")}),
    };
    lines.map(request).collect()
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}

fn main() {
    let engine = Engine::default();
    for (kind, status) in [
        ("equal", "equal"),
        ("different", "different"),
        ("simplify", "ok"),
        ("integral", "ok"),
        ("no integral", "unknown"),
    ] {
        let time = |request: &Value| {
            let (line, start) = (request.to_string(), Instant::now());
            let answer = engine.respond(&line);
            let elapsed = start.elapsed();
            assert!(answer.starts_with(&format!("{{\"status\":\"{status}\"")), "{line}: {answer}");
            elapsed
        };
        let times: Vec<Duration> =
            requests(kind).iter().map(|request| median((0..RUNS).map(|_| time(request)).collect())).collect();
        let (count, slowest) = (times.len(), times.iter().max().copied().unwrap_or_default());
        println!("{kind:>12}: {count:>3} requests, median {:>8.2?}, slowest {slowest:>8.2?}", median(times));
    }
}
