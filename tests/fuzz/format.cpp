// The one thing that differs between the fuzzers, so that the readers compile once.
const char* fuzzed_format() { return SIMPLEHERM_FUZZ_FORMAT; }
