// Accuracy on planted graphs, as means of five, beside the figures of an implementation in SciPy.
// Takes tests/expected/dsbm.csv, and prints Markdown.

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>
#include <simpleherm/simple_herm.hpp>

#include <array>
#include <cstdio>
#include <fstream>
#include <random>

namespace {

using namespace simpleherm;

constexpr std::uint64_t graphs = 5;

Result refined(const PlantedGraph& graph, int k) {
    Options options;
    options.refinement = Refinement::block_model;
    return simple_herm(graph.adjacency, k, options);
}

void compare_methods(const char* path) {
    std::puts("| n | k | p | η | As published | Herm-RW | DD-SYM | `block_model` | Default "
              "|\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
        BlockModel model{0, 0, 0, {}, 0, false, true};
        int path_only = 0;
        double expected[3] = {};
        if (std::sscanf(line.c_str(), "%d,%d,%lf,%lf,%d,%lf,%lf,%lf", &model.vertices, &model.k, &model.p,
                        &model.eta, &path_only, &expected[0], &expected[1], &expected[2]) != 8) {
            continue;
        }
        model.path_only = path_only != 0;
        using Scores = Eigen::Vector<double, 5>;
        Scores means = Scores::Zero();
        for (std::uint64_t seed = 0; seed < graphs; ++seed) {
            const PlantedGraph graph = directed_block_model(model, seed);
            const auto score = [&](const Chain& chain) {
                return adjusted_rand_index(chain.labels, graph.labels) / graphs;
            };
            means += Scores(score(simple_herm(graph.adjacency, model.k, Options::published())),
                            score(herm_rw(graph.adjacency, model.k)), score(dd_sym(graph.adjacency, model.k)),
                            score(refined(graph, model.k)), score(simple_herm(graph.adjacency, model.k)));
        }
        std::printf("| %d | %d | %g | %g | %.3f (%.3f) | %.3f (%.3f) | %.3f (%.3f) | %.3f | %.3f |\n",
                    model.vertices, model.k, model.p, model.eta, means[0], expected[0], means[1], expected[1],
                    means[2], expected[2], means[3], means[4]);
    }
}

void check_confidence() {
    std::puts("\n| n | k | p | η | Share of labels right | Mean confidence |\n|--:|--:|--:|--:|--:|--:|");
    for (const BlockModel& model : {BlockModel{1000, 4, 0.5, {}, 0.6, false, true},
                                    {1000, 4, 0.35, {}, 0.6, false, true},
                                    {1000, 4, 0.3, {}, 0.6, false, true},
                                    {1000, 4, 0.15, {}, 0.65, false, true},
                                    {2000, 8, 0.01, {}, 0.8, true, true},
                                    {1500, 3, 0.008, {}, 0.72, true, true}}) {
        double right = 0;
        double confidence = 0;
        for (std::uint64_t seed = 0; seed < graphs; ++seed) {
            const PlantedGraph graph = directed_block_model(model, seed);
            const Result result = refined(graph, model.k);
            right += 1 - static_cast<double>(symmetric_difference(result.labels, graph.labels)) /
                             (2 * model.vertices);
            confidence += result.confidence.mean();
        }
        std::printf("| %d | %d | %g | %g | %.3f | %.3f |\n", model.vertices, model.k, model.p, model.eta,
                    right / graphs, confidence / graphs);
    }
}

void check_choice_of_k() {
    std::puts(
        "\n| Planted k | Graphs that `block_model` recovers to 0.9 | `choose_k` right |\n|--:|--:|--:|");
    for (int k = 2; k <= 8; ++k) {
        int recovered = 0;
        int right = 0;
        for (std::uint64_t seed = 0; seed < 2 * graphs; ++seed) {
            const bool path_only = seed < graphs;
            const PlantedGraph graph =
                directed_block_model({150 * k, k, path_only ? 0.15 : 0.4, {}, 0.8, path_only, true}, seed);
            if (adjusted_rand_index(refined(graph, k).labels, graph.labels) >= 0.9) {
                ++recovered;
                right += choose_k(graph.adjacency).k == k ? 1 : 0;
            }
        }
        std::printf("| %d | %d of %d | %d |\n", k, recovered, static_cast<int>(2 * graphs), right);
    }
}

/// Layers that are joined only to the next, and the last to the first. Four edges in five point forward.
PlantedGraph planted_cycle(int k, std::uint64_t seed) {
    constexpr int each = 150;
    std::mt19937_64 random(seed);
    std::vector<Eigen::Triplet<double>> edges;
    Eigen::VectorXi labels(k * each);
    for (int u = 0; u < labels.size(); ++u) {
        labels[u] = u / each;
        for (int i = 0; i < 15; ++i) {
            const int v = (labels[u] + 1) % k * each + static_cast<int>(random() % each);
            const bool is_forward = random() % 5 != 0;
            edges.emplace_back(is_forward ? u : v, is_forward ? v : u, 1);
        }
    }
    Adjacency adjacency(labels.size(), labels.size());
    adjacency.setFromTriplets(edges.begin(), edges.end());
    return {adjacency, labels};
}

void check_recovery_without_k() {
    std::puts("\n| Planted k | First model | Path-only | Cycle |\n|--:|--:|--:|--:|");
    for (const int k : {3, 4, 5, 6, 8}) {
        Eigen::Array3i right = Eigen::Array3i::Zero();
        Eigen::Array3d ari = Eigen::Array3d::Zero();
        for (std::uint64_t seed = 0; seed < graphs; ++seed) {
            const std::array models{directed_block_model({150 * k, k, 0.4, {}, 0.8, false, true}, seed),
                                    directed_block_model({150 * k, k, 0.15, {}, 0.8, true, true}, seed),
                                    planted_cycle(k, seed)};
            for (int i = 0; i < 3; ++i) {
                const Result result = simple_herm(models.data()[i].adjacency);
                right[i] += result.flow.rows() == k ? 1 : 0;
                ari[i] += adjusted_rand_index(result.labels, models.data()[i].labels) / graphs;
            }
        }
        std::printf("| %d | %d, %.3f | %d, %.3f | %d, %.3f |\n", k, right[0], ari[0], right[1], ari[1],
                    right[2], ari[2]);
    }
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 2 || !std::ifstream(argv[1])) {
        std::fputs("usage: accuracy tests/expected/dsbm.csv\n", stderr);
        return 2;
    }
    compare_methods(argv[1]);
    check_confidence();
    check_choice_of_k();
    check_recovery_without_k();
}
