#pragma once

// Hints that GCC and Clang understand, and that other compilers would warn of.
#ifdef __GNUC__
#define SIMPLEHERM_NOINLINE [[gnu::noinline]]
#define SIMPLEHERM_COLD [[gnu::cold]]
#define SIMPLEHERM_FLATTEN [[gnu::flatten]]
#else
#define SIMPLEHERM_NOINLINE
#define SIMPLEHERM_COLD
#define SIMPLEHERM_FLATTEN
#endif
