// The yardstick for compile time: the least that one writes to get an eigenvector from Spectra.

#include <Eigen/SparseCore>
#include <Spectra/MatOp/SparseSymMatProd.h>
#include <Spectra/SymEigsSolver.h>

#include <iostream>

int main() try {
    Eigen::SparseMatrix<double> matrix(8, 8);
    for (int i = 0; i < 8; ++i) {
        matrix.insert(i, i) = i;
    }
    Spectra::SparseSymMatProd<double> product(matrix);
    Spectra::SymEigsSolver<Spectra::SparseSymMatProd<double>> solver(product, 1, 4);
    solver.init();
    solver.compute(Spectra::SortRule::LargestAlge);
    std::cout << solver.eigenvectors() << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
}
