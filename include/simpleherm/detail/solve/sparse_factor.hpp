#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <Eigen/OrderingMethods>

#include <algorithm>
#include <complex>

namespace simpleherm::detail {

/// A sparse factor L D L^H of a Hermitian matrix, which refuses any matrix that it would fill.
///
/// Long thin graphs, on which iterations crawl, have small factors. Row j of L is found by one sparse
/// triangular solve, whose pattern is a subtree of the elimination tree (Liu, SIAM J. Matrix Anal.
/// Appl. 11, 1990). Eigen's SimplicialLDLT can neither foresee its work nor be stopped.
class SparseFactor {
public:
    using Complex = std::complex<double>;

    /// Receives (row, column, value) for one of each two mirrored entries. Repeats add up.
    using EntryVisitor = FunctionRef<void(int, int, Complex)>;

    /// The largest matrix, in entries, that is worth ordering.
    static constexpr Index most_entries = 8'000'000;

    explicit SparseFactor(const RunOptions& run) : run_(run) {}

    /// Takes the entries, and returns whether a factor takes no more than `most_work` multiplications.
    bool analyse(int size, FunctionRef<void(EntryVisitor)> entries, double most_work) {
        size_ = size;
        order(entries);
        const auto part = [&](bool is_real) {
            return gather_rows(size, [&](EdgeVisitor visit) {
                entries([&](int u, int v, Complex value) {
                    const double imaginary = place_[u] < place_[v] ? value.imag() : -value.imag();
                    visit({std::max(place_[u], place_[v]), std::min(place_[u], place_[v]),
                           is_real ? value.real() : imaginary});
                });
            });
        };
        real_ = part(true);
        imaginary_ = part(false);
        return count_fill(most_work);
    }

    /// Factors the matrix less `shift` times the identity. Returns whether that is positive definite.
    bool factor(double shift) {
        if (pivot_.size() == 0) {
            pivot_ = Buffer<double>(size_);
            row_ = Buffer<int>(column_start_[size_]);
            value_ = Buffer<Complex>(column_start_[size_]);
        }
        Buffer<Index> column_end = column_start_.copy();
        Buffer<Complex> y(size_, 0.0);
        Buffer<int> seen(size_, -1);
        Buffer<int> pattern(size_);
        for (int j = 0; j < size_; ++j) {
            if (j % rows_between_reports == 0) {
                report_progress(run_, "factoring", j, size_);
            }
            for (Index at = real_.start[j]; at < real_.start[j + 1]; ++at) {
                y[real_.other[at]] += Complex(real_.weight[at], imaginary_.weight[at]);
            }
            double d = std::exchange(y[j], 0).real() - shift;
            for (int top = find_pattern(j, seen, pattern); top < size_; ++top) {
                const int i = pattern[top];
                const Complex y_i = std::exchange(y[i], 0);
                for (Index at = column_start_[i]; at < column_end[i]; ++at) {
                    y[row_[at]] -= times(value_[at], y_i);
                }
                row_[column_end[i]] = j;
                const Complex l_ji = value_[column_end[i]++] = std::conj(y_i) / pivot_[i];
                d -= times(l_ji, y_i).real();
            }
            if (!(d > 0)) {
                return false;
            }
            pivot_[j] = d;
        }
        return true;
    }

    /// Overwrites a right-hand side, given as 2n reals, with the solution.
    void solve(double* vector) const {
        Buffer<Complex> x(size_);
        for (Index v = 0; v < size_; ++v) {
            x[place_[v]] = {vector[2 * v], vector[2 * v + 1]};
        }
        for (int i = 0; i < size_; ++i) {
            for (Index at = column_start_[i]; at < column_start_[i + 1]; ++at) {
                x[row_[at]] -= times(value_[at], x[i]);
            }
        }
        for (int i = size_ - 1; i >= 0; --i) {
            Complex sum = x[i] / pivot_[i];
            for (Index at = column_start_[i]; at < column_start_[i + 1]; ++at) {
                sum -= times(std::conj(value_[at]), x[row_[at]]);
            }
            x[i] = sum;
        }
        for (Index v = 0; v < size_; ++v) {
            vector[2 * v] = x[place_[v]].real();
            vector[2 * v + 1] = x[place_[v]].imag();
        }
    }

private:
    static constexpr int rows_between_reports = 256;
    static constexpr Index most_fill = 50'000'000; ///< A gigabyte.

    /// The standard product also looks for infinities, which takes longer than it does.
    static Complex times(Complex a, Complex b) {
        return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
    }

    /// Approximate minimum degree.
    void order(FunctionRef<void(EntryVisitor)> entries) {
        report_progress(run_, "factoring", 0, size_);
        const Adjacency lower = to_adjacency(gather_rows(size_, [&](EdgeVisitor visit) {
            entries([&](int u, int v, Complex) { visit({std::max(u, v), std::min(u, v)}); });
        }));
        Eigen::AMDOrdering<int>::PermutationType permutation;
        Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), permutation);
        place_ = Buffer<int>(size_);
        for (int j = 0; j < size_; ++j) {
            place_[permutation.indices()[j]] = j;
        }
    }

    /// Builds the elimination tree and the lengths of the columns, or gives up at the bounds.
    bool count_fill(double most_work) {
        parent_ = Buffer<int>(size_, -1);
        column_start_ = Buffer<Index>(Index{size_} + 1, 0);
        Buffer<int> seen(size_, -1);
        Index fill = 0;
        double work = 0;
        for (int j = 0; j < size_; ++j) {
            for (Index at = real_.start[j]; at < real_.start[j + 1]; ++at) {
                for (int i = real_.other[at]; i < j && seen[i] != j; i = parent_[i]) {
                    parent_[i] = parent_[i] < 0 ? j : parent_[i];
                    seen[i] = j;
                    work += static_cast<double>(++column_start_[i + 1]);
                    ++fill;
                }
            }
            if (fill > most_fill || work > most_work) {
                return false;
            }
        }
        for (int j = 0; j < size_; ++j) {
            column_start_[j + 1] += column_start_[j];
        }
        return true;
    }

    /// Lists the columns of row j of L at the end of `pattern`, children first, and returns where.
    int find_pattern(int j, Buffer<int>& seen, Buffer<int>& pattern) const {
        int top = size_;
        for (Index at = real_.start[j]; at < real_.start[j + 1]; ++at) {
            int length = 0;
            for (int i = real_.other[at]; i < j && seen[i] != j; i = parent_[i]) {
                seen[pattern[length++] = i] = j;
            }
            while (length > 0) {
                pattern[--top] = pattern[--length];
            }
        }
        return top;
    }

    const RunOptions& run_;
    int size_ = 0;
    Buffer<int> place_; ///< Each row's place in the order of elimination.
    Rows real_;         ///< The columns of the upper triangle, in that order.
    Rows imaginary_;
    Buffer<int> parent_;
    Buffer<Index> column_start_;
    Buffer<int> row_;
    Buffer<Complex> value_;
    Buffer<double> pivot_;
};

} // namespace simpleherm::detail
