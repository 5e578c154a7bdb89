#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <limits>
#include <type_traits>

// The only code that depends on the caller's matrix type. All that lies behind it compiles once.

namespace simpleherm::detail {

/// Random access to the entries of any sparse matrix. Making one reads no entry of a matrix that
/// has arrays; an expression is evaluated.
class StoredMatrix {
public:
    template <class Derived> explicit StoredMatrix(const Eigen::EigenBase<Derived>& base) {
        static_assert(std::is_arithmetic_v<typename Derived::Scalar>, "weights must be real numbers");
        const Derived& matrix = base.derived();
        require(matrix.rows() == matrix.cols(),
                {"the adjacency matrix must be square, but has ", matrix.rows(), " {row|rows} and ",
                 matrix.cols(), " {column|columns}"});
        require(matrix.rows() < std::numeric_limits<int>::max(),
                {"the graph has ", matrix.rows(), " {vertex|vertices}; the limit is 2147483646"});
        rows_.start = Buffer<Index>(matrix.rows() + 1);
        if constexpr (std::is_base_of_v<Eigen::SparseCompressedBase<Derived>, Derived>) {
            rows_.incoming = !Derived::IsRowMajor;
            borrow(matrix.outerIndexPtr(), matrix.innerNonZeroPtr(), matrix.innerIndexPtr(),
                   matrix.valuePtr());
        } else if constexpr (std::is_base_of_v<Eigen::SparseMatrixBase<Derived>, Derived>) {
            evaluate(matrix);
        } else { // A self-adjoint view or a symmetric permutation, which can only be assigned.
            static_assert(!std::is_base_of_v<Eigen::DenseBase<Derived>, Derived>,
                          "pass a dense matrix as matrix.sparseView()");
            Eigen::SparseMatrix<typename Derived::Scalar, Eigen::ColMajor, typename Derived::StorageIndex>
                full;
            full = matrix;
            evaluate(full);
        }
    }

    /// The shape of the rows. Their arrays may be absent: use `read`.
    [[nodiscard]] const Rows& shape() const { return rows_; }

    /// Reads the entries of `row` at `count` offsets from its start.
    void read(int row, const int* offsets, Index count, int* other, double* weight) const {
        read_(other_, weight_, source(row), offsets, count, other, weight);
    }

    /// All entries as int and double, copying only those arrays that are not so already.
    Rows into_rows(int threads) && {
        if (rows_.other == nullptr) {
            rows_.own_other = Buffer<int>(rows_.start[rows_.size()]);
            rows_.other = rows_.own_other.data();
        }
        if (rows_.weight == nullptr) {
            rows_.own_weight = Buffer<double>(rows_.start[rows_.size()]);
            rows_.weight = rows_.own_weight.data();
        }
        int* other = rows_.own_other.data();
        double* weight = rows_.own_weight.data();
        if (read_ != nullptr && other != other_ && (other != nullptr || weight != nullptr)) {
            for_each_index(rows_.size(), threads_for(rows_.entries(), threads), [&](Index u) {
                const Index at = rows_.start[u];
                read_(other_, weight_, source(u), nullptr, rows_.start[u + 1] - at,
                      other != nullptr ? other + at : nullptr, weight != nullptr ? weight + at : nullptr);
            });
        }
        return std::move(rows_);
    }

private:
    [[nodiscard]] Index source(Index row) const {
        return gapped_start_.size() > 0 ? gapped_start_[row] : rows_.start[row];
    }

    /// An index that no int can hold becomes -1, which the checks then refuse.
    template <class Integer> static int narrow(Integer index) {
        return index == static_cast<int>(index) ? static_cast<int>(index) : -1;
    }

    template <class Integer, class Scalar>
    static void read_as(const void* others, const void* weights, Index first, const int* offsets, Index count,
                        int* other, double* weight) {
        for (Index i = 0; i < count; ++i) {
            const Index at = first + (offsets != nullptr ? offsets[i] : i);
            if (other != nullptr) {
                other[i] = narrow(static_cast<const Integer*>(others)[at]);
            }
            if (weight != nullptr) {
                weight[i] = static_cast<double>(static_cast<const Scalar*>(weights)[at]);
            }
        }
    }

    template <class Integer, class Scalar>
    void borrow(const Integer* start, const Integer* lengths, const Integer* other, const Scalar* weight) {
        const int size = rows_.size();
        other_ = other;
        weight_ = weight;
        read_ = read_as<Integer, Scalar>;
        if (lengths != nullptr) {
            gapped_start_ = Buffer<Index>(size);
            std::copy_n(start, size, gapped_start_.data());
        }
        rows_.start[0] = lengths != nullptr || size == 0 ? 0 : start[0];
        for (int u = 0; u < size; ++u) {
            const Index length = lengths != nullptr ? lengths[u] : start[u + 1] - start[u];
            if (length < 0 || start[u] < 0) {
                reject({"the matrix is corrupt: its outer index falls at position ", u});
            }
            rows_.start[u + 1] = rows_.start[u] + length;
        }
        if constexpr (std::is_same_v<Integer, int>) {
            rows_.other = lengths == nullptr ? other : nullptr;
        }
        if constexpr (std::is_same_v<Scalar, double>) {
            rows_.weight = lengths == nullptr ? weight : nullptr;
        }
    }

    // The one use of Eigen::internal: the public way, assigning to a SparseMatrix, asserts on an
    // expression over unsorted indices.
    template <class Derived> void evaluate(const Derived& expression) {
        using Evaluator = Eigen::internal::evaluator<Derived>;
        const Evaluator evaluator(expression);
        rows_.incoming = (Evaluator::Flags & Eigen::RowMajorBit) == 0; // The expression's flag may differ.
        rows_.start[0] = 0;
        for (int u = 0; u < rows_.size(); ++u) {
            rows_.start[u + 1] = rows_.start[u];
            for (typename Evaluator::InnerIterator entry(evaluator, u); entry; ++entry) {
                ++rows_.start[u + 1];
            }
        }
        rows_.allocate(rows_.entries());
        Index at = 0;
        for (int u = 0; u < rows_.size(); ++u) {
            for (typename Evaluator::InnerIterator entry(evaluator, u); entry; ++entry, ++at) {
                rows_.own_other[at] = narrow(entry.index());
                rows_.own_weight[at] = static_cast<double>(entry.value());
            }
        }
        other_ = rows_.other;
        weight_ = rows_.weight;
        read_ = read_as<int, double>;
    }

    Rows rows_;
    Buffer<Index> gapped_start_; ///< Where the rows of an uncompressed matrix begin.
    const void* other_ = nullptr;
    const void* weight_ = nullptr;
    void (*read_)(const void*, const void*, Index, const int*, Index, int*, double*) = nullptr;
};

} // namespace simpleherm::detail
