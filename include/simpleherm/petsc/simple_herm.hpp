#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/simple_herm.hpp>

#include <slepceps.h>

namespace simpleherm {

/// simple_herm on a matrix that is spread over the ranks of its communicator. Every rank must call it, with
/// the same k and options, between SlepcInitialize and SlepcFinalize.
///
/// Entry (u, v) is the weight of u -> v. `labels`, `position` and `embedding` cover this rank's own rows,
/// and all else in the result is the same on every rank. SLEPc finds the eigenvector and PETSc the levels,
/// and their run-time options, such as -eps_type and -ksp_monitor, reach both; see
/// Options::petsc_prefix. Whatever they choose, the true residual is checked.
///
/// In CMake, find the component `PETSc` and link `SimpleHerm::PETSc`.
/// \param adjacency An assembled square matrix that has MatGetRow, such as a MATAIJ. It is not changed.
/// \param k The count of clusters.
/// \param options All but `refinement`, `sparsify`, `solver.second_eigenvalue` and `solver.start`. A rank
/// uses one thread unless `threads` says more.
/// \throws InvalidInput, NotConverged or Cancelled, on every rank alike.
Result simple_herm(Mat adjacency, int k, const Options& options = {});

/// The same, cut at the natural k of the levels. No blocks are sought.
Result simple_herm(Mat adjacency, const Options& options = {});

} // namespace simpleherm

#include <simpleherm/petsc/detail/api/simple_herm.hpp>
