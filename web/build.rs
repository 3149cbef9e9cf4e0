fn main() {
    if std::env::var("TARGET").is_ok_and(|target| target.starts_with("wasm")) {
        // Memory never shrinks, so the stack is only as large as `STACK_FOR_A_RENDER` and some nested renders need.
        println!("cargo::rustc-link-arg=-zstack-size={}", 640 << 10);
    }
    println!("cargo::rerun-if-changed=build.rs");
}
