//! Names the shared library, so that programs find it by that name and not by its path in the build.
//!
//! CMake installs it under a name with a version, which it passes in `WIGNER_SONAME`.

fn main() {
    let soname = std::env::var("WIGNER_SONAME").unwrap_or("libwigner.so".into());
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libwigner.dylib"),
        Ok("linux" | "freebsd") => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}"),
        _ => {}
    }
    println!("cargo::rerun-if-env-changed=WIGNER_SONAME");
    println!("cargo::rerun-if-changed=build.rs");
}
