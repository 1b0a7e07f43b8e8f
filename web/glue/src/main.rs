//! Writes the JavaScript around the module. As a crate, wasm-bindgen's tool shares the binding's lock file.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: mekso-glue MODULE.wasm FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("mekso")
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .reset_state_function(true)
        .generate(folder)?;
    Ok(())
}
