#pragma once

#include <simpleherm/io/read_options.hpp>
#include <simpleherm/options.hpp>

namespace program {

/// What the command line asks for.
struct Arguments {
    std::vector<std::string> files;
    std::optional<int> k;
    std::string labels;
    std::string ranking;
    std::string backward;
    std::string report;
    bool json = false;
    int leaders = 5;

    simpleherm::ReadOptions read;
    std::optional<simpleherm::Column> period;
    std::optional<simpleherm::PeriodUnit> period_unit;
    bool period_per_file = false;
    bool reverse = false;
    bool net = false;
    bool stream = false;

    std::string method = "simple-herm";
    simpleherm::Options options;
    int min_k = simpleherm::Options{}.min_k;
    int max_k = simpleherm::Options{}.max_k;
    bool known_degrees = false;
    std::optional<simpleherm::Observations> observations;

    /// What was asked for, or else what the reader found. Net weights count no contests.
    void settle_observations(simpleherm::Observations found) {
        options.observations = observations.value_or(net ? simpleherm::Observations::edges : found);
    }

    [[nodiscard]] bool has_periods() const { return period || period_per_file; }

    /// What outputs call the input.
    [[nodiscard]] std::string input_name() const {
        return files.size() > 1  ? files[0] + " and " + std::to_string(files.size() - 1) + " more"
               : files[0] == "-" ? "standard input"
                                 : files[0];
    }

    [[nodiscard]] int tables_on_standard_output() const {
        return (labels == "-" ? 1 : 0) + (ranking == "-" ? 1 : 0) + (backward == "-" ? 1 : 0);
    }
};

} // namespace program
