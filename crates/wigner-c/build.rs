//! Names the shared library, so that programs find it by that name and not by its path in the build.

fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libwigner.dylib"),
        Ok("linux" | "freebsd") => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libwigner.so"),
        _ => {}
    }
    println!("cargo::rerun-if-changed=build.rs");
}
