#pragma once

#include <simpleherm/io/write.hpp>
#include <simpleherm/petsc/distributed_graph.hpp>

#include <sstream>

// The bodies of petsc/distributed_graph.hpp.

namespace simpleherm {

inline DistributedGraph::DistributedGraph(MPI_Comm comm, const std::vector<std::string>& files,
                                          const ReadOptions& options, bool reverse)
    : graph_(std::make_shared<detail::SpreadGraph>(detail::Ranks(comm), files, options, reverse)) {}

inline Mat DistributedGraph::matrix() const { return graph_->matrix(); }

inline const std::vector<std::string>& DistributedGraph::names() const { return graph_->names(); }

inline const ReadSummary& DistributedGraph::summary() const { return graph_->summary(); }

inline Eigen::VectorXd DistributedGraph::degrees() const {
    using namespace detail;
    const auto size = static_cast<Index>(names().size());
    OwnedVec ones;
    OwnedVec sums;
    checked_call(MatCreateVecs(matrix(), ones.place(), sums.place()));
    checked_call(VecSet(ones, 1));
    checked_call(MatGetDiagonal(matrix(), sums));
    checked_call(VecScale(sums, -2));
    checked_call(MatMultAdd(matrix(), ones, sums, sums));
    checked_call(MatMultTransposeAdd(matrix(), ones, sums, sums));
    Eigen::VectorXd degrees(size);
    ShellMatrix::with_numbers(sums, [&](double* numbers) {
        for (Eigen::Index v = 0; v < size; ++v) {
            degrees[v] = numbers[v * ShellMatrix::doubles_per_scalar];
        }
    });
    return degrees;
}

inline std::vector<DistributedVertex>
DistributedGraph::highest(std::vector<int> rows, const Eigen::VectorXd& values, int count) const {
    const auto keep_highest = [&](const double* value) {
        const auto end = rows.begin() + std::min(count, static_cast<int>(rows.size()));
        std::partial_sort(rows.begin(), end, rows.end(),
                          [=](int u, int v) { return std::pair(-value[u], u) < std::pair(-value[v], v); });
        rows.erase(end, rows.end());
    };
    keep_highest(values.data());
    std::vector<std::string> offered;
    std::vector<double> numbers;
    for (const int v : rows) {
        offered.push_back(names().data()[v]);
        numbers.push_back(values[v]);
    }
    const std::vector<int> own = rows;
    const std::vector<int> counts = graph_->ranks().to_all(std::vector{static_cast<int>(own.size())});
    const int first = std::accumulate(counts.begin(), counts.begin() + graph_->ranks().rank(), 0);
    offered = detail::texts_of_all(graph_->ranks(), offered);
    numbers = graph_->ranks().gather(numbers);
    rows.resize(offered.size());
    std::iota(rows.begin(), rows.end(), 0);
    keep_highest(numbers.data());
    std::vector<DistributedVertex> found(rows.size());
    std::transform(rows.begin(), rows.end(), found.begin(), [&](int i) {
        return DistributedVertex{offered.data()[i], i >= first && i - first < static_cast<int>(own.size())
                                                        ? own.data()[i - first]
                                                        : -1};
    });
    return found;
}

inline void DistributedGraph::write_labels(const Result& result,
                                           const std::function<void(std::string_view)>& append) const {
    constexpr std::size_t bytes_at_once = std::size_t{16} << 20U;
    const detail::Ranks& ranks = graph_->ranks();
    std::ostringstream own;
    simpleherm::write_labels(own, names(), result.labels, result.position);
    const std::string text = own.str().erase(0, own.str().find('\n') + 1);
    on_first_rank(ranks.comm(), [&] { append("vertex,cluster,position\n"); });
    for (int turn = 0; turn < ranks.count(); ++turn) {
        for (std::size_t at = 0; ranks.any(turn == ranks.rank() && at < text.size()); at += bytes_at_once) {
            std::vector<std::vector<char>> outgoing(static_cast<std::size_t>(ranks.count()));
            if (turn == ranks.rank()) {
                outgoing[0].assign(&text[at], &text[std::min(text.size(), at + bytes_at_once)]);
            }
            const std::vector<char> bytes = ranks.exchange(std::move(outgoing));
            on_first_rank(ranks.comm(), [&] { append({bytes.data(), bytes.size()}); });
        }
    }
}

inline void on_first_rank(MPI_Comm comm, const std::function<void()>& work) {
    const detail::Ranks ranks(comm);
    ranks.together([&] {
        if (ranks.rank() == 0) {
            work();
        }
    });
}

} // namespace simpleherm
