//! Text to trees and back, in both notations, and the other output formats.
