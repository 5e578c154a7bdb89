#pragma once

#include <simpleherm/detail/solve/tridiagonal.hpp>
#include <simpleherm/detail/solve/vectors.hpp>

#include <algorithm>
#include <limits>
#include <utility>

namespace simpleherm::detail {

/// In epsilons of the right-hand side, a residual that is mere rounding.
inline constexpr double finest_residual = 0.01;

/// The dot products of a preconditioned residual z.
template <int Width> struct Preconditioned {
    Columns<Width> rho;   ///< r . z
    Columns<Width> along; ///< q . z, if the preconditioner varies.
};

/// A positive semidefinite matrix A and its preconditioner, on several right-hand sides at once.
template <class Scalar, int Width> class LinearSystem {
public:
    using Value = Pack<Scalar, Width>;

    virtual ~LinearSystem() = default;
    [[nodiscard]] virtual Index size() const = 0;
    /// Whether the preconditioner is not quite the same linear map at each step.
    [[nodiscard]] virtual bool varies() const = 0;
    /// Sets q = A p, and returns p . q.
    virtual Columns<Width> multiply(const Value* p, Value* q) = 0;
    /// Sets z to an estimate of A^-1 r. It lets `update` finish each range of r first, which saves a pass.
    virtual Preconditioned<Width> precondition(const Value* r, const Value* q, Value* z,
                                               RangeWork update) = 0;
};

/// Preconditioned conjugate gradients for A x = b, where b is in A's range (Saad, Iterative Methods for
/// Sparse Linear Systems, algorithm 9.1), in step on all columns. Where the preconditioner varies, they are
/// flexible (Notay, SIAM J. Sci. Comput. 22, 2000).
///
/// It takes one step at a time, and its caller decides when to stop. Eigen's version keeps its vector work
/// serial, and can be neither watched nor stopped.
template <class Scalar, int Width> class ConjugateGradients {
public:
    using Value = Pack<Scalar, Width>;

    /// Starts from x = 0.
    ConjugateGradients(LinearSystem<Scalar, Width>& system, Buffer<Value> b, int threads)
        : system_(system), size_(system.size()), threads_(threads), x_(size_), r_(std::move(b)), z_(size_),
          p_(size_), q_(size_) {
        const auto clear = [&](Index begin, Index end) {
            for (Buffer<Value>* vector : {&x_, &p_, &q_}) {
                std::fill(vector->data() + begin, vector->data() + end, Value{});
            }
        };
        rho_ = system_.precondition(r_.data(), q_.data(), z_.data(), clear).rho;
    }

    /// Returns false if no column could move, as when r is 0 or rounding has taken over.
    bool step() {
        const Value one = filled<Scalar, Width>(1);
        for_chunks(size_, threads_,
                   [&](Index begin, Index end) { combine(beta_, p_.data(), one, z_.data(), begin, end); });
        const Columns<Width> curvature = system_.multiply(p_.data(), q_.data());
        const Value alpha = unless_converged(quotients(rho_, curvature));
        const Columns<Width> gain = converted<double>(alpha) * rho_;
        energy_ = energy_ + gain;
        if (alpha.at[0] > 0) {
            steps_.push_back({widened(alpha.at[0]), widened(beta_.at[0])});
        }
        const auto [rho, along] =
            system_.precondition(r_.data(), q_.data(), z_.data(), [&](Index begin, Index end) {
                combine(one, x_.data(), alpha, p_.data(), begin, end);
                combine(one, r_.data(), Scalar{-1} * alpha, q_.data(), begin, end);
            });
        beta_ =
            unless_converged(system_.varies() ? quotients(-1.0 * along, curvature) : quotients(rho, rho_));
        rho_ = rho;
        return std::any_of(gain.at, gain.at + Width, [](double each) { return each > 0; });
    }

    /// Makes the first step go along a guess, as far as that helps. `write(z)` must give it.
    template <class Write> void step_along(const Write& write) {
        write(z_.data());
        sum_chunks(size_, threads_, Width, rho_.at, [&](Index begin, Index end, double* part) {
            std::copy_n(dot(r_.data(), z_.data(), begin, end).at, Width, part);
        });
        step();
        beta_ = {};
        steps_.clear();
    }

    /// A column whose rho is below this stays as it is. A right-hand side of mere rounding has no solution.
    void ignore_below(double rho) { least_rho_ = rho; }

    /// The least eigenvalue of the first column's Lanczos matrix (Saad, section 6.7.3), if the preconditioned
    /// spectrum lies in [0, 2].
    [[nodiscard]] double least_ritz_value() const {
        Tridiagonal negated;
        for (std::size_t j = 0; j < steps_.size(); ++j) {
            negated.alpha.push_back(1 - 1 / steps_[j].alpha -
                                    (j > 0 ? steps_[j].beta / steps_[j - 1].alpha : 0));
            negated.beta.push_back(j + 1 < steps_.size() ? std::sqrt(steps_[j + 1].beta) / steps_[j].alpha
                                                         : 0);
        }
        return steps_.empty() ? 0 : 1 - negated.eigenvalue(0);
    }

    /// r . z, the squared residual in the preconditioner's norm.
    [[nodiscard]] const Columns<Width>& rho() const { return rho_; }
    /// x . A x, which rises with each step to b . A^-1 b.
    [[nodiscard]] const Columns<Width>& energy() const { return energy_; }
    [[nodiscard]] const Buffer<Value>& x() const { return x_; }
    [[nodiscard]] const Buffer<Value>& z() const { return z_; }

private:
    /// A column whose residual is mere rounding gets 0, and so stays as it is.
    [[nodiscard]] Value unless_converged(Columns<Width> factor) const {
        constexpr double finest = finest_residual * widened(std::numeric_limits<Scalar>::epsilon());
        for (int j = 0; j < Width; ++j) {
            factor.at[j] =
                rho_.at[j] > std::max(least_rho_, finest * finest * energy_.at[j]) ? factor.at[j] : 0;
        }
        return converted<Scalar>(factor);
    }

    LinearSystem<Scalar, Width>& system_;
    Index size_;
    int threads_;
    Buffer<Value> x_;
    Buffer<Value> r_;
    Buffer<Value> z_;
    Buffer<Value> p_;
    Buffer<Value> q_;
    Columns<Width> rho_{};
    Columns<Width> energy_{};
    Value beta_{};
    double least_rho_ = 0;
    struct Step {
        double alpha;
        double beta; ///< That of its direction.
    };
    std::vector<Step> steps_;
};

} // namespace simpleherm::detail
