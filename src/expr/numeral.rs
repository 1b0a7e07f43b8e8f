//! Lojban numerals as written.

/// The words of one numeral.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Numeral(pub Vec<NumeralWord>);

/// A word of selma'o PA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NumeralWord {
    Digit(u8),
}
