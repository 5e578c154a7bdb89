#include "support/sampling.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#ifdef __unix__
#include <sys/wait.h>
#include <unistd.h>
#endif

// A program of its own, so that it can be built under ThreadSanitizer, and only where OpenMP is.
namespace test {
namespace {

/// Counts the loops that really ran on several threads, and keeps a busy machine from making them serial.
class Threaded {
public:
    Threaded() { detail::Backoff::of_this_thread().insist(true); }
    Threaded(const Threaded&) = delete;
    Threaded& operator=(const Threaded&) = delete;
    ~Threaded() { detail::Backoff::of_this_thread().insist(false); }
    [[nodiscard]] std::int64_t loops() const { return detail::Backoff::of_this_thread().loops() - before_; }

private:
    std::int64_t before_ = detail::Backoff::of_this_thread().loops();
};

/// A k of 0 is left to the library.
void check_same_bits(const Adjacency& matrix, int k, Options options, const Ints& counts) {
    const auto run = [&](int threads) {
        options.threads = threads;
        options.standard_errors = matrix.nonZeros() < 1'000'000;
        return k > 0 ? simple_herm(matrix, k, options) : simple_herm(matrix, options);
    };
    const Result serial = run(1);
    for (const int threads : counts) {
        CAPTURE(threads);
        const Threaded watch;
        const Result threaded = run(threads);
        CHECK(watch.loops() > 0);
        CHECK((threaded.labels == serial.labels && threaded.embedding == serial.embedding));
        CHECK((threaded.position == serial.position && threaded.confidence == serial.confidence));
        CHECK((threaded.flow == serial.flow && threaded.standard_error == serial.standard_error));
        CHECK(threaded.edges_kept == serial.edges_kept);
        CHECK(threaded.evidence.explained == serial.evidence.explained);
        CHECK(threaded.evidence.chance == serial.evidence.chance);
        CHECK((threaded.evidence.verdict == serial.evidence.verdict && threaded.k_source == serial.k_source));
    }
}

} // namespace

TEST_CASE("the parallel loop really runs its tasks at once", "[threads]") {
    constexpr int threads = 4;
    REQUIRE(detail::threads_for(100'000'000, threads) == threads);
    std::atomic<int> arrived = 0;
    std::atomic<int> met = 0;
    std::thread([&] { // A new thread has seen no busy machine, so it asks for all its helpers.
        detail::parallel_for(threads, threads, [&](detail::Index) {
            ++arrived;
            for (int wait = 0; wait < 20'000 && arrived < threads; ++wait) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
            met += arrived == threads ? 1 : 0;
        });
    })
        .join();
    CHECK(met == threads);
}

TEST_CASE("every count of threads gives the same bits", "[threads]") {
    const Adjacency chain = planted_chain(12'000, 3, 0.04, 0.9).adjacency;
    REQUIRE(chain.nonZeros() > 1'500'000); // Enough work for three threads.
    const Options options = GENERATE(Options{}, with(Embedding::levels), with(Refinement::block_model),
                                     with(Refinement::flow_ratio), with(budget_of(1'100'000)));
    check_same_bits(chain, 3, options, {2, 3});
}

TEST_CASE("so do a run without k, and one that makes the sign-flip test", "[threads]") {
    check_same_bits(planted_chain(3000, 3, 0.06, 0.9).adjacency, 0, {}, {2, 3});
    const Adjacency noise = planted_blocks(6000, 3, 0.01, 0.5).adjacency;
    REQUIRE(simple_herm(noise, 3).evidence.verdict == Verdict::chance);
    check_same_bits(noise, 3, {}, {2, 3});
}

TEST_CASE("an exception on a worker thread reaches the caller, the earliest task's first", "[threads]") {
    const Threaded watch;
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<bool> has_thrown = false;
    const auto only_helpers_throw = [&](detail::Index) {
        if (std::this_thread::get_id() != caller) {
            has_thrown = true;
            throw InvalidInput("from a helper");
        }
        for (int wait = 0; wait < 20'000 && !has_thrown; ++wait) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    };
    CHECK(refusal([&] { detail::parallel_for(2, 2, only_helpers_throw); }) == "from a helper");
    const auto most_throw = [](detail::Index task) { detail::require(task < 7, {"task ", task}); };
    CHECK(refusal([&] { detail::parallel_for(64, 4, most_throw); }) == "task 7");
}

TEST_CASE("so does a sparse graph with weights, trees and stray components", "[threads]") {
    const Adjacency chain = log_normal(planted_chain(150'000, 3, 5e-5, 0.9).adjacency, 0.5, 1);
    REQUIRE(simple_herm(chain, 3).components > 1);
    check_same_bits(chain, 3, {}, {2, 5});
}

TEST_CASE("so does the hierarchy", "[threads]") {
    const Adjacency matrix = GENERATE(log_normal(grid(200, 200), 1, 1), bridged_chains(4000, 20));
    check_same_bits(matrix, 4, with(Embedding::levels), {2, 3});
}

TEST_CASE("so do graphs whose vectors outgrow the cache, on up to 64 threads", "[large]") {
    const Adjacency sparse = planted_chain(600'000, 3, 7.5e-5, 0.9).adjacency;
    REQUIRE(sparse.nonZeros() > 10'000'000);
    Options options = with(GENERATE(Embedding::automatic, Embedding::levels));
    check_same_bits(sparse, 3, options, {2, 7, 64});
    options.copy_edges = false;
    check_same_bits(sparse, 3, options, {7});
}

TEST_CASE("so do the baselines and choose_k", "[large]") {
    const Adjacency chain = planted_chain(9000, 2, 0.03, 0.9).adjacency;
    REQUIRE(chain.nonZeros() > 1'000'000);
    const auto run = [&](int threads) {
        BaselineOptions options;
        ChooseKOptions range;
        options.threads = range.threads = threads;
        range.min_k = range.max_k = 2;
        return std::tuple(list(herm_rw(chain, 2, options).labels), list(dd_sym(chain, 2, options).labels),
                          choose_k(chain, range).candidates.back().score);
    };
    const Threaded watch;
    CHECK((run(1) == run(2)));
    CHECK(watch.loops() > 0);
}

TEST_CASE("concurrent calls give the same bits", "[threads]") {
    const Adjacency matrix = planted_chain(6000, 3, 0.12, 0.8).adjacency;
    const Result alone = simple_herm(matrix, 3);
    std::vector<std::future<Result>> calls(3);
    for (auto& call : calls) {
        call = std::async(std::launch::async, [&] { return simple_herm(matrix, 3); });
    }
    for (auto& call : calls) {
        const Result result = call.get();
        CHECK((result.embedding == alone.embedding && result.labels == alone.labels));
    }
}

#ifdef __unix__
TEST_CASE("a child that is forked after a threaded call can run on one thread", "[large]") {
    const Adjacency matrix = planted_chain(6000, 3, 0.12, 0.8).adjacency;
    const Threaded watch;
    Options options;
    options.threads = 2;
    const Result parent = simple_herm(matrix, 3, options);
    REQUIRE(watch.loops() > 0);
    const pid_t child = fork();
    if (child == 0) {
        alarm(120);
        options.threads = 1;
        _exit(simple_herm(matrix, 3, options).labels == parent.labels ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
}
#endif

} // namespace test
