#pragma once

#include <simpleherm/io/read_options.hpp>
#include <simpleherm/options.hpp>

#include <algorithm>

namespace program {

/// What the command line asks for.
struct Arguments {
    std::vector<std::string> files;
    std::optional<int> k;
    std::string labels;
    std::string ranking;
    std::string backward;
    std::string vertices;
    std::string feedback;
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

    /// Settles what an observation is, and whether errors are needed. It is what was asked for, or else what
    /// the reader found. Net weights count no contests.
    void settle_observations(simpleherm::Observations found) {
        options.standard_errors = method == "simple-herm" && shows_errors(found);
        options.observations = observations.value_or(net ? simpleherm::Observations::edges : found);
    }

    [[nodiscard]] bool has_periods() const { return period || period_per_file; }

    /// Standard errors can cost more than the clusters, so they are found only for an output that shows them.
    /// `found` is what the reader took the rows for. A stream's components come with its errors.
    [[nodiscard]] bool shows_errors(simpleherm::Observations found) const {
        return json || !ranking.empty() || !report.empty() || has_periods() ||
               found == simpleherm::Observations::counts || (stream && !vertices.empty());
    }

    /// What outputs call the input.
    [[nodiscard]] std::string input_name() const {
        return files.size() > 1  ? files[0] + " and " + std::to_string(files.size() - 1) + " more"
               : files[0] == "-" ? "standard input"
                                 : files[0];
    }

    /// Each output's flag and its path, which may be empty.
    [[nodiscard]] std::vector<std::pair<const char*, std::string>> outputs() const {
        return {{"--labels", labels},     {"--ranking", ranking},   {"--backward", backward},
                {"--vertices", vertices}, {"--feedback", feedback}, {"--report", report}};
    }

    [[nodiscard]] int tables_on_standard_output() const {
        const auto all = outputs();
        return static_cast<int>(
            std::count_if(all.begin(), all.end(), [](const auto& output) { return output.second == "-"; }));
    }
};

} // namespace program
