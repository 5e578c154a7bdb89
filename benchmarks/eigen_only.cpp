// The yardstick for compile time: the least that a user of Eigen's sparse matrices writes.

#include <Eigen/SparseCore>

#include <iostream>

int main() {
    Eigen::SparseMatrix<double> matrix(2, 2);
    matrix.insert(0, 1) = 1;
    std::cout << matrix.sum() << '\n';
}
