//! Tests of the values of numerals.
