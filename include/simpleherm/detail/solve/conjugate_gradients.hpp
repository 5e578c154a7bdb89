#pragma once

#include <simpleherm/detail/base/parallel.hpp>

#include <array>

namespace simpleherm::detail {

/// Preconditioned conjugate gradients for A x = b, where A is positive semidefinite and b is in its
/// range (Saad, Iterative Methods for Sparse Linear Systems, algorithm 9.1).
///
/// It takes one step at a time, so that its owner can watch the rate and change the preconditioner.
/// Eigen's version keeps its vector work serial, and can be neither watched nor stopped.
class ConjugateGradients {
public:
    /// Sets q = A p, and returns p . q.
    using Multiply = FunctionRef<double(const double* p, double* q)>;
    /// Sets z to an estimate of A^-1 r.
    using Precondition = FunctionRef<void(const double* r, double* z)>;

    /// Starts from x = 0, with Jacobi's preconditioner. Where the inverse diagonal is 0, x stays 0.
    ConjugateGradients(Buffer<double> b, Buffer<double> inverse_diagonal, int threads)
        : size_(b.size()), threads_(threads), inverse_(std::move(inverse_diagonal)), x_(size_),
          r_(std::move(b)), z_(size_), p_(size_), q_(size_) {
        for_each_index(size_, threads_, [&](Index i) { x_[i] = p_[i] = q_[i] = 0; });
        advance(0);
    }

    /// Replaces z, for the next step, by that of another preconditioner.
    void precondition(Precondition solve) {
        solve(r_.data(), z_.data());
        rho_ = sum_of(size_, threads_, [&](Index i) { return r_[i] * z_[i]; });
    }

    /// Forgets the last direction, as it must when the preconditioner changes.
    void restart() { rho_before_ = 0; }

    /// Returns false if no step is possible, as when r is 0 or rounding has taken over.
    bool step(Multiply multiply) {
        const double beta = rho_before_ > 0 ? rho_ / rho_before_ : 0;
        for_each_index(size_, threads_,
                       [beta, p = p_.data(), z = z_.data()](Index i) { p[i] = z[i] + beta * p[i]; });
        const double curvature = multiply(p_.data(), q_.data());
        if (!(curvature > 0 && rho_ > 0)) {
            return false;
        }
        const double alpha = rho_ / curvature;
        energy_ += alpha * rho_;
        rho_before_ = rho_;
        advance(alpha);
        return true;
    }

    /// r . z, the squared residual in the preconditioner's norm.
    [[nodiscard]] double rho() const { return rho_; }
    /// x . A x, which rises with each step to b . A^-1 b.
    [[nodiscard]] double energy() const { return energy_; }
    [[nodiscard]] const Buffer<double>& z() const { return z_; }
    Buffer<double> solution() && { return std::move(x_); }

private:
    /// Moves along p, and takes Jacobi's z in the same pass.
    void advance(double alpha) {
        rho_ = sum_of(size_, threads_,
                      [alpha, x = x_.data(), r = r_.data(), z = z_.data(), p = p_.data(), q = q_.data(),
                       inverse = inverse_.data()](Index i) {
                          x[i] += alpha * p[i];
                          const double residual = r[i] -= alpha * q[i];
                          return residual * (z[i] = residual * inverse[i]);
                      });
    }

    Index size_;
    int threads_;
    Buffer<double> inverse_;
    Buffer<double> x_;
    Buffer<double> r_;
    Buffer<double> z_;
    Buffer<double> p_;
    Buffer<double> q_;
    double rho_ = 0;
    double rho_before_ = 0;
    double energy_ = 0;
};

} // namespace simpleherm::detail
