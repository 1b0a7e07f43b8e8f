//! The public API, used as a program uses it.

use mekso::{BigRational, Cancel, Claim, Engine, Expr, Format, Notation, Options, Rational, Status, Type};

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

#[test]
fn rationals_go_in_and_come_out() {
    let sum = (1..=2000).map(|k| Expr::from(ratio(1, k * (k + 1)))).reduce(|sum, term| sum + term).unwrap();
    assert_eq!(Engine::default().simplify(&sum).value.unwrap().to_rational(), Some(ratio(2000, 2001)));
    assert_eq!(
        BigRational::from(&(Rational::new(1, 2).unwrap() + Rational::new(1, 3).unwrap())),
        ratio(5, 6)
    );
    assert_eq!(
        Engine::default().simplify(&BigRational::new_raw(1.into(), 0.into()).into()).status,
        Status::Undefined
    );
}

#[test]
fn built_trees_are_simplified_and_proved() {
    let mut options = Options::default();
    options.proof = true;
    let engine = Engine::new(options).unwrap();
    let x = || Expr::variable("x");
    let matrix = Expr::matrix([Expr::array([x(), 1.into()]), Expr::array([0.into(), -x()])]);
    let product = engine.simplify(&(matrix * Expr::array([1.into(), 2.into()])));
    assert_eq!(product.value_type, Some(Type::Array));
    assert_eq!(product.value.unwrap().elements().unwrap()[0].to_string(), "x + 2");
    engine.verify(&product.proof.unwrap()).unwrap();
    let area = Expr::call("integrate", [Expr::call("sin", [x()]), x(), 0.into(), "pi".parse().unwrap()]);
    engine.verify(&engine.equiv(&area, &2.into()).proof.unwrap()).unwrap();
    assert_eq!(engine.equiv(&Expr::variable("pi"), &"pi".parse().unwrap()).status, Status::Different);
}

#[test]
fn texts_keep_their_notation_and_errors_their_place() {
    let expr: Expr = "li re su'i xy.".parse().unwrap();
    assert_eq!((expr.notation(), expr.format(Format::Infix).as_str()), (Notation::Lojban, "2 + x"));
    assert_eq!(Engine::default().check(&"x < x + 1".parse::<Claim>().unwrap()).status, Status::True);
    let error = "1 + sine(x)".parse::<Expr>().unwrap_err();
    assert_eq!((error.span(), error.is_limit()), (Some(4..8), false));
    assert!("x = 1".parse::<Expr>().is_err());
}

#[test]
fn one_engine_serves_many_threads() {
    let engine = Engine::default();
    std::thread::scope(|scope| {
        for n in 2..6 {
            let engine = &engine;
            scope.spawn(move || {
                let [a, b] =
                    [format!("li xy. gei {n} ge'a re"), format!("{n}*2^x")].map(|text| text.parse().unwrap());
                assert_eq!(engine.equiv(&a, &b).status, Status::Equal);
            });
        }
    });
}

#[test]
fn a_raised_flag_stops_requests_until_it_is_reset() {
    let (cancel, mut options) = (Cancel::default(), Options::default());
    options.cancel = cancel.clone();
    let (engine, expr) = (Engine::new(options).unwrap(), "(x + 1)^2".parse().unwrap());
    cancel.cancel();
    assert_eq!(engine.expand(&expr).status, Status::Limit);
    cancel.reset();
    assert_eq!(engine.expand(&expr).status, Status::Ok);
}

#[test]
fn a_tree_built_too_deep_meets_the_limit() {
    let deep = (0..50_000).fold(Expr::variable("x"), |inner, _| -inner);
    assert!(Engine::default().simplify(&deep).message.unwrap().contains("nesting limit"));
}
