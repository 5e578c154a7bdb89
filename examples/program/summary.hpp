#pragma once

#include "analysis.hpp"

#include <iomanip>

// The analysis in words, for the terminal and the report.
namespace program {

inline std::string count_text(std::int64_t count) {
    std::string digits = std::to_string(count);
    for (std::size_t at = digits.size(); at > 3; at -= 3) {
        digits.insert(at - 3, ",");
    }
    return digits;
}

inline std::string input_text(const simpleherm::ReadSummary& input) {
    constexpr std::array formats{"edge list", "table", "Matrix Market", "Pajek", "UN Comtrade"};
    constexpr std::array encodings{"UTF-8", "UTF-16LE", "UTF-16BE", "Windows-1252"};
    std::string words = formats.at(static_cast<std::size_t>(input.format));
    words.append(", ").append(encodings.at(static_cast<std::size_t>(input.encoding)));
    if (input.format != simpleherm::Format::matrix_market && input.format != simpleherm::Format::pajek) {
        words += input.separator == '\t'  ? ", separated by tabs"
                 : input.separator == ' ' ? ", separated by blanks"
                                          : std::string(", separated by \"") + input.separator + '"';
        words += input.header ? ", with a header" : ", no header";
        words += input.decimal_mark == ',' ? ", decimal comma" : "";
    }
    for (const std::string& note : input.notes) {
        words += "; " + note;
    }
    return words;
}

inline std::string graph_text(const Analysis& analysis) {
    std::string words = count_text(static_cast<std::int64_t>(analysis.names.size())) + " vertices, " +
                        count_text(analysis.edges) + " edges";
    words += analysis.total_weight != static_cast<double>(analysis.edges)
                 ? ", total weight " + drawing::amount(analysis.total_weight)
                 : "";
    words += analysis.self_loops > 0 ? "; " + count_text(analysis.self_loops) + " self-loops ignored" : "";
    return words + (analysis.unlabelled() > 0
                        ? "; " + count_text(analysis.unlabelled()) + " vertices in no cluster"
                        : "");
}

inline std::string embedding_text(const simpleherm::Result& result) {
    using simpleherm::EmbeddingReason;
    switch (result.embedding_reason) {
    case EmbeddingReason::localised: return "levels, since the eigenvector gathers on one part of the graph";
    case EmbeddingReason::wrapped_around: return "levels, since the eigenvector wraps round the circle";
    case EmbeddingReason::not_converged: return "levels, since the eigenvector is slow to converge";
    case EmbeddingReason::abandoned: return "levels, since the eigenvector gathers or wraps round";
    case EmbeddingReason::ring: return "the layers of a ring, cut open";
    default:
        return result.embedding_used == simpleherm::Embedding::levels ? "levels"
                                                                      : "the Hermitian eigenvector";
    }
}

inline std::string method_text(const Analysis& analysis) {
    const simpleherm::Result& result = analysis.result;
    std::string words = analysis.has_embedding() ? embedding_text(result) : "the baseline " + analysis.method;
    words += !simpleherm::detail::is_finite(result.eigenvalue)
                 ? ""
                 : "; λ1 = " + drawing::general(result.eigenvalue);
    words += !simpleherm::detail::is_finite(result.second_eigenvalue)
                 ? ""
                 : ", λ2 = " + drawing::general(result.second_eigenvalue);
    words += result.edges_kept < result.edges
                 ? "; solved on a sample of " + count_text(result.edges_kept) + " edges"
                 : "";
    if (const auto& choice = analysis.choice) {
        words += "; k = " + std::to_string(choice->k) + " was chosen from " +
                 std::to_string(choice->candidates.front().k) + " to " +
                 std::to_string(choice->candidates.back().k) + " by a block model (set it with -k)";
    }
    return words;
}

inline std::string leaders_text(const drawing::Roster& roster, std::size_t most = SIZE_MAX) {
    std::string words;
    for (std::size_t i = 0; i < std::min(most, roster.leaders.size()); ++i) {
        words += (i > 0 ? ", " : "") + drawing::shortened(roster.leaders[i], 40);
    }
    return words;
}

inline void print_warnings(std::ostream& out, const Analysis& analysis) {
    for (const simpleherm::Warning& warning : analysis.warnings) {
        out << "Warning: " << warning.message << '\n';
    }
}

inline void print_summary(std::ostream& out, const Analysis& analysis) {
    const Eigen::MatrixXd& flow = analysis.result.flow;
    out << "File    " << drawing::shortened(analysis.file, 500) << "\nRead as " << input_text(analysis.input)
        << "\nGraph   " << graph_text(analysis) << "\nMethod  " << method_text(analysis) << "\n\n"
        << "cluster    vertices   to next  from next  leading vertices\n";
    for (int c = 0; c < analysis.k(); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        const bool is_last = c + 1 == analysis.k();
        out << std::setw(7) << c << std::setw(12) << count_text(roster.size) << std::setw(10)
            << (is_last ? "" : drawing::amount(flow(c, c + 1))) << std::setw(11)
            << (is_last ? "" : drawing::amount(flow(c + 1, c))) << "  " << leaders_text(roster) << '\n';
    }
    const drawing::Directions shares(flow);
    out << "\nFlow ratio " << drawing::fixed(analysis.result.flow_ratio, 4) << ". Of the weight, "
        << drawing::percent(shares.forward) << " points forward, " << drawing::percent(shares.within)
        << " stays in its cluster and " << drawing::percent(shares.backward) << " points back.\n";
    print_warnings(out, analysis);
}

} // namespace program
