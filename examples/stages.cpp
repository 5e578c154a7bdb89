// The paper's method, one public stage at a time.

#include <simpleherm/simple_herm.hpp>

#include <iostream>

int main() {
    simpleherm::BlockModel model;
    model.path_only = true;
    model.eta = 0.9;
    const auto [adjacency, truth] = simpleherm::directed_block_model(model);

    // 1 and 2. One point for each vertex, from the bottom eigenvector of the Hermitian Laplacian.
    const simpleherm::VertexEmbedding embedding = simpleherm::embed(adjacency, model.k);

    // 3. k-means, weighted by degree.
    const simpleherm::KMeansResult clusters =
        simpleherm::weighted_kmeans(embedding.points, embedding.degrees, model.k);

    // Then line the clusters up.
    const Eigen::VectorXi order =
        simpleherm::order_clusters(simpleherm::flow_matrix(adjacency, clusters.labels));
    const Eigen::VectorXi labels = simpleherm::relabel(clusters.labels, order);

    std::cout << "lambda_1 " << embedding.eigenvalue << '\n'
              << "flow ratio " << simpleherm::flow_ratio(adjacency, labels) << '\n'
              << "adjusted Rand index " << simpleherm::adjusted_rand_index(labels, truth) << '\n';
}
