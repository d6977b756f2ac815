//! The committed C header is what cbindgen makes of the source. `UPDATE_HEADER=1` rewrites it.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use cbindgen::{Builder, Config};

#[test]
fn the_header_is_current() -> Result<(), Box<dyn Error>> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let bindings = Builder::new()
        .with_config(Config::from_file(here.join("cbindgen.toml"))?)
        .with_src(here.join("../../loopfinder/src/capi/mod.rs"))
        .generate()?;
    let mut generated = Vec::new();
    bindings.write(&mut generated);

    let header = here.join("../../loopfinder/include/loopfinder.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&header, &generated)?;
    }
    assert!(fs::read(&header)? == generated, "the header is stale: run with UPDATE_HEADER=1");
    Ok(())
}
