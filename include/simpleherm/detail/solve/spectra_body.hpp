#pragma once

#include <simpleherm/detail/solve/spectra.hpp>

#include <Eigen/SVD>
#include <Spectra/SymEigsSolver.h>

#include <optional>

// The only file that includes Spectra. It is slow to compile, so SimpleHerm::Compiled builds it as a part of
// its own.

namespace simpleherm::detail {

static_assert(!Eigen::MatrixXd::IsRowMajor,
              "Spectra reads its matrices by columns, so EIGEN_DEFAULT_TO_ROW_MAJOR must not be defined");

/// All eigenvectors of a small operator, largest first. Its spectrum is not negative, so they are its
/// singular vectors, and Jacobi's SVD compiles in a fraction of the time that Eigen's symmetric solver does.
inline Eigen::MatrixXd dense_eigenvectors(const SymmetricOperator& op) {
    const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(op.size, op.size);
    Eigen::MatrixXd matrix(op.size, op.size);
    for (Index j = 0; j < op.size; ++j) {
        op.apply(&identity(0, j), &matrix(0, j));
    }
    return Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner>(matrix, Eigen::ComputeFullU)
        .matrixU();
}

/// In the real view of a complex problem, i f is an eigenvector beside each f, and rounding would show it to
/// Spectra soon after f has converged. Keeping the basis orthogonal as complex vectors prevents that.
class SpectraSolver : public Spectra::SymEigsSolver<SymmetricOperator> {
public:
    using SymEigsSolver::SymEigsSolver;

    /// If x is a vector of the basis, removes from y its part along i times each of them so far.
    void remove_turned_basis(const double* x, double* y, int threads) const {
        const Eigen::MatrixXd& basis = m_fac.matrix_V();
        std::vector<const double*> so_far;
        for (Eigen::Index j = 0; j < basis.cols(); ++j) {
            so_far.push_back(&basis(0, j));
            if (so_far.back() == x) {
                deflate(reinterpret_cast<std::complex<double>*>(y), so_far, basis.rows() / 2, threads, true);
            }
        }
    }
};

SIMPLEHERM_INLINE Eigen::MatrixXd top_eigenvectors(SymmetricOperator op, const double* start,
                                                   const KrylovSettings& settings) {
    if (is_small(op.size, settings.count)) {
        return dense_eigenvectors(op);
    }
    const Index basis = std::min(settings.basis, op.size);
    const Index per_restart = std::max<Index>(1, basis - std::max(settings.count, basis / 2));
    if (settings.products <= basis) {
        return {};
    }
    [[maybe_unused]] const SerialEigen serial;
    bool is_multiplying = false; // What the operator throws, such as Cancelled, is for the caller.
    std::optional<SpectraSolver> solver;
    const auto apply = [&](const double* x, double* y) {
        is_multiplying = true;
        op.apply(x, y);
        if (settings.keeps_complex_basis) {
            solver->remove_turned_basis(x, y, op.threads);
        }
        is_multiplying = false;
    };
    SymmetricOperator watched{op.size, apply};
    try {
        solver.emplace(watched, settings.count, basis);
        solver->init(start);
        solver->compute(Spectra::SortRule::LargestAlge,
                        std::max<Index>(1, (settings.products - basis - 1) / per_restart),
                        settings.tolerance);
        return solver->info() == Spectra::CompInfo::Successful ? solver->eigenvectors() : Eigen::MatrixXd();
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception&) {
        if (is_multiplying) {
            throw;
        }
        return {}; // A breakdown is one more way not to converge.
    }
}

} // namespace simpleherm::detail
