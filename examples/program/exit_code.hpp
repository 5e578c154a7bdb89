#pragma once

#include "wording.hpp"

#include <simpleherm/error.hpp>

#include <CLI/CLI.hpp>

#include <functional>
#include <iostream>
#include <sstream>

namespace program {

enum ExitCode { success = 0, failure = 1, bad_usage = 2, bad_input = 3 };

/// Runs a program's body, and turns whatever it throws into a message and an exit code.
inline int exit_code_of(CLI::App& app, const std::function<void()>& body) {
    const auto complain = [&](const char* message, ExitCode code) {
        std::cerr << app.get_name() << ": " << terminal_lines(with_flags(message)) << '\n';
        return code;
    };
    try {
        body();
        return std::cout.flush() ? success : complain("cannot write to standard output", failure);
    } catch (const CLI::ParseError& error) {
        std::ostringstream message;
        const int code = app.exit(error, std::cout, message);
        std::cerr << terminal_lines(message.str());
        return code == 0 ? success : bad_usage;
    } catch (const simpleherm::InvalidInput& error) {
        return complain(error.what(), bad_input);
    } catch (const std::bad_alloc&) {
        return complain("out of memory", failure);
    } catch (const std::exception& error) {
        return complain(error.what(), failure);
    }
}

} // namespace program
