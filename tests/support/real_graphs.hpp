#pragma once

#include "files.hpp"
#include "graphs.hpp"

#include <simpleherm/io/read_any.hpp>

#include <cstdlib>

namespace test {

inline std::filesystem::path data_file(const std::string& name) {
    const char* folder = std::getenv("SIMPLEHERM_DATA_DIR");
    REQUIRE(folder != nullptr);
    return std::filesystem::path(folder) / name;
}

inline NamedGraph shuffled(const NamedGraph& graph, int seed) {
    const Eigen::VectorXi place = Dice(seed).permutation(static_cast<int>(graph.names.size()));
    NamedGraph mixed{renamed(graph.adjacency, place), graph.names, graph.summary};
    for (int v = 0; v < place.size(); ++v) {
        mixed.names[static_cast<std::size_t>(place[v])] = graph.names[static_cast<std::size_t>(v)];
    }
    return mixed;
}

/// A file's graph with its vertices shuffled, since some files number them by the truth.
inline NamedGraph shuffled(const std::string& name, const ReadOptions& options = {}) {
    return shuffled(read_any_graph(data_file(name), options), 1);
}

inline int vertex_named(const NamedGraph& graph, const std::string& name) {
    const auto found = std::find(graph.names.begin(), graph.names.end(), name);
    REQUIRE(found != graph.names.end());
    return static_cast<int>(found - graph.names.begin());
}

/// International football from a year on, from winner to loser and without draws.
inline NamedGraph football_wins(const std::string& since) {
    std::ifstream file(data_file("real/football.csv"));
    std::string wins = "winner,loser\n";
    for (std::string row; std::getline(file, row);) {
        std::istringstream cells(row);
        Names cell(5);
        std::for_each(cell.begin(), cell.end(), [&](std::string& own) { std::getline(cells, own, ','); });
        if (const int lead = std::atoi(cell[3].c_str()) - std::atoi(cell[4].c_str());
            lead != 0 && cell[0] >= since) {
            wins += cell[lead > 0 ? 1 : 2] + "," + cell[lead > 0 ? 2 : 1] + "\n";
        }
    }
    return read_text(wins);
}

inline const Names real_files{"celegans.csv",
                              "debian-depends.tsv",
                              "faculty-cs.tsv",
                              "florida-bay.paj",
                              "scotus.txt",
                              "telegram.mtx",
                              "comtrade/hs27-2008.csv",
                              "comtrade/hs44-2008.csv",
                              "real/citations.tsv.gz",
                              "real/fly-larva.tsv",
                              "real/input-output.tsv",
                              "real/migration.tsv.gz",
                              "real/mushroom-body.tsv",
                              "real/notre-dame.tsv.gz",
                              "real/slashdot.tsv.gz",
                              "real/tennis.tsv",
                              "real/tennis-tour.csv",
                              "real/wiki-votes.tsv",
                              "real/words.tsv.gz",
                              "real/ythan.tsv",
                              "real/zewail.tsv"};

inline std::vector<Adjacency> random_halves(const Edges& edges, int size) {
    Dice dice(1);
    std::array<Edges, 2> halves;
    for (const Edge& edge : edges) {
        halves.data()[dice.below(2)].push_back(edge);
    }
    return {matrix_of(halves[0], size), matrix_of(halves[1], size)};
}

} // namespace test
