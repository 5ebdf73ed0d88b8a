// PFSDDP_VECTORIZED compiles a function once per instruction set. The loader picks the best that the
// processor has, so one binary runs everywhere. ThreadSanitizer cannot run code that early.
#pragma once

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define PFSDDP_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define PFSDDP_VECTORIZED
#endif
