// The method of Laenen and Sun in its four parts: sparsify, build, solve and k-means.

#include <simpleherm/simple_herm.hpp>

#include <iostream>

int main() {
    using namespace simpleherm;
    const int k = 4;
    const auto [graph, truth] = directed_block_model({2000, k, 0.5, {}, 0.9, true});

    // 1. Keep each edge with a probability that follows its weight over its ends' degrees.
    SparsifyOptions sampling;
    sampling.alpha = 2;
    const Adjacency sample = sparsify(graph, k, sampling).adjacency;

    // 2. Build the Hermitian Laplacian, in which each edge turns the phase by a root of unity.
    const auto laplacian = hermitian_laplacian(sample, charge_for(k));

    // 3. Find its bottom eigenvector f with Spectra.
    const Eigenpairs<double> bottom = bottom_eigenpairs(laplacian, 1);

    // 4. Cluster the points f(v) / sqrt(degree(v)) by k-means, weighted by degree.
    const Eigen::VectorXd ones = Eigen::VectorXd::Ones(sample.rows());
    const Eigen::VectorXd degrees = sample * ones + sample.transpose() * ones;
    const KMeansResult clusters =
        weighted_kmeans(bottom.vectors.col(0).array() / degrees.array().sqrt(), degrees, k);

    // Then number the clusters in the order that has the best flow ratio.
    const Eigen::VectorXi order = order_clusters(flow_matrix(graph, clusters.labels), Ordering::flow_ratio);
    const Eigen::VectorXi labels = relabel(clusters.labels, order);

    std::cout << "kept " << sample.nonZeros() << " of " << graph.nonZeros() << " edges\n"
              << "lambda_1 " << bottom.values[0] << '\n'
              << "flow ratio " << flow_ratio(graph, labels) << '\n'
              << "adjusted Rand index " << adjusted_rand_index(labels, truth) << '\n';
}
