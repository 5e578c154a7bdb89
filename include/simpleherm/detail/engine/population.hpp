#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/detail/graph/edge_sampler.hpp>
#include <simpleherm/detail/graph/product.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/graph/sparsify_options.hpp>

#include <optional>

namespace simpleherm::detail {

/// A graph to be sampled. Its kinds differ in what they can afford to read.
class Population {
public:
    Population() = default;
    Population(const Population&) = delete;
    Population& operator=(const Population&) = delete;
    virtual ~Population() = default;

    static constexpr Index probe_size = 16384;

    [[nodiscard]] virtual const Degrees& degrees() const = 0;

    /// The paper's sample at this rate, reweighted.
    virtual Rows draw(double rate, std::uint64_t seed) = 0;

    /// Every edge.
    virtual Scope whole(Components choice, int k) = 0;

    /// The checked graph, if it is in memory.
    [[nodiscard]] virtual const Scope* in_memory() const { return nullptr; }

    /// Each vertex's weighted sum of its neighbours' positions, if a pass is affordable.
    virtual Buffer<double> neighbour_sums(const Eigen::VectorXd& /*position*/) { return {}; }

    /// The true flows, if they are not in memory but a pass is affordable.
    virtual std::optional<Eigen::MatrixXd> read_flows(const Eigen::VectorXi& /*labels*/, int /*k*/) {
        return {};
    }

    std::optional<Shape> shape; ///< Where passes have found it.
    std::vector<Edge> probe;    ///< A few entries, drawn evenly, to foresee the size of a sample.
    Index entries = 0;          ///< What the probe was drawn from.
    Index edges = 0;
    Index self_loops = 0;
    int active = 0;
    int threads = 1;
    double unit = 1;
    bool can_mend = true;     ///< Whether neighbour_sums gives any.
    Index default_budget = 0; ///< Where passes are dear, fill this much memory rather than run a pilot.
};

/// A checked graph in memory.
class WholeGraph final : public Population {
public:
    explicit WholeGraph(Scope scope) : scope_(std::move(scope)) {
        const Graph& graph = scope_.graph;
        entries = graph.rows->entries();
        edges = graph.edges;
        self_loops = graph.self_loops;
        active = graph.active;
        threads = graph.threads;
        unit = graph.unit;
        probe = sampler().probe(probe_size);
    }

    [[nodiscard]] const Degrees& degrees() const override { return *scope_.graph.degrees; }
    Rows draw(double rate, std::uint64_t seed) override { return sampler().draw(rate, seed); }
    Scope whole(Components, int) override { return std::move(scope_); }
    [[nodiscard]] const Scope* in_memory() const override { return &scope_; }

    Buffer<double> neighbour_sums(const Eigen::VectorXd& position) override {
        Buffer<double> sums(position.size());
        RealProduct{scope_.graph}([&](Index v) { return Real{{position[v]}}; },
                                  [&](Index v, Real out, Real in) { return sums[v] = (out + in).at[0]; });
        return sums;
    }

    void operator()(int row, const int* offsets, Index count, int* other, double* weight) const {
        const Graph& graph = scope_.graph;
        const Index first = graph.rows->start[row];
        for (Index i = 0; i < count; ++i) {
            other[i] = graph.rows->other[first + offsets[i]];
            weight[i] = graph.weight(first + offsets[i]);
        }
    }

private:
    [[nodiscard]] EdgeSampler sampler() const {
        return {*scope_.graph.rows, *this, degrees(), scope_.graph.heaviest, threads};
    }

    Scope scope_;
};

/// A matrix whose degrees the caller vouches for. Nothing here reads all its entries.
class TrustedMatrix final : public Population {
public:
    TrustedMatrix(StoredMatrix matrix, const KnownDegrees& known, const RunOptions& run)
        : matrix_(std::move(matrix)), max_weight_(known.max_weight), run_(run) {
        const int size = matrix_.shape().size();
        require(known.out.size() == size && known.in.size() == size,
                {"the graph has ", size, " vertices, but there are ", known.out.size(),
                 " known out-degrees and ", known.in.size(), " in-degrees"});
        require_positive(max_weight_, "max_weight");
        can_mend = false;
        unit = unit_for(max_weight_);
        max_weight_ /= unit;
        degrees_ = {Buffer<double>(size), Buffer<double>(size)};
        for (int v = 0; v < size; ++v) {
            degrees_.out[v] = in_units(known.out[v], unit);
            degrees_.in[v] = in_units(known.in[v], unit);
            if (!is_weight(known.out[v]) || !is_weight(known.in[v])) {
                reject({"vertex ", v, " has known degrees ", known.out[v], " and ", known.in[v],
                        "; they must be finite and not negative"});
            }
            active += degrees_[v] > 0 ? 1 : 0;
        }
        edges = entries = matrix_.shape().entries();
        require_edges(size, active > 0 ? edges : 0, 0);
        threads = threads_for(entries, run.threads);
        probe = sampler().probe(probe_size / 4);
    }

    [[nodiscard]] const Degrees& degrees() const override { return degrees_; }
    Rows draw(double rate, std::uint64_t seed) override { return sampler().draw(rate, seed); }

    Scope whole(Components choice, int k) override {
        return select_scope(checked_graph(std::move(matrix_), run_), choice, k);
    }

    void operator()(int row, const int* offsets, Index count, int* other, double* weight) const {
        matrix_.read(row, offsets, count, other, weight);
        for (Index i = 0; i < count && unit != 1; ++i) {
            weight[i] = is_finite(weight[i]) ? in_units(weight[i], unit) : weight[i];
        }
    }

private:
    [[nodiscard]] EdgeSampler sampler() const {
        return {matrix_.shape(), *this, degrees_, max_weight_, threads};
    }

    StoredMatrix matrix_;
    Degrees degrees_;
    double max_weight_;
    const RunOptions& run_;
};

inline std::unique_ptr<Population> make_population(StoredMatrix matrix, int k, Components components,
                                                   const SparsifyOptions& options, const RunOptions& run) {
    if (options.known_degrees) {
        return std::make_unique<TrustedMatrix>(std::move(matrix), *options.known_degrees, run);
    }
    return std::make_unique<WholeGraph>(select_scope(checked_graph(std::move(matrix), run), components, k));
}

} // namespace simpleherm::detail
