//! Random texts: mekso of every syntax and type, and infix over every function.

use fastrand::Rng;

pub struct Dice(pub Rng);

const OPERATORS: [&str; 30] = [
    "su'i",
    "su'i",
    "su'i",
    "vu'u",
    "vu'u",
    "pi'i",
    "pi'i",
    "pi'i",
    "pi'i",
    "fe'i",
    "fe'i",
    "ge'a",
    "ge'a",
    "ge'a",
    "pa'i",
    "va'a",
    "fa'i",
    "te'a",
    "fe'a",
    "gei",
    "gei",
    "ju'u",
    "de'o",
    "cu'a",
    "ne'o",
    "pi'a",
    "sa'i",
    "re'a",
    "na'u sinso te'u",
    "ma'o ni'e nu'a vu'u te'u te'u",
];
const RARE_OPERATORS: [&str; 6] = ["sa'o", "ri'o", "si'i", "fu'u", "ma'o fy. te'u", "ma'o ze te'u"];
const NUMERALS: [&str; 12] =
    ["no", "pa", "pa", "re", "re", "ci", "pa no", "ni'u pa", "ni'u re", "fi'u re", "pi mu", "pa ka'o re"];
const FUNCTIONS: [&str; 24] = [
    "sqrt", "sqrt", "exp", "exp", "ln", "ln", "abs", "abs", "sin", "sin", "cos", "cos", "tan", "sec", "sinh",
    "cosh", "tanh", "asin", "acos", "atan", "asinh", "conj", "re", "gamma",
];

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Rng::with_seed(seed))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn several(
        &mut self,
        count: std::ops::RangeInclusive<usize>,
        mut make: impl FnMut(&mut Dice) -> String,
    ) -> String {
        (0..self.0.usize(count)).map(|_| make(self)).collect::<Vec<_>>().join(" ")
    }

    fn operator(&mut self) -> String {
        let conversions = if self.0.u8(..7) == 0 {
            self.several(1..=2, |dice| dice.pick(&["se", "se", "se", "te", "ve", "xe"]).to_owned())
        } else {
            String::new()
        };
        let word = if self.0.u8(..20) == 0 { self.pick(&RARE_OPERATORS) } else { self.pick(&OPERATORS) };
        format!("{conversions} {word}")
    }

    fn scalar(&mut self) -> String {
        format!("{} boi", if self.0.u8(..4) == 0 { self.pick(&["xy.", "zy."]) } else { self.pick(&NUMERALS) })
    }

    fn array(&mut self) -> String {
        format!("jo'i {} {} te'u", self.scalar(), self.scalar())
    }

    fn operand(&mut self, depth: u32) -> String {
        match self.0.u8(..if depth == 0 { 16 } else { 22 }) {
            0..=2 => "tu'o boi".to_owned(),
            3 => self.array(),
            4 => format!("vei {} {} {} ve'o", self.array(), self.pick(&["pi'a", "sa'i"]), self.array()),
            5 if self.0.u8(..4) == 0 => self
                .pick(&["ni'e nu'a su'i te'u", "vei pa bi'o ci ve'o", "jo'i jo'i pa boi re te'u ci te'u"])
                .to_owned(),
            5..=15 => self.scalar(),
            16 => format!("jo'i {} te'u", self.several(1..=3, |dice| dice.operand(depth - 1))),
            _ => format!("vei {} ve'o", self.mekso(depth - 1)),
        }
    }

    fn unit(&mut self, depth: u32) -> String {
        if self.0.u8(..6) > 0 {
            return self.operand(depth);
        }
        format!(
            "pe'o {} {} ku'e",
            self.operator(),
            self.several(1..=3, |dice| dice.operand(depth.saturating_sub(1)))
        )
    }

    fn reverse_polish(&mut self, depth: u32) -> String {
        if depth == 0 || self.0.bool() {
            return self.operand(0);
        }
        format!("{} {} {}", self.reverse_polish(depth - 1), self.reverse_polish(depth - 1), self.operator())
    }

    pub fn mekso(&mut self, depth: u32) -> String {
        if self.0.u8(..7) == 0 {
            return format!(
                "fu'a {} {} {}",
                self.reverse_polish(depth),
                self.reverse_polish(depth),
                self.operator()
            );
        }
        let first = self.unit(depth);
        let links = self.several(0..=2, |dice| {
            format!("{} {} {}", dice.pick(&["", "", "bi'e"]), dice.operator(), dice.unit(depth))
        });
        format!("{first} {links}")
    }

    /// A number, in parentheses wherever it is not a single word.
    pub fn infix(&mut self, depth: u32) -> String {
        if depth == 0 || self.0.u8(..6) == 0 {
            return self
                .pick(&["x", "x", "x", "x", "y", "y", "z", "1", "2", "2", "3", "(-1)", "(1/2)", "pi", "i"])
                .to_owned();
        }
        let operand = self.infix(depth - 1);
        match self.0.u8(..12) {
            0..=5 => format!(
                "({operand} {} {})",
                self.pick(&["+", "-", "*", "+", "*", "/"]),
                self.infix(depth - 1)
            ),
            6 | 7 => {
                format!("({operand}^{})", self.pick(&["2", "2", "3", "(-1)", "(1/2)", "(1/3)", "(3/2)", "y"]))
            }
            _ => format!("{}({operand})", self.pick(&FUNCTIONS)),
        }
    }
}
