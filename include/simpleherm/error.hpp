#pragma once

#include <stdexcept>

namespace simpleherm {

/// A mistake of the caller's: a bad matrix, a bad k or a bad option. The message names the cause.
class InvalidInput : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// A solver stopped short of its tolerance. The message says what to change.
class NotConverged : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The progress callback returned false.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled by the progress callback") {}
};

} // namespace simpleherm
