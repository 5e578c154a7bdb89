#include "dense.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <algorithm>
#include <vector>

namespace test {

Eigen::MatrixXcd dense_laplacian(Eigen::MatrixXd adjacency, int k) {
    const double pi = std::acos(-1.0);
    const std::complex<double> omega = std::polar(1.0, 2 * pi / std::ceil(2 * pi * k));
    adjacency.diagonal().setZero();
    const Eigen::VectorXd d = adjacency.rowwise().sum() + adjacency.colwise().sum().transpose();
    Eigen::MatrixXcd laplacian = Eigen::MatrixXcd::Identity(d.size(), d.size());
    for (Eigen::Index u = 0; u < d.size(); ++u) {
        for (Eigen::Index v = 0; v < d.size(); ++v) {
            if (d[u] > 0 && d[v] > 0) {
                laplacian(u, v) -=
                    (omega * adjacency(u, v) + std::conj(omega) * adjacency(v, u)) / std::sqrt(d[u] * d[v]);
            }
        }
    }
    return laplacian;
}

Eigen::VectorXd dense_eigenvalues(const Eigen::MatrixXcd& hermitian) {
    return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd>(hermitian, Eigen::EigenvaluesOnly).eigenvalues();
}

Eigen::VectorXd dense_levels(const Eigen::MatrixXd& adjacency) {
    const Eigen::VectorXd out = adjacency.rowwise().sum();
    const Eigen::VectorXd in = adjacency.colwise().sum();
    const Eigen::VectorXd d = out + in;
    Eigen::MatrixXd system = d * d.transpose() / d.sum() - adjacency - adjacency.transpose();
    system.diagonal() += d;
    return system.ldlt().solve(in - out);
}

Eigen::MatrixXd dense_flow(const Eigen::MatrixXd& adjacency, const Eigen::VectorXi& labels, int k) {
    Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
    for (Eigen::Index u = 0; u < labels.size(); ++u) {
        for (Eigen::Index v = 0; v < labels.size(); ++v) {
            if (u != v && labels[u] >= 0 && labels[v] >= 0) {
                flow(labels[u], labels[v]) += adjacency(u, v);
            }
        }
    }
    return flow;
}

double dense_flow_ratio(const Eigen::MatrixXd& flow) {
    double ratio = 0;
    for (Eigen::Index j = 0; j + 1 < flow.rows(); ++j) {
        ratio += flow(j, j + 1) / (flow.middleRows(j, 2).sum() + flow.middleCols(j, 2).sum());
    }
    return ratio;
}

double kmeans_cost(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights,
                   const Eigen::VectorXi& labels) {
    double cost = 0;
    for (int c = 0; c <= labels.maxCoeff(); ++c) {
        const Eigen::ArrayXd own = (labels.array() == c).select(weights.array(), 0);
        const std::complex<double> mean = (own * points.array()).sum() / std::max(own.sum(), 1e-300);
        cost += (own * (points.array() - mean).abs2()).sum();
    }
    return cost;
}

double rank_correlation(const Eigen::VectorXd& a, const Eigen::VectorXd& b) {
    const auto centred_ranks = [](Eigen::VectorXd values) {
        std::vector<double> sorted(values.begin(), values.end());
        std::sort(sorted.begin(), sorted.end());
        for (double& value : values) {
            const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
            value = static_cast<double>((first - sorted.begin()) - (sorted.end() - end));
        }
        return values.normalized();
    };
    return centred_ranks(a).dot(centred_ranks(b));
}

Eigen::MatrixXd dense_pseudo_inverse(const Eigen::MatrixXd& matrix) {
    const Eigen::Index size = matrix.rows();
    const double share = 1.0 / static_cast<double>(size);
    const Eigen::LDLT<Eigen::MatrixXd> factor(matrix.array() + share);
    Eigen::MatrixXd inverse(size, size);
    for (Eigen::Index v = 0; v < size; ++v) {
        const Eigen::VectorXd unit = Eigen::VectorXd::Unit(size, v);
        inverse.col(v) = Eigen::VectorXd(factor.solve(unit)).array() - share;
    }
    return inverse;
}

} // namespace test
