// Runs under mpirun. Each rank also solves the whole graph in memory, and compares its own rows.

#include "support/null_graphs.hpp"

#include <simpleherm/io/read_any.hpp>
#include <simpleherm/petsc/simple_herm.hpp>

#include <random>
#include <set>

namespace test {
namespace {

using detail::checked_call;

/// This rank's rows of a matrix.
class Distributed {
public:
    explicit Distributed(const Adjacency& whole) {
        [[maybe_unused]] static const bool is_started =
            SlepcInitializeNoArguments() == 0 && std::atexit([] { static_cast<void>(SlepcFinalize()); }) == 0;
        auto total = static_cast<PetscInt>(whole.rows());
        checked_call(PetscSplitOwnership(PETSC_COMM_WORLD, &size_, &total));
        checked_call(MPI_Exscan(&size_, &first_, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
        const Adjacency own = whole.middleRows(first_, size_);
        const std::vector<PetscInt> starts(own.outerIndexPtr(), own.outerIndexPtr() + size_ + 1);
        const std::vector<PetscInt> heads(own.innerIndexPtr(), own.innerIndexPtr() + own.nonZeros());
        const std::vector<PetscScalar> weights(own.valuePtr(), own.valuePtr() + own.nonZeros());
        checked_call(MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, size_, size_, total, total, starts.data(),
                                               heads.data(), weights.data(), matrix_.place()));
    }

    [[nodiscard]] Mat matrix() const { return matrix_; }

    template <class Vector> [[nodiscard]] Vector own(const Vector& all) const {
        return all.segment(first_, size_);
    }

    /// The share of all labels that agree with the whole graph's.
    [[nodiscard]] double agreement(const Result& own, const Result& whole) const {
        const auto same = (own.labels.array() == whole.labels.segment(first_, size_).array()).count();
        return detail::Ranks(PETSC_COMM_WORLD).team().sum(static_cast<double>(same)) /
               static_cast<double>(whole.labels.size());
    }

private:
    PetscInt first_ = 0;
    PetscInt size_ = PETSC_DECIDE;
    detail::Owned<Mat, MatDestroy> matrix_;
};

void check_as_in_memory(const char* name, const Adjacency& whole, int k, const Options& options = {}) {
    INFO(name);
    const Distributed spread(whole);
    const Result found =
        k > 0 ? simple_herm(spread.matrix(), k, options) : simple_herm(spread.matrix(), options);
    const Result expected =
        k > 0 ? simple_herm(whole, k, without_blocks(options)) : simple_herm(whole, options);
    CHECK(((found.outflow - spread.own(expected.outflow)).array().abs() <= 1e-12 * found.outflow.array())
              .all());
    CHECK(((found.inflow - spread.own(expected.inflow)).array().abs() <= 1e-12 * found.inflow.array()).all());
    const double agreement = spread.agreement(found, expected);
    CHECK(agreement >= 0.99);
    CHECK(found.embedding_used == expected.embedding_used);
    if (expected.embedding_used == Embedding::published) {
        CHECK_THAT(found.eigenvalue, WithinAbs(expected.eigenvalue, 1e-7));
    }
    CHECK((agreement < 1 ||
           (found.flow / found.flow.maxCoeff()).isApprox(expected.flow / found.flow.maxCoeff())));
    CHECK(std::tuple(found.edges, found.self_loops, found.components) ==
          std::tuple(expected.edges, expected.self_loops, expected.components));
    CHECK(found.evidence.verdict == expected.evidence.verdict);
    CHECK_THAT(found.evidence.explained, WithinAbs(expected.evidence.explained, 0.005));
    CHECK_THAT(found.evidence.chance,
               WithinAbs(expected.evidence.chance, 0.15 * expected.evidence.chance + 1e-9));
    const bool is_loose = warns(expected.warnings, WarningCode::loosely_joined); // Ranks do not seek that.
    CHECK(found.warnings.size() + (is_loose ? 1U : 0U) == expected.warnings.size());
    for (const Warning& warning : expected.warnings) {
        CHECK(warns(found.warnings, warning.code) == (warning.code != WarningCode::loosely_joined));
    }
}

Adjacency mixed(const Edges& edges) {
    const Adjacency matrix = matrix_of(edges);
    return renamed(matrix, Dice(1).permutation(static_cast<int>(matrix.rows()) + 3)); // Three have no edge.
}

} // namespace

TEST_CASE("planted chains, tails and components give the in-memory result", "[ranks]") {
    const Edges chain = edges_of(planted_chain(1600, 4, 0.05, 0.9).adjacency);
    Dice dice(1);
    Edges strays = edges_of(planted_chain(1400, 4, 0.06, 0.9, 2).adjacency, 1600);
    for (int first = 3000; first < 3600; first += 6) {
        strays = strays + edges_of(random_connected(6, dice.below(4), dice), first);
    }
    const Edges hung = edges_of(grid(1, 200), 1599) + edges_of(random_connected(300, 0, dice), 1798) +
                       Edges{{5, 5}, {2100, 7, 1e5}, {7, 2100}};
    check_as_in_memory("a chain", mixed(chain), 4);
    check_as_in_memory("a chain at 1e300", 1e300 * log_normal(mixed(chain), 0.5, 1), 4);
    check_as_in_memory("a tail", mixed(chain + hung), 4);
    check_as_in_memory("components", mixed(chain + strays), 4);
    check_as_in_memory("their levels", mixed(chain + strays), 4, with(Embedding::levels));
    check_as_in_memory("the largest", mixed(chain + strays), 4, Options::published());
    check_as_in_memory("a light path", mixed(chain + edges_of(grid(1, 40), 1600)), 4);
    check_as_in_memory("a vote", two_communities(100, 1).adjacency, 4, with(Embedding::levels));
    check_as_in_memory("no k", mixed(edges_of(planted_chain(600, 5, 0.3, 0.95).adjacency)), 0);
    Options options;
    options.weighting = Weighting::logarithmic;
    check_as_in_memory("logarithms", log_normal(mixed(chain), 2, 1), 4, options);
}

TEST_CASE("so do tiny, exact and senseless graphs", "[ranks]") {
    Dice dice(2);
    const Adjacency half = random_connected(30, 40, dice);
    check_as_in_memory("one edge", grid(1, 2), 2);
    check_as_in_memory("a triangle", matrix_of({{0, 1}, {1, 2}, {0, 2}}), 3);
    check_as_in_memory("a tree", mixed(edges_of(random_connected(200, 0, dice))), 3);
    check_as_in_memory("a ring", matrix_of(edges_of(grid(1, 40)) + Edges{{39, 0}}), 4);
    check_as_in_memory("symmetric", half + Adjacency(half.transpose()), 3);
    check_as_in_memory("a weighted forest", log_normal(mixed(edges_of(grid(1, 9)) + star(20, 21, 900)), 2, 1),
                       2);
    check_as_in_memory("random", null_graph(1, 1), 4);
}

TEST_CASE("ids are numbered as a sorted set has them, whether close or scattered", "[ranks]") {
    const PetscInt largest = GENERATE(as<PetscInt>{}, 1, 5000, std::numeric_limits<PetscInt>::max());
    std::mt19937_64 random(1);
    std::set<PetscInt> ids = {0, largest};
    while (ids.size() < 2000 && static_cast<PetscInt>(ids.size()) <= largest) {
        ids.insert(std::uniform_int_distribution<PetscInt>(0, largest)(random));
    }
    std::vector<PetscInt> twice(ids.begin(), ids.end());
    twice.insert(twice.end(), ids.begin(), ids.end());
    std::shuffle(twice.begin(), twice.end(), random);
    detail::Numbering numbering;
    std::for_each(twice.begin(), twice.end(), [&](PetscInt id) { numbering.add(id); });
    std::vector<PetscInt> members;
    numbering.close([&](PetscInt id) { members.push_back(id); });
    REQUIRE(members == std::vector<PetscInt>(ids.begin(), ids.end()));
    for (std::size_t i = 0; i < members.size(); ++i) {
        REQUIRE(numbering.number_of(members[i]) == static_cast<int>(i));
    }
}

TEST_CASE("one rank's fault, or its wish to stop, reaches all", "[ranks]") {
    const Distributed faulty(matrix_of(edges_of(grid(1, 20)) + Edges{{19, 3, -2}}));
    CHECK_THAT(refusal([&] { simple_herm(faulty.matrix(), 2); }), mentions("edge 19 -> 3 has weight -2"));
    const Distributed sound(planted_chain(200, 4, 0.3, 0.9).adjacency);
    CHECK_THAT(refusal([&] { simple_herm(sound.matrix(), 4, with(Refinement::block_model)); }),
               mentions("refinement"));
    CHECK_THAT(refusal([&] { simple_herm(sound.matrix(), 201); }), mentions("only 200 vertices"));
    Options options = with(GENERATE(Embedding::automatic, Embedding::levels));
    if (const detail::Ranks ranks(PETSC_COMM_WORLD); ranks.rank() + 1 == ranks.count()) {
        options.progress = [](const Progress& at) { return at.done < 2; };
    }
    CHECK_THROWS_AS(simple_herm(sound.matrix(), 4, options), Cancelled);
}

TEST_CASE("errors on ranks are those from own edges in memory", "[ranks]") {
    const Adjacency whole =
        log_normal(mixed(edges_of(planted_chain(400, 4, 0.1, 0.9).adjacency) + Edges{{400, 401}}), 0.5, 1);
    const Distributed spread(whole);
    Options options = with_errors();
    options.observations = GENERATE(Observations::edges, Observations::counts);
    options.error_draws = 0;
    const Result found = simple_herm(spread.matrix(), 4, options);
    const Result expected = simple_herm(whole, 4, options);
    CHECK(found.standard_error.isApprox(spread.own(expected.standard_error), 1e-4));
    CHECK(found.edge_count == spread.own(expected.edge_count));
    CHECK(std::abs(found.prediction.accuracy - expected.prediction.accuracy) < 1e-3);
    CHECK(std::abs(found.prediction.scale / expected.prediction.scale - 1) < 1e-2);
    CHECK((found.in_largest_component == spread.own(expected.in_largest_component)).all());
}

TEST_CASE("no solver is taken at its word, and a prefix keeps a host's options out", "[ranks]") {
    const Distributed spread(planted_chain(400, 4, 0.1, 0.9).adjacency);
    Options options = with(Embedding::levels);
    const Result expected = simple_herm(spread.matrix(), 4, options);
    const auto outcome = [&](const char* name, const char* value) -> std::string {
        checked_call(PetscOptionsSetValue(nullptr, name, value));
        std::string said;
        try {
            said = (simple_herm(spread.matrix(), 4, options).position - expected.position).norm() < 1e-3
                       ? "the same"
                       : "another";
        } catch (const NotConverged& error) {
            said = error.what();
        }
        checked_call(PetscOptionsClearValue(nullptr, name));
        return said;
    };
    CHECK_THAT(outcome("-ksp_type", "preonly"), mentions("true residual"));
    CHECK(outcome("-pc_type", "gamg") == "the same");
#ifdef PETSC_HAVE_HYPRE
    CHECK(outcome("-pc_type", "hypre") == "the same");
#endif
    options.petsc_prefix = "chain_";
    CHECK(outcome("-ksp_type", "preonly") == "the same");
    CHECK_THAT(outcome("-chain_ksp_type", "preonly"), mentions("true residual"));
}

TEST_CASE("a matrix that has no rows to give is refused by its type", "[ranks]") {
    const Distributed spread(grid(4, 4));
    Mat plain = spread.matrix();
    std::array<detail::Owned<Mat, MatDestroy>, 3> others;
    checked_call(MatCreateTranspose(plain, others[0].place()));
    checked_call(MatCreateNest(PETSC_COMM_WORLD, 1, nullptr, 1, nullptr, &plain, others[1].place()));
    checked_call(MatConvert(plain, MATMPISELL, MAT_INITIAL_MATRIX, others[2].place()));
    for (const auto& other : others) {
        CHECK_THAT(refusal([&] { simple_herm(static_cast<Mat>(other), 2); }), mentions("of type"));
    }
}

TEST_CASE("an exchange that one count cannot hold goes in pieces", "[ranks]") {
    const Distributed starts_petsc(grid(1, 2));
    const detail::Ranks ranks(PETSC_COMM_WORLD);
    const auto records = [](int from, int to) {
        Ints numbers(static_cast<std::size_t>(7 * from + 3 * to));
        std::iota(numbers.begin(), numbers.end(), 1000 * from + 100 * to);
        return numbers;
    };
    std::vector<Ints> outgoing;
    Ints expected;
    for (int other = 0; other < ranks.count(); ++other) {
        outgoing.push_back(records(ranks.rank(), other));
        const Ints coming = records(other, ranks.rank());
        expected.insert(expected.end(), coming.begin(), coming.end());
    }
    CHECK(ranks.exchange(outgoing, 4) == expected);
}

TEST_CASE("so do real graphs", "[.real_ranks]") {
    const char* folder = std::getenv("SIMPLEHERM_DATA_DIR");
    REQUIRE(folder != nullptr);
    for (const char* name :
         {"citations.tsv.gz", "fly-larva.tsv", "mushroom-body.tsv", "notre-dame.tsv.gz", "slashdot.tsv.gz",
          "tennis.tsv", "wiki-votes.tsv", "words.tsv.gz", "ythan.tsv", "zewail.tsv"}) {
        check_as_in_memory(name, read_any_graph(std::filesystem::path(folder) / "real" / name).adjacency, 4);
    }
}

} // namespace test
