//! The engine as a WebAssembly module that speaks the batch protocol.

use std::sync::LazyLock;

use mekso::Engine;
use wasm_bindgen::prelude::wasm_bindgen;

static ENGINE: LazyLock<Engine> = LazyLock::new(Engine::default);

/// Answers one line of the batch protocol with one line of JSON.
#[wasm_bindgen]
pub fn respond(line: &str) -> String {
    ENGINE.respond(line)
}
