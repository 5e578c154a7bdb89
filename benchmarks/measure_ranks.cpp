// Times one job on a distributed matrix. Takes a .csr file from workloads.py, k and a count of runs, and
// prints JSON. Each rank reads only its own rows.

#include "rows_file.hpp"

#include <simpleherm/petsc/simple_herm.hpp>

#include <sys/resource.h>

#include <iostream>

namespace {

using simpleherm::detail::checked_call;

void load_own_rows(const char* path, Mat* matrix) {
    std::ifstream file(path, std::ios::binary);
    const auto read = [&](auto kind, std::int64_t offset, std::int64_t first, std::int64_t count) {
        std::vector<decltype(kind)> values(static_cast<std::size_t>(count));
        constexpr auto each = static_cast<std::int64_t>(sizeof kind);
        file.seekg(offset + first * each).read(reinterpret_cast<char*>(values.data()), count * each);
        return values;
    };
    const std::vector<std::int64_t> sizes = read(std::int64_t{}, 0, 0, 2);
    const simpleherm::detail::Ranks ranks(PETSC_COMM_WORLD);
    const std::int64_t first = sizes[0] * ranks.rank() / ranks.count();
    const auto rows = static_cast<int>(sizes[0] * (ranks.rank() + 1) / ranks.count() - first);
    std::vector<int> starts = read(int{}, 16, first, rows + 1);
    const int skipped = starts[0];
    std::for_each(starts.begin(), starts.end(), [=](int& start) { start -= skipped; });
    const std::int64_t heads_at = 16 + 4 * (sizes[0] + 1);
    checked_call(MatCreateMPIAIJWithArrays(
        ranks.comm(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, starts.data(),
        read(int{}, heads_at, skipped, starts.back()).data(),
        read(double{}, heads_at + 4 * sizes[1], skipped, starts.back()).data(), matrix));
}

void measure_on_ranks(const char* path, int k, int runs) {
    const simpleherm::detail::Ranks ranks(PETSC_COMM_WORLD);
    simpleherm::detail::Owned<Mat, MatDestroy> matrix;
    load_own_rows(path, matrix.place());
    simpleherm::Result result;
    double seconds = HUGE_VAL;
    double peak = 0;
    for (int run = 0; run < runs; ++run) {
        seconds = std::min(seconds, ranks.team().max(benchmarks::seconds_of(
                                        [&] { result = simpleherm::simple_herm(matrix, k); })));
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        peak = run == 0 ? ranks.team().max(1024 * static_cast<double>(usage.ru_maxrss)) : peak;
    }
    // PETSc counts the bytes of its messages. Progress is reported before each product.
    double before = 0;
    double sent = 0;
    simpleherm::Options watched;
    watched.progress = [&](const simpleherm::Progress& at) {
        sent = at.stage == "eigenvector" && at.done == 2 ? petsc_isend_len - before : sent;
        before = petsc_isend_len;
        return true;
    };
    simpleherm::simple_herm(matrix, k, watched);
    sent = ranks.team().max(sent);
    if (ranks.rank() == 0) {
        std::cout << R"({"seconds": )" << seconds << R"(, "peak_bytes": )" << peak << R"(, "sent_bytes": )"
                  << sent << R"(, "products": )" << result.products << "}\n";
    }
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 4 || SlepcInitializeNoArguments() != 0) {
        return 2;
    }
    measure_on_ranks(argv[1], std::stoi(argv[2]), std::stoi(argv[3]));
    return SlepcFinalize();
}
