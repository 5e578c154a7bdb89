// Cluster compressed rows that you already hold. A Map of int indices and double weights is not copied.

#include <simpleherm/simple_herm.hpp>

#include <iostream>
#include <vector>

int main() {
    // Vertex u points to heads[first[u]], ..., heads[first[u + 1] - 1], in any order.
    const std::vector<int> first{0, 2, 3, 4, 4};
    const std::vector<int> heads{2, 1, 3, 3};
    const std::vector<double> weights{1, 1, 1, 1};

    // RowMajor matters: the same arrays as columns would reverse every edge.
    using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
    const Eigen::Map<const Rows> adjacency(4, 4, 4, first.data(), heads.data(), weights.data());

    std::cout << simpleherm::simple_herm(adjacency, 3).labels.transpose() << '\n'; // 0 1 1 2
}
