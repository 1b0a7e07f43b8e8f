//! The values of Lojban numerals.
