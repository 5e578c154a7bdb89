// The paper's method, one public stage at a time.

#include <simpleherm/simple_herm.hpp>

#include <iostream>

int main() {
    simpleherm::BlockModel model;
    model.path_only = true;
    model.eta = 0.9;
    const auto [adjacency, truth] = simpleherm::directed_block_model(model);

    // 1. The bottom eigenvector of the Hermitian Laplacian.
    const simpleherm::Eigenpair pair = simpleherm::bottom_eigenpair(adjacency, model.k);

    // 2. One point for each vertex.
    const Eigen::VectorXd ones = Eigen::VectorXd::Ones(adjacency.rows());
    const Eigen::VectorXd degrees = adjacency * ones + adjacency.transpose() * ones;
    const Eigen::VectorXcd points = pair.eigenvector.array() / degrees.array().sqrt();

    // 3. k-means, weighted by degree.
    const simpleherm::KMeansResult clusters = simpleherm::weighted_kmeans(points, degrees, model.k);

    // Then line the clusters up.
    const Eigen::MatrixXd flow = simpleherm::flow_matrix(adjacency, clusters.labels);
    const Eigen::VectorXi order = simpleherm::order_clusters(flow);

    std::cout << "lambda_1 " << pair.eigenvalue << '\n'
              << "flow ratio " << simpleherm::flow_ratio(flow(order, order)) << '\n'
              << "adjusted Rand index " << simpleherm::adjusted_rand_index(clusters.labels, truth) << '\n';
}
