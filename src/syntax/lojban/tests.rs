//! Tests of the Lojban reader and printer.
