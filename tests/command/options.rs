use super::{fed, mekso};

#[test]
fn each_status_has_its_exit_code() {
    for (arguments, code, out) in [
        (&["simplify", "li ci gei mu ge'a re"][..], 0, "vono\n"),
        (&["equiv", "x + x", "2x"], 0, "equal\n"),
        (&["check", "1 < 2"], 0, "true\n"),
        (&["equiv", "1", "2"], 1, "different: the first is 1 and the second is 2\n"),
        (&["2 + 2 = 5"], 1, "false: the left side is 4, the right side 5\n"),
        (&["simplify", "2 +"], 2, ""),
        (&["equiv", "x"], 2, ""),
        (&["simplify", "x", "--assume", "x > 1", "--assume", "x < 0"], 2, ""),
        (&["simplify", "((((1))))", "--max-nesting", "2"], 3, ""),
        (&["simplify", "1/0"], 4, "undefined: fe'i (/): division by zero\n"),
    ] {
        let ran = mekso(arguments);
        assert_eq!((ran.code, ran.out.as_str()), (code, out), "{arguments:?}: {}", ran.err);
    }
}

#[test]
fn an_expression_may_begin_with_a_minus_or_come_from_standard_input() {
    assert_eq!(mekso(&["simplify", "-x + 2x", "--to", "lojban"]).out, "xy.\n");
    assert_eq!(mekso(&["--real", "equiv", "-abs(x)", "-sqrt(x^2)"]).out, "equal\n");
    assert_eq!(mekso(&["-2^2"]).out, "-4\n");
    assert_eq!(fed(&["equiv", "-", "5"], b"li re su'i ci\n").out, "equal\n");
}

#[test]
fn misspellings_get_the_nearest_word() {
    assert!(mekso(&["simplfy", "x"]).err.contains("did you mean simplify?"));
    assert!(mekso(&["simplify", "--jsno"]).err.contains("did you mean --json?"));
    let ran = mekso(&["simplify", "li re sui ci"]);
    assert!(ran.err.contains("su'i") && ran.err.contains("li re sui ci\n  |       ^^^"), "{}", ran.err);
}

#[test]
fn remarks_stay_off_standard_output() {
    let ran = mekso(&["simplify", "li vu'u vei xy. fe'i xy."]);
    assert_eq!(ran.out, "pa\n");
    assert!(ran.err.contains("where: x != 0") && ran.err.contains("warning: vu'u"), "{}", ran.err);
}

#[test]
fn json_is_the_batch_answer() {
    let line = br#"{"op": "equiv", "a": "sqrt(x^2)", "b": "x"}"#;
    assert_eq!(mekso(&["equiv", "sqrt(x^2)", "x", "--json"]).out, fed(&["batch"], line).out);
}

#[test]
fn text_cannot_drive_the_terminal() {
    let ran = mekso(&["simplify", "1 + \u{1b}[2J"]);
    assert_eq!(ran.code, 2);
    assert!(!ran.err.contains('\u{1b}'), "{:?}", ran.err);
}

#[test]
fn completions_and_the_manual_page_know_the_options() {
    assert!(mekso(&["completions", "bash"]).out.contains("--save-proof"));
    assert!(mekso(&["man"]).out.contains("\\-\\-save\\-proof"));
    assert!(mekso(&["--help"]).out.contains("Examples:"));
}

#[test]
fn rules_are_listed_and_tested() {
    assert!(mekso(&["rules"]).out.contains("\ngea-splice: "));
    assert!(mekso(&["rules", "--test", "null-operator"]).out.ends_with("2 held, 0 failed\n"));
}
