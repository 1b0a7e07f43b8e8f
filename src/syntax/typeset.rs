//! LaTeX and MathML: one walk over a layout, and a table of the markup for each.

use super::layout::{Binding, Layout};
use crate::expr::Name;

/// Each template has a `#` for each of its parts.
pub struct Markup {
    document: &'static str,
    digits: &'static str,
    letter: &'static str,
    word: &'static str,
    function: fn(&str) -> String,
    text: &'static str,
    escape: fn(char) -> Option<String>,
    /// In the order of `Constant`.
    constants: [&'static str; 4],
    /// In the order of `Comparison`.
    comparisons: [&'static str; 7],
    /// In the order of `Logic`.
    logic: [&'static str; 3],
    not: &'static str,
    plus: &'static str,
    minus: &'static str,
    times: &'static str,
    /// Between factors that need no sign.
    beside: &'static str,
    comma: &'static str,
    prime: &'static str,
    parentheses: &'static str,
    brackets: &'static str,
    bars: &'static str,
    fraction: &'static str,
    power: &'static str,
    subscript: &'static str,
    factorial: &'static str,
    square_root: &'static str,
    /// From the radicand and the index.
    root: fn(&str, &str) -> String,
    binomial: &'static str,
    conjugate: &'static str,
    transpose: &'static str,
    differential: &'static str,
    antiderivative: &'static str,
    integral: &'static str,
    sum: &'static str,
    /// The whole, what parts rows, and what parts entries.
    matrix: [&'static str; 3],
}

/// The Greek letters from α to ω, as LaTeX names them.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
    "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

pub const LATEX: Markup = Markup {
    document: "#",
    digits: "#",
    letter: "#",
    word: r"\mathit{#}",
    function: |name| match name {
        "sin" | "cos" | "tan" | "cot" | "sec" | "csc" | "sinh" | "cosh" | "tanh" | "ln" | "log" | "det" => {
            format!(r"\{name}")
        }
        "asin" | "acos" | "atan" => format!(r"\arc{}", &name[1..]),
        "gamma" => r"\Gamma".to_owned(),
        _ => format!(r"\operatorname{{{name}}}"),
    },
    text: r"\text{#}",
    escape: |character| {
        let greek = ('α'..='ω').zip(GREEK).find(|(letter, _)| *letter == character && *letter != 'ο');
        let special = "#$%&_{}".contains(character).then(|| format!(r"\{character}"));
        greek.map(|(_, name)| format!(r"{{\{name}}}")).or(special)
    },
    constants: [r"\pi", r"\mathrm{e}", r"\mathrm{i}", r"\infty"],
    comparisons: [" = ", r" \ne ", " < ", r" \le ", " > ", r" \ge ", " := "],
    logic: [r" \iff ", r" \lor ", r" \land "],
    not: r"\lnot ",
    plus: " + ",
    minus: " - ",
    times: r" \cdot ",
    beside: " ",
    comma: ", ",
    prime: r"\prime",
    parentheses: r"\left(#\right)",
    brackets: r"\left[#\right]",
    bars: r"\left|#\right|",
    fraction: r"\frac{#}{#}",
    power: "#^{#}",
    subscript: "#_{#}",
    factorial: "#!",
    square_root: r"\sqrt{#}",
    root: |radicand, index| {
        fill(if index.contains(']') { r"\sqrt[{#}]{#}" } else { r"\sqrt[#]{#}" }, &[index, radicand])
    },
    binomial: r"\binom{#}{#}",
    conjugate: r"\overline{#}",
    transpose: r"#^{\mathsf{T}}",
    differential: r"\mathrm{d}",
    antiderivative: r"\int # \, #",
    integral: r"\int_{#}^{#} # \, #",
    sum: r"\sum_{#}^{#} #",
    matrix: [r"\begin{pmatrix} # \end{pmatrix}", r" \\ ", " & "],
};

pub const MATHML: Markup = Markup {
    document: r#"<math xmlns="http://www.w3.org/1998/Math/MathML">#</math>"#,
    digits: "<mn>#</mn>",
    letter: "<mi>#</mi>",
    word: "<mi>#</mi>",
    function: |name| format!("<mi>{}</mi>", if name == "gamma" { "Γ" } else { name }),
    text: "<mtext>#</mtext>",
    escape: |character| "<>&\"".contains(character).then(|| format!("&#{};", u32::from(character))),
    constants: [
        "<mi>π</mi>",
        r#"<mi mathvariant="normal">e</mi>"#,
        r#"<mi mathvariant="normal">i</mi>"#,
        r#"<mi mathvariant="normal">∞</mi>"#,
    ],
    comparisons: [
        "<mo>=</mo>",
        "<mo>≠</mo>",
        "<mo>&lt;</mo>",
        "<mo>≤</mo>",
        "<mo>&gt;</mo>",
        "<mo>≥</mo>",
        "<mo>≔</mo>",
    ],
    logic: ["<mo>⇔</mo>", "<mo>∨</mo>", "<mo>∧</mo>"],
    not: "<mo>¬</mo>",
    plus: "<mo>+</mo>",
    minus: "<mo>−</mo>",
    times: "<mo>⋅</mo>",
    beside: "<mo>\u{2062}</mo>",
    comma: "<mo>,</mo>",
    prime: "<mo>′</mo>",
    parentheses: "<mrow><mo>(</mo>#<mo>)</mo></mrow>",
    brackets: "<mrow><mo>[</mo>#<mo>]</mo></mrow>",
    bars: "<mrow><mo>|</mo>#<mo>|</mo></mrow>",
    fraction: "<mfrac><mrow>#</mrow><mrow>#</mrow></mfrac>",
    power: "<msup><mrow>#</mrow><mrow>#</mrow></msup>",
    subscript: "<msub><mrow>#</mrow><mrow>#</mrow></msub>",
    factorial: "#<mo>!</mo>",
    square_root: "<msqrt>#</msqrt>",
    root: |radicand, index| fill("<mroot><mrow>#</mrow><mrow>#</mrow></mroot>", &[radicand, index]),
    binomial: r#"<mrow><mo>(</mo><mfrac linethickness="0"><mrow>#</mrow><mrow>#</mrow></mfrac><mo>)</mo></mrow>"#,
    conjugate: "<mover><mrow>#</mrow><mo>¯</mo></mover>",
    transpose: r#"<msup><mrow>#</mrow><mi mathvariant="normal">T</mi></msup>"#,
    differential: r#"<mi mathvariant="normal">d</mi>"#,
    antiderivative: r#"<mo>∫</mo>#<mspace width="0.17em"/>#"#,
    integral: r#"<msubsup><mo>∫</mo><mrow>#</mrow><mrow>#</mrow></msubsup>#<mspace width="0.17em"/>#"#,
    sum: "<munderover><mo>∑</mo><mrow>#</mrow><mrow>#</mrow></munderover>#",
    matrix: [
        "<mrow><mo>(</mo><mtable><mtr><mtd>#</mtd></mtr></mtable><mo>)</mo></mrow>",
        "</mtd></mtr><mtr><mtd>",
        "</mtd><mtd>",
    ],
};

fn fill(template: &str, parts: &[&str]) -> String {
    template.split('#').zip(parts.iter().chain([&""])).flat_map(|(markup, part)| [markup, part]).collect()
}

/// Whether it is drawn as one fraction.
fn is_fraction(layout: &Layout) -> bool {
    matches!(layout, Layout::Product(_, rest) if rest.last().is_some_and(|(divides, _)| *divides))
}

/// How tightly a layout holds together as it is drawn here.
fn binding(layout: &Layout) -> Binding {
    match layout {
        Layout::Call("diff" | "integrate" | "sum", _) => Binding::Sum,
        Layout::Call("exp" | "transpose", _) => Binding::Power,
        Layout::Variable(name) if name.as_str().contains('\'') => Binding::Power,
        _ => layout.binding(),
    }
}

fn starts_with_digit(layout: &Layout) -> bool {
    match layout {
        Layout::Digits(_) => true,
        Layout::Power(both) => starts_with_digit(&both[0]),
        Layout::Factorial(inner) => starts_with_digit(inner),
        _ => false,
    }
}

impl Markup {
    pub fn render(&self, layout: &Layout) -> String {
        fill(self.document, &[&self.draw(layout)])
    }

    fn tight(&self, layout: &Layout, least: Binding) -> String {
        let drawn = self.draw(layout);
        if binding(layout) >= least { drawn } else { fill(self.parentheses, &[&drawn]) }
    }

    fn list(&self, items: &[Layout], separator: &str) -> String {
        items.iter().map(|item| self.draw(item)).collect::<Vec<_>>().join(separator)
    }

    fn draw(&self, layout: &Layout) -> String {
        match layout {
            Layout::Digits(digits) => fill(self.digits, &[digits]),
            Layout::Constant(constant) => self.constants[*constant as usize].to_owned(),
            Layout::Null => fill(self.text, &["null"]),
            Layout::Variable(name) => self.name(name),
            Layout::Negative(inner) => self.minus.trim().to_owned() + &self.tight(inner, Binding::Product),
            Layout::Sum(first, rest) => rest.iter().fold(self.draw(first), |sum, (subtracts, term)| {
                sum + if *subtracts { self.minus } else { self.plus } + &self.tight(term, Binding::Product)
            }),
            Layout::Product(first, rest) => self.product(first, rest),
            Layout::Power(both) => {
                fill(self.power, &[&self.tight(&both[0], Binding::Atom), &self.draw(&both[1])])
            }
            Layout::Factorial(inner) => fill(self.factorial, &[&self.tight(inner, Binding::Atom)]),
            Layout::Call(name, arguments) => self.call(name, arguments),
            Layout::Unknown(name, arguments) => self.name(name) + &self.arguments(arguments),
            Layout::Array(elements) => fill(self.brackets, &[&self.list(elements, self.comma)]),
            Layout::Matrix(rows) => {
                let [whole, between_rows, between_entries] = self.matrix;
                let rows: Vec<_> = rows.iter().map(|row| self.list(row, between_entries)).collect();
                fill(whole, &[&rows.join(between_rows)])
            }
            Layout::Lojban(words) => fill(self.parentheses, &[&fill(self.text, &[&self.escaped(words)])]),
            Layout::Comparison(comparison, sides) => self.list(sides, self.comparisons[*comparison as usize]),
            Layout::Not(inner) => self.not.to_owned() + &self.tight(inner, Binding::Atom),
            Layout::Logic(logic, both) => {
                let [first, second] = logic.sides();
                self.tight(&both[0], first) + self.logic[*logic as usize] + &self.tight(&both[1], second)
            }
        }
    }

    /// Factors up to the last divisor make one fraction, with any minus sign in front of it.
    fn product(&self, first: &Layout, rest: &[(bool, Layout)]) -> String {
        let (sign, first) = match first {
            Layout::Negative(inner) => (self.minus.trim(), &**inner),
            _ => ("", first),
        };
        let (inside, after) =
            rest.split_at(rest.iter().rposition(|(divides, _)| *divides).map_or(0, |last| last + 1));
        let side = |below: bool| inside.iter().filter(move |part| part.0 == below).map(|part| &part.1);
        let lone_or_row = |factors: Vec<&Layout>| match factors[..] {
            [only] => self.draw(only),
            _ => self.factors(String::new(), factors),
        };
        let after = after.iter().map(|part| &part.1);
        if inside.is_empty() {
            return sign.to_owned() + &self.factors(String::new(), [first].into_iter().chain(after));
        }
        let above = lone_or_row([first].into_iter().chain(side(false)).collect());
        sign.to_owned()
            + &self.factors(fill(self.fraction, &[&above, &lone_or_row(side(true).collect())]), after)
    }

    /// A sign stands between two factors only where they could be misread without it.
    fn factors<'l>(&self, mut row: String, factors: impl IntoIterator<Item = &'l Layout>) -> String {
        let mut after_name = false;
        for factor in factors {
            let is_bare = is_fraction(factor) && binding(factor) == Binding::Product;
            let is_enclosed = !is_bare && binding(factor) < Binding::Power;
            let is_word = matches!(factor, Layout::Variable(name) if name.as_str().chars().take_while(|c| *c != '_').count() > 1);
            if !row.is_empty() {
                let is_unclear =
                    is_bare || is_word || starts_with_digit(factor) || matches!(factor, Layout::Array(_));
                row += if is_unclear || (after_name && is_enclosed) { self.times } else { self.beside };
            }
            row += &if is_bare { self.draw(factor) } else { self.tight(factor, Binding::Power) };
            after_name = matches!(factor, Layout::Variable(name) if is_word || name.as_str().starts_with(['f', 'g', 'h']));
        }
        row
    }

    fn arguments(&self, arguments: &[Layout]) -> String {
        fill(self.parentheses, &[&self.list(arguments, self.comma)])
    }

    fn call(&self, name: &str, arguments: &[Layout]) -> String {
        let draw = |part| self.draw(part);
        let body = |part| self.tight(part, Binding::Product);
        let by = |variable| self.differential.to_owned() + &self.tight(variable, Binding::Atom);
        match (name, arguments) {
            ("sqrt", [radicand]) => fill(self.square_root, &[&draw(radicand)]),
            ("root", [radicand, index]) => (self.root)(&draw(radicand), &draw(index)),
            ("abs", [inner]) => fill(self.bars, &[&draw(inner)]),
            ("exp", [exponent]) => fill(self.power, &[self.constants[1], &draw(exponent)]),
            ("conj", [inner]) => fill(self.conjugate, &[&draw(inner)]),
            ("transpose", [inner]) => fill(self.transpose, &[&self.tight(inner, Binding::Atom)]),
            ("binomial", [above, below]) => fill(self.binomial, &[&draw(above), &draw(below)]),
            ("log", [_, base]) => {
                fill(self.subscript, &[&(self.function)(name), &draw(base)])
                    + &self.arguments(&arguments[..1])
            }
            ("diff", [inner, variable]) => {
                fill(self.fraction, &[self.differential, &by(variable)]) + &body(inner)
            }
            ("diff", [inner, variable, order]) => {
                let raised = |base: &str| fill(self.power, &[base, &draw(order)]);
                fill(self.fraction, &[&raised(self.differential), &raised(&by(variable))]) + &body(inner)
            }
            ("integrate", [inner, variable]) => fill(self.antiderivative, &[&body(inner), &by(variable)]),
            ("integrate", [inner, variable, from, to]) => {
                fill(self.integral, &[&draw(from), &draw(to), &body(inner), &by(variable)])
            }
            ("sum", [inner, variable, from, to]) => fill(
                self.sum,
                &[&(draw(variable) + self.comparisons[0] + &draw(from)), &draw(to), &body(inner)],
            ),
            _ => (self.function)(name) + &self.arguments(arguments),
        }
    }

    fn escaped(&self, text: &str) -> String {
        text.chars().map(|character| (self.escape)(character).unwrap_or_else(|| character.into())).collect()
    }

    fn name(&self, name: &Name) -> String {
        let part = |part: &str| {
            let greek = ('α'..='ω').zip(GREEK).find(|(_, name)| *name == part && part != "pi");
            let part = greek.map_or_else(|| part.to_owned(), |(letter, _)| letter.to_string());
            let template = match part.chars().count() {
                _ if part.bytes().all(|byte| byte.is_ascii_digit()) => self.digits,
                1 => self.letter,
                _ => self.word,
            };
            fill(template, &[&self.escaped(&part)])
        };
        let (stem, places) = name.derivatives();
        let subscripted = |inner: String, outer: String| fill(self.subscript, &[&outer, &inner]);
        let drawn = stem.as_str().rsplit('_').map(part).reduce(subscripted).unwrap_or_default();
        let marks = match places.as_slice() {
            [] => return drawn,
            [.., 0] => self.prime.repeat(places.len()),
            _ => self.arguments(
                &places.iter().map(|place| Layout::Digits((place + 1).to_string())).collect::<Vec<_>>(),
            ),
        };
        fill(self.power, &[&drawn, &marks])
    }
}
