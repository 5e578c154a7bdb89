#pragma once

#include <Eigen/SparseCore>

#include <complex>
#include <vector>

namespace simpleherm::detail {

/// A Hermitian Laplacian as triplets, from which a matrix of either precision is made.
using LaplacianTerms = std::vector<Eigen::Triplet<std::complex<double>>>;

template <class Complex>
Eigen::SparseMatrix<Complex> matrix_of_terms(Eigen::Index size, const LaplacianTerms& terms) {
    Eigen::SparseMatrix<Complex> matrix(size, size);
    matrix.setFromTriplets(terms.begin(), terms.end());
    return matrix;
}

} // namespace simpleherm::detail
