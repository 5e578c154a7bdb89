#pragma once

#include <simpleherm/graph/rows.hpp>

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>

#include <exception>

namespace simpleherm::detail {

/// A sparse Cholesky factor that refuses, early, any matrix that it would fill.
///
/// Long thin graphs, on which iterations crawl, have small factors. Expanders, whose factors would
/// not fit in memory, need none.
class SparseFactor {
public:
    /// The largest matrix, in entries, that is worth ordering.
    static constexpr Index most_entries = 16'000'000;

    /// Takes the entries on and below the diagonal, and returns whether a factor is affordable.
    bool analyse(int size, FunctionRef<void(EdgeVisitor)> lower_entries) {
        // The rows of the lower triangle are the columns of the upper one.
        const Adjacency lower = to_adjacency(gather_rows(size, lower_entries));
        upper_.resize(size, size);
        upper_.resizeNonZeros(lower.nonZeros());
        std::copy_n(lower.outerIndexPtr(), size + 1, upper_.outerIndexPtr());
        std::copy_n(lower.innerIndexPtr(), lower.nonZeros(), upper_.innerIndexPtr());
        std::copy_n(lower.valuePtr(), lower.nonZeros(), upper_.valuePtr());
        try {
            solver_.analyzePattern(upper_);
        } catch (const TooFull&) {
            return false;
        }
        return true;
    }

    /// Factors the matrix less `shift` times the identity. Returns whether that is positive definite.
    bool factor(double shift) {
        solver_.setShift(-shift);
        solver_.factorize(upper_);
        if (solver_.info() != Eigen::Success) {
            return false;
        }
        const Eigen::VectorXd pivots = solver_.vectorD();
        return std::all_of(pivots.data(), pivots.data() + pivots.size(), [](double d) { return d > 0; });
    }

    void solve(const double* right, double* solution) const {
        Eigen::VectorXd x(upper_.rows());
        std::copy_n(right, x.size(), x.data());
        const Eigen::VectorXd y = solver_.solve(x);
        std::copy_n(y.data(), y.size(), solution);
    }

private:
    using Matrix = Eigen::SparseMatrix<double>;
    struct TooFull : std::exception {};

    /// Minimum degree, then a walk of the elimination tree that gives up at a bound on the work.
    struct GuardedOrdering {
        using PermutationType = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

        void operator()(const Matrix& full, PermutationType& order) const {
            Matrix scratch = full;
            Eigen::internal::minimum_degree_ordering(scratch, order);
            const auto size = static_cast<int>(full.rows());
            Buffer<int> place(size);
            Buffer<int> parent(size, -1);
            Buffer<int> seen(size, -1);
            Buffer<int> length(size, 0);
            for (int j = 0; j < size; ++j) {
                place[order.indices()[j]] = j;
            }
            Index fill = 0;
            Index work = 0;
            for (int j = 0; j < size; ++j) {
                for (Matrix::InnerIterator entry(full, order.indices()[j]); entry; ++entry) {
                    for (int i = place[entry.index()]; i < j && seen[i] != j; i = parent[i]) {
                        parent[i] = parent[i] < 0 ? j : parent[i];
                        seen[i] = j;
                        work += ++length[i];
                        ++fill;
                    }
                }
                if (fill > 6 * most_entries || work > 20'000'000'000) {
                    throw TooFull();
                }
            }
        }
    };

    Matrix upper_;
    Eigen::SimplicialLDLT<Matrix, Eigen::Upper, GuardedOrdering> solver_;
};

} // namespace simpleherm::detail
