#pragma once

#include "matrix.hpp"

#include <simpleherm/io/read_options.hpp>
#include <simpleherm/options.hpp>

#include <chrono>
#include <utility>

// From keywords to options.

namespace binding {

using namespace simpleherm;

/// The enumerators' names, in the order of their values.
template <class Enum> std::vector<std::string_view> names_of() {
    if constexpr (std::is_same_v<Enum, Components>) {
        return {"all", "largest"};
    } else if constexpr (std::is_same_v<Enum, Ordering>) {
        return {"forward", "flow_ratio"};
    } else if constexpr (std::is_same_v<Enum, Refinement>) {
        return {"none", "flow_ratio", "block_model"};
    } else if constexpr (std::is_same_v<Enum, Weighting>) {
        return {"as_given", "logarithmic", "uniform"};
    } else if constexpr (std::is_same_v<Enum, PeriodUnit>) {
        return {"year", "quarter", "month", "day", "decade"};
    } else {
        std::vector<std::string_view> names;
        for (int value = 0; to_string(static_cast<Enum>(value)) != "unknown"; ++value) {
            names.push_back(to_string(static_cast<Enum>(value)));
        }
        return names;
    }
}

/// Sets fields from the entries of a dictionary, and refuses those that were never asked for.
class Keywords {
public:
    explicit Keywords(const nb::dict& given) : left_(nb::cast<nb::dict>(given.attr("copy")())) {}

    /// None leaves the field as it is.
    template <class Field> void operator()(const char* name, Field& field) {
        if (const nb::object value = left_.attr("pop")(name, nb::none()); !value.is_none()) {
            set(name, value, field);
        }
    }

    template <class Value> Value value_or(const char* name, Value value) {
        (*this)(name, value);
        return value;
    }

    void finish() const {
        if (nb::len(left_) > 0) {
            throw nb::type_error(nb::str("unexpected keyword {!r}").format(left_.keys()[0]).c_str());
        }
    }

private:
    template <class Field> static void set(const char* name, nb::handle value, std::optional<Field>& field) {
        set(name, value, field.emplace());
    }

    template <class Field> static void set(const char* name, nb::handle value, Field& field) {
        if constexpr (std::is_enum_v<Field>) {
            std::string word = nb::str(value).c_str();
            std::replace(word.begin(), word.end(), '-', '_');
            const std::vector<std::string_view> names = names_of<Field>();
            const auto found = std::find(names.begin(), names.end(), word);
            if (found == names.end()) {
                throw InvalidInput(
                    nb::str("{} must be one of {}, not {!r}").format(name, names, value).c_str());
            }
            field = static_cast<Field>(found - names.begin());
        } else if constexpr (std::is_same_v<Field, bool>) {
            field = static_cast<bool>(nb::bool_(value));
        } else if (!nb::try_cast(value, field)) {
            throw InvalidInput(nb::str("{} cannot be {!r}").format(name, value).c_str());
        }
    }

    nb::dict left_;
};

/// Tells the caller's function of each step, and lets Ctrl-C through. What either raises passes up through
/// the library. Taking the GIL can wait for another thread, so signals alone are checked only now and then.
inline std::function<bool(const Progress&)> watcher(Keywords& keywords) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds between_checks(50);
    const nb::handle callback =
        keywords.value_or("progress", nb::object()); // The caller's dictionary keeps it alive.
    return [=, last = Clock::now(), state = PyThreadState_Get()](const Progress& progress) mutable {
        if (!callback && Clock::now() - last < between_checks) {
            return true;
        }
        last = Clock::now();
        const HeldGil held(state);
        if (PyErr_CheckSignals() != 0) {
            throw nb::python_error();
        }
        return !callback || nb::cast<bool>(callback(progress.stage, progress.done, progress.total));
    };
}

inline Options options_of(const nb::dict& given) {
    Keywords take(given);
    Options options = take.value_or("published", false) ? Options::published() : Options{};
    options.progress = watcher(take);
    options.seek_blocks = !given.contains("refinement") || !given["refinement"].equal(nb::str("none"));
    take("seed", options.seed);
    take("threads", options.threads);
    take("copy_edges", options.copy_edges);
    take("components", options.components);
    take("ordering", options.ordering);
    take("embedding", options.embedding);
    take("refinement", options.refinement);
    take("min_volume_share", options.min_volume_share);
    take("weighting", options.weighting);
    take("observations", options.observations);
    take("min_k", options.min_k);
    take("max_k", options.max_k);
    take("seek_blocks", options.seek_blocks);
    take("standard_errors", options.standard_errors);
    take("error_draws", options.error_draws);
    take("tolerance", options.solver.tolerance);
    take("max_products", options.solver.max_products);
    take("root_of_unity", options.solver.root_of_unity);
    take("second_eigenvalue", options.solver.second_eigenvalue);
    take("start", options.solver.start);
    take("restarts", options.kmeans.restarts);

    SparsifyOptions sampling;
    take("alpha", sampling.alpha);
    take("lambda2", sampling.lambda2);
    take("edge_budget", sampling.edge_budget);
    take("mend", sampling.mend);
    if (const auto known = take.value_or("known_degrees", nb::object())) {
        sampling.known_degrees = {nb::cast<Eigen::VectorXd>(known[0]), nb::cast<Eigen::VectorXd>(known[1]),
                                  nb::cast<double>(known[2])};
    }
    if (take.value_or("sparsify",
                      sampling.alpha || sampling.lambda2 || sampling.edge_budget || sampling.known_degrees)) {
        options.sparsify = sampling;
    }
    take.finish();
    return options;
}

/// Python counts columns from 0.
inline std::optional<Column> column_of(const nb::object& given) {
    return !given ? std::nullopt
                  : std::optional(nb::hasattr(given, "__index__")
                                      ? Column(nb::cast<int>(given.attr("__index__")()) + 1)
                                      : Column(nb::str(given).c_str()));
}

inline ReadOptions read_options_of(Keywords& take) {
    ReadOptions options;
    options.progress = watcher(take);
    take("format", options.format);
    take("encoding", options.encoding);
    take("separator", options.separator);
    take("header", options.header);
    take("decimal_mark", options.decimal_mark);
    take("skip_lines", options.skip_lines);
    take("comment_marks", options.comment_marks);
    take("unweighted", options.unweighted);
    take("square", options.square);
    take("commodity", options.commodity);
    take("year", options.year);
    take("spare_vertices", options.spare_vertices);
    take("relation", options.relation);
    take("member", options.member);
    take("sheet", options.sheet);
    take("spare_bytes", options.spare_bytes);
    take("threads", options.threads);
    take("name", options.name);
    options.source = column_of(take.value_or("source", nb::object()));
    options.target = column_of(take.value_or("target", nb::object()));
    options.weight = column_of(take.value_or("weight", nb::object()));

    options.outcome = column_of(take.value_or("outcome", nb::object()));
    for (const auto& [name, pair] : {std::pair("scores", &options.scores), {"wins", &options.wins}}) {
        if (const auto both = take.value_or(name, nb::object())) {
            if (nb::isinstance<nb::str>(both) || nb::len(both) != 2) {
                throw InvalidInput(std::string(name) + " needs two columns");
            }
            pair->emplace(*column_of(both[0]), *column_of(both[1]));
        }
    }
    return options;
}

} // namespace binding
