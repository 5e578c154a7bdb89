#pragma once

#include <Eigen/Core>

// Independent truth: the definitions written out on dense matrices, and Eigen's dense solvers.
namespace test {

Eigen::MatrixXcd dense_laplacian(Eigen::MatrixXd adjacency, int k);

/// In rising order.
Eigen::VectorXd dense_eigenvalues(const Eigen::MatrixXcd& hermitian);

/// Of a connected graph, with a degree-weighted mean of 0.
Eigen::VectorXd dense_levels(const Eigen::MatrixXd& adjacency);

Eigen::MatrixXd dense_flow(const Eigen::MatrixXd& adjacency, const Eigen::VectorXi& labels, int k);

double dense_flow_ratio(const Eigen::MatrixXd& flow);

double kmeans_cost(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights,
                   const Eigen::VectorXi& labels);

/// Spearman's correlation, with tied values given their mean rank.
double rank_correlation(const Eigen::VectorXd& a, const Eigen::VectorXd& b);

/// Of a symmetric matrix whose null space is the constants, such as a Laplacian.
Eigen::MatrixXd dense_pseudo_inverse(const Eigen::MatrixXd& matrix);

} // namespace test
