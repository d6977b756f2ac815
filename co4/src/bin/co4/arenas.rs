//! Keeps glibc's allocator from reserving address space that the command never uses.
#![allow(unsafe_code)]

/// glibc reserves 64 MiB for each thread that allocates, and `ulimit -v` counts that. Only one of
/// our threads is ever busy, so all can share the main thread's arena.
pub fn use_only_one() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;

        const M_ARENA_MAX: c_int = -8;
        unsafe extern "C" {
            fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        // SAFETY: the declaration is that of <malloc.h>, and no other thread runs yet.
        unsafe { mallopt(M_ARENA_MAX, 1) };
    }
}
