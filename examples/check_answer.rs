//! Checks a learner's answer against the teacher's, in either notation.
//!
//!     cargo run --example check_answer -- "(x + 1)^2" "li xy. te'a re su'i pa"

use mekso::{Engine, Error, Options, Status};

fn feedback(expected: &str, given: &str) -> Result<String, Error> {
    let mut options = Options::default();
    options.real = true;
    let engine = Engine::new(options)?;
    let expected = engine.parse(expected, None)?;
    let given = match engine.parse(given, None) {
        Ok(given) => given,
        Err(error) => return Ok(format!("I cannot read that: {error}. {}", error.hints().join(" "))),
    };
    let answer = engine.equiv(&given, &expected);
    let reason = answer.message.unwrap_or_default();
    Ok(match answer.status {
        Status::Equal if answer.conditions.is_empty() => "Right.".to_owned(),
        Status::Equal => format!("Right, where {}.", answer.conditions.join(" and ")),
        Status::Different => format!("Not yet. Compare yours with mine: {reason}."),
        Status::Undefined => format!("That has no value: {reason}."),
        _ => format!("A teacher should look at this one: {reason}."),
    })
}

fn main() -> Result<(), Error> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [expected, given] => println!("{}", feedback(expected, given)?),
        _ => {
            for given in ["x^2 + 2x + 1", "li xy. te'a re su'i pa", "(x + 1)^3/(x + 1)", "x^2 +"] {
                println!("(x + 1)^2 = {given}?\n  {}", feedback("(x + 1)^2", given)?);
            }
        }
    }
    Ok(())
}
