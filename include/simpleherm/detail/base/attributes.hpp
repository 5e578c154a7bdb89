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

#ifdef __has_feature
#define SIMPLEHERM_SANITIZES_ADDRESSES __has_feature(address_sanitizer)
#elif defined(__SANITIZE_ADDRESS__)
#define SIMPLEHERM_SANITIZES_ADDRESSES true
#else
#define SIMPLEHERM_SANITIZES_ADDRESSES false
#endif
