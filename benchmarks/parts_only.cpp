// For compile time: a file that uses only the builder, the solver and k-means.

#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/spectral/bottom_eigenpairs.hpp>
#include <simpleherm/spectral/hermitian_laplacian.hpp>

#include <iostream>

int main() {
    Eigen::SparseMatrix<double> path(8, 8);
    for (int i = 0; i < 7; ++i) {
        path.insert(i, i + 1) = 1;
    }
    const auto bottom =
        simpleherm::bottom_eigenpairs(simpleherm::hermitian_laplacian(path, simpleherm::charge_for(2)), 1);
    std::cout << simpleherm::weighted_kmeans(bottom.vectors.col(0), Eigen::VectorXd::Ones(8), 2).labels
              << '\n';
}
