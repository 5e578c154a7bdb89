#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/detail/solve/level_solver.hpp>
#include <simpleherm/petsc/detail/product.hpp>

#include <slepceps.h>

#include <exception>
#include <functional>

namespace simpleherm::detail {

/// A symmetric matrix that PETSc knows only by its product. Its vectors are plain doubles here: in a
/// complex build, two of them make one of PETSc's numbers.
class ShellMatrix {
public:
    static constexpr Index doubles_per_scalar = std::is_same_v<PetscScalar, double> ? 1 : 2;

    ShellMatrix(const Ranks& ranks, Index rows, MatrixProduct apply) : apply_(apply) {
        const auto size = static_cast<PetscInt>(rows);
        checked_call(MatCreateShell(ranks.comm(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, this,
                                    matrix_.place()));
        checked_call(MatShellSetOperation(matrix_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
        checked_call(MatSetOption(matrix_, MAT_HERMITIAN, PETSC_TRUE));
    }

    operator Mat() const { return matrix_; }

    /// Runs a solver. An exception cannot pass through C, so it waits here. Products are 0 meanwhile, which
    /// ends conjugate gradients at once, and SLEPc through `stop_on_error`.
    void solve(FunctionRef<PetscErrorCode()> solver) {
        const PetscErrorCode code = solver();
        if (error_) {
            std::rethrow_exception(std::exchange(error_, nullptr));
        }
        checked_call(code);
    }

    static PetscErrorCode stop_on_error(EPS solver, PetscInt step, PetscInt most_steps, PetscInt found,
                                        PetscInt wanted, EPSConvergedReason* reason, void* matrix) {
        PetscCall(EPSStoppingBasic(solver, step, most_steps, found, wanted, reason, nullptr));
        if (static_cast<ShellMatrix*>(matrix)->error_) {
            *reason = EPS_CONVERGED_USER;
        }
        return petsc_success;
    }

    /// Lets `work` read and write a vector's numbers.
    static void with_numbers(Vec vector, FunctionRef<void(double*)> work) {
        PetscScalar* numbers = nullptr;
        checked_call(VecGetArray(vector, &numbers));
        work(reinterpret_cast<double*>(numbers));
        checked_call(VecRestoreArray(vector, &numbers));
    }

private:
    static PetscErrorCode multiply(Mat matrix, Vec x, Vec y) {
        ShellMatrix* self = nullptr;
        const PetscScalar* in = nullptr;
        PetscScalar* out = nullptr;
        PetscCall(MatShellGetContext(matrix, &self));
        PetscCall(VecGetArrayRead(x, &in));
        PetscCall(VecGetArray(y, &out));
        try {
            if (!self->error_) {
                self->apply_(reinterpret_cast<const double*>(in), reinterpret_cast<double*>(out));
            }
        } catch (...) {
            self->error_ = std::current_exception();
        }
        PetscCall(VecRestoreArray(y, &out));
        PetscCall(VecRestoreArrayRead(x, &in));
        return self->error_ ? VecSet(y, 0) : petsc_success;
    }

    MatrixProduct apply_;
    Owned<Mat, MatDestroy> matrix_;
    std::exception_ptr error_;
};

inline const char* prefix_of(const Options& options) {
    return options.petsc_prefix.empty() ? nullptr : options.petsc_prefix.c_str();
}

/// How large a true residual may be, given the tolerance that a solver was left with after its run-time
/// options. A solver's own measure is a preconditioned or a projected one, hence the slack.
inline double residual_bound(double tolerance) {
    constexpr double slack = 100;
    constexpr double enough_for_labels = 1e-4;
    constexpr double useless = 0.05;
    return std::clamp(slack * tolerance, enough_for_labels, useless);
}

using OwnedVec = Owned<Vec, VecDestroy>;

/// Collective: the top eigenpair of N by SLEPc, whose options reach it. `root` is sqrt(degree) in the
/// component, and 0 elsewhere. The vector is this rank's share.
inline RealEigenpair slepc_eigenpair(const GraphPart& part, const Buffer<double>& root, double angle,
                                     double tolerance, Index most_products, const Options& run,
                                     Index& products) {
    constexpr PetscInt basis = 8; // More costs more in orthogonalising than it saves in restarts.

    using Value = Pack<double, 2>;
    const Index size = part.size();
    RealEigenpair pair;
    PartProduct<2> product(part);
    Buffer<double> scale(size);
    std::transform(root.begin(), root.end(), scale.begin(), [](double r) { return r > 0 ? 1 / r : 0; });
    const auto apply = [&](const double* x, double* y) {
        report_progress(run, "eigenvector", products++);
        const Value* sums = product(
            [&](Index v) {
                return scale[v] * Value{{x[2 * v], x[2 * v + 1]}};
            },
            [cos = std::cos(angle), sin = std::sin(angle)](Value out, Value in) {
                return cos * (out + in) + sin * Value{{in.at[1] - out.at[1], out.at[0] - in.at[0]}};
            });
        for (Index i = 0; i < 2 * size; ++i) {
            y[i] = scale[i / 2] * sums[i / 2].at[i % 2];
        }
    };
    ShellMatrix matrix(part.ranks(), 2 * size / ShellMatrix::doubles_per_scalar, apply);
    OwnedVec vector;
    checked_call(MatCreateVecs(matrix, vector.place(), nullptr));
    ShellMatrix::with_numbers(vector, [&](double* x) {
        for (Index v = 0; v < size; ++v) {
            Random random(run.seed, part.id_of_own(v));
            x[2 * v] = root[v] * (1 + start_noise * random.centred());
            x[2 * v + 1] = root[v] * start_noise * random.centred();
        }
    });
    PetscInt order = 0;
    checked_call(VecGetSize(vector, &order));
    Owned<EPS, EPSDestroy> solver;
    checked_call(EPSCreate(part.ranks().comm(), solver.place()));
    checked_call(EPSSetOperators(solver, matrix, nullptr));
    checked_call(EPSSetProblemType(solver, EPS_HEP));
    checked_call(EPSSetWhichEigenpairs(solver, EPS_LARGEST_REAL));
    checked_call(EPSSetDimensions(solver, 1, std::min(basis, order), PETSC_DEFAULT));
    checked_call(EPSSetConvergenceTest(solver, EPS_CONV_ABS));
    // A restart keeps half the basis.
    checked_call(EPSSetTolerances(solver, tolerance,
                                  static_cast<PetscInt>(std::clamp<Index>(most_products / (basis / 2) - 1, 1,
                                                                          std::numeric_limits<int>::max()))));
    checked_call(EPSSetInitialSpace(solver, 1, vector.place()));
    checked_call(EPSSetOptionsPrefix(solver, prefix_of(run)));
    checked_call(EPSSetFromOptions(solver));
    checked_call(EPSSetStoppingTestFunction(solver, ShellMatrix::stop_on_error, &matrix, nullptr));
    matrix.solve([&] { return EPSSolve(solver); });
    PetscInt found = 0;
    checked_call(EPSGetConverged(solver, &found));
    if (found > 0) {
        PetscScalar value = 0;
        checked_call(EPSGetEigenpair(solver, 0, &value, nullptr, vector, nullptr));
        matrix.solve([&] { return EPSComputeError(solver, 0, EPS_ERROR_ABSOLUTE, &pair.residual); });
        pair.value = std::max(0.0, 1 - PetscRealPart(value));
        checked_call(EPSGetTolerances(solver, &tolerance, nullptr));
        // sqrt(degree) has the Rayleigh quotient 1 - cos(angle), so a higher value is not the lowest.
        const double bound = residual_bound(tolerance);
        pair.outcome = pair.residual <= bound && pair.value <= 1 - std::cos(angle) + bound ? Outcome::good
                                                                                           : Outcome::failed;
        pair.vector.resize(2 * size, 1);
        ShellMatrix::with_numbers(vector, [&](double* x) { std::copy_n(x, 2 * size, pair.vector.data()); });
    }
    return pair;
}

/// Solves (D - M - M^T) s = b with PETSc, whose options reach it, on the vertices of positive `degree`.
/// By default that is conjugate gradients with Jacobi: algebraic multigrid suits real graphs badly.
class PetscLevelSolver {
public:
    PetscLevelSolver(const GraphPart& part, Buffer<double> degree, double reduction, Index most_products,
                     const Options& run)
        : part_(part), run_(run), degree_(std::move(degree)), product_(part),
          matrix_(part.ranks(), part.size(), *this) {
        PC preconditioner = nullptr;
        PetscBool needs_only_diagonal = PETSC_FALSE;
        checked_call(MatCreateVecs(matrix_, x_.place(), b_.place()));
        checked_call(KSPCreate(part.ranks().comm(), solver_.place()));
        checked_call(KSPSetType(solver_, KSPCG));
        checked_call(KSPGetPC(solver_, &preconditioner));
        checked_call(PCSetType(preconditioner, PCJACOBI));
        checked_call(KSPSetTolerances(
            solver_, reduction, tiny, unbounded,
            static_cast<PetscInt>(std::min<Index>(most_products, std::numeric_limits<int>::max()))));
        checked_call(KSPSetOptionsPrefix(solver_, prefix_of(run)));
        checked_call(KSPSetFromOptions(solver_));
        checked_call(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(preconditioner),
                                               &needs_only_diagonal, PCJACOBI, PCNONE, ""));
        assemble(needs_only_diagonal == PETSC_FALSE);
        checked_call(KSPSetOperators(solver_, matrix_, assembled_));
    }

    /// Collective: overwrites b with s, and returns why it failed, or nothing.
    std::string solve(Buffer<double>& b) {
        for (Index v = 0; v < b.size(); ++v) { // What is only rounding would make a system with no solution.
            b[v] = std::abs(b[v]) > rounding * degree_[v] ? b[v] : 0;
        }
        const Buffer<double> given = b.copy();
        checked_call(VecSet(b_, 0));
        ShellMatrix::with_numbers(b_, [&](double* numbers) {
            for (Index v = 0; v < b.size(); ++v) {
                numbers[v * stride] = degree_[v] > 0 ? b[v] : 0;
            }
        });
        matrix_.solve([&] { return KSPSolve(solver_, b_, x_); });
        ShellMatrix::with_numbers(x_, [&](double* numbers) {
            for (Index v = 0; v < b.size(); ++v) {
                b[v] = numbers[v * stride];
            }
        });
        KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
        checked_call(KSPGetConvergedReason(solver_, &reason));
        const Real* sums =
            product_([&](Index v) { return Real{{degree_[v] > 0 ? b[v] : 0}}; }, std::plus<>());
        const auto [residual, start, energy] = part_.ranks().team().sum_each(b.size(), [&](Index v) {
            const double left = given[v] - degree_[v] * b[v] + sums[v].at[0];
            return degree_[v] > 0
                       ? std::array<double, 3>{left * left / degree_[v], given[v] * given[v] / degree_[v],
                                               b[v] * (given[v] + left)}
                       : std::array<double, 3>{};
        });
        energy_ = energy;
        double tolerance = 0;
        PetscInt most_steps = 0;
        checked_call(KSPGetTolerances(solver_, &tolerance, nullptr, nullptr, &most_steps));
        if (reason > 0 && is_finite(residual) && residual <= std::pow(residual_bound(tolerance), 2) * start) {
            return {};
        }
        if (reason == KSP_DIVERGED_ITS) {
            return levels_out_of_products(most_steps);
        }
        return text({"PETSc's solver for the levels ended with ", KSPConvergedReasons[reason], ", and left ",
                     std::round(1e5 * std::sqrt(residual / std::max(start, tiny))) / 1e3,
                     "% of the true residual; choose another with -ksp_type and -pc_type"});
    }

    /// 2 b . s - s . L s of the last solve. However wrong s is, that is at most the true b . s.
    [[nodiscard]] double energy() const { return energy_; }

    [[nodiscard]] Index products() const { return products_; }

    /// The product. Outside the solved vertices the matrix is the identity.
    void operator()(const double* x, double* y) const {
        report_progress(run_, "levels", products_++);
        const Real* sums =
            product_([&](Index v) { return Real{{degree_[v] > 0 ? x[v * stride] : 0}}; }, std::plus<>());
        std::copy_n(x, part_.size() * stride, y);
        for (Index v = 0; v < part_.size(); ++v) {
            y[v * stride] = degree_[v] > 0 ? degree_[v] * x[v * stride] - sums[v].at[0] : x[v * stride];
        }
    }

private:
    static constexpr Index stride = ShellMatrix::doubles_per_scalar;

    /// The matrix that the preconditioner is made from. A slight shift lets a factor of it exist.
    void assemble(bool has_edges) {
        constexpr double shift = 1e-6;
        std::vector<PetscInt> rows;
        std::vector<PetscInt> columns;
        std::vector<PetscScalar> values;
        const auto add = [&](PetscInt row, PetscInt column, double value) {
            rows.push_back(row);
            columns.push_back(column);
            values.emplace_back(value);
        };
        for (Index v = 0; v < part_.size(); ++v) {
            add(part_.id_of_own(v), part_.id_of_own(v), degree_[v] > 0 ? (1 + shift) * degree_[v] : 1);
        }
        if (has_edges) {
            const Buffer<double> degree = part_.spread([&](Index v) { return degree_[v]; });
            part_.for_edges([&](int u, int v, double w) {
                if (degree[u] > 0 && degree[v] > 0) {
                    add(part_.id_of_local(u), part_.id_of_local(v), -w);
                    add(part_.id_of_local(v), part_.id_of_local(u), -w);
                }
            });
        }
        const auto size = static_cast<PetscInt>(part_.size());
        checked_call(MatCreate(part_.ranks().comm(), assembled_.place()));
        checked_call(MatSetSizes(assembled_, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
        checked_call(MatSetType(assembled_, MATAIJ));
        checked_call(MatSetPreallocationCOO(assembled_, static_cast<PetscCount>(rows.size()), rows.data(),
                                            columns.data()));
        checked_call(MatSetValuesCOO(assembled_, values.data(), ADD_VALUES));
    }

    const GraphPart& part_;
    const RunOptions& run_;
    Buffer<double> degree_;
    mutable PartProduct<1> product_;
    mutable Index products_ = 0;
    double energy_ = 0;
    ShellMatrix matrix_;
    Owned<Mat, MatDestroy> assembled_;
    OwnedVec x_;
    OwnedVec b_;
    Owned<KSP, KSPDestroy> solver_;
};

} // namespace simpleherm::detail
