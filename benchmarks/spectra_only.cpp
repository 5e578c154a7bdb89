// The yardstick for compile time: the least that a user of Spectra writes.

#include <Eigen/SparseCore>
#include <Spectra/MatOp/SparseSymMatProd.h>
#include <Spectra/SymEigsSolver.h>

#include <iostream>

int main() {
    Eigen::SparseMatrix<double> matrix(30, 30);
    for (int i = 0; i < 30; ++i) {
        matrix.insert(i, i) = i + 1;
    }
    Spectra::SparseSymMatProd<double> product(matrix);
    Spectra::SymEigsSolver<Spectra::SparseSymMatProd<double>> solver(product, 1, 10);
    solver.init();
    solver.compute(Spectra::SortRule::LargestAlge);
    std::cout << solver.eigenvectors().transpose() << '\n';
}
