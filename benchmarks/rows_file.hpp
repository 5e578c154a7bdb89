#pragma once

#include <simpleherm/graph/block_model.hpp>

#include <chrono>
#include <fstream>
#include <functional>

namespace benchmarks {

inline double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// A .csr file from workloads.py.
inline simpleherm::PlantedGraph load_rows(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    file.exceptions(std::ios::failbit);
    const auto read = [&](auto* data, std::int64_t count) {
        file.read(reinterpret_cast<char*>(data), count * static_cast<std::int64_t>(sizeof *data));
    };
    std::int64_t sizes[2] = {};
    read(sizes, 2);
    simpleherm::PlantedGraph graph{simpleherm::Adjacency(sizes[0], sizes[0]), Eigen::VectorXi(sizes[0])};
    graph.adjacency.resizeNonZeros(sizes[1]);
    read(graph.adjacency.outerIndexPtr(), sizes[0] + 1);
    read(graph.adjacency.innerIndexPtr(), sizes[1]);
    read(graph.adjacency.valuePtr(), sizes[1]);
    read(graph.labels.data(), sizes[0]);
    return graph;
}

} // namespace benchmarks
