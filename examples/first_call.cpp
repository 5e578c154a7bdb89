// The smallest use: build a matrix, ask for three clusters, and print the chain.

#include <simpleherm/simple_herm.hpp>

#include <iostream>
#include <vector>

int main() {
    // Two mines supply two mills, which supply two shops.
    const std::vector<Eigen::Triplet<double>> edges{{0, 2, 5}, {0, 3, 1}, {1, 3, 4},
                                                    {2, 4, 3}, {2, 5, 2}, {3, 5, 5}};
    Eigen::SparseMatrix<double> adjacency(6, 6);
    adjacency.setFromTriplets(edges.begin(), edges.end());

    const simpleherm::Result result = simpleherm::simple_herm(adjacency, 3);
    std::cout << result.labels.transpose() << '\n'; // 0 0 1 1 2 2
}
