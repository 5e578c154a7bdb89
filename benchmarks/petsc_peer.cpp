// A compiled peer: the levels by PETSc's conjugate gradients with Jacobi's preconditioner, on one
// process and to SciPy's default tolerance. It runs no k-means. Takes a .csr file and a count of runs,
// and prints the least time in seconds.

#include "rows_file.hpp"

#include <petscksp.h>

#include <iostream>

namespace {

PetscErrorCode solve_levels_with_petsc(simpleherm::Adjacency& adjacency) {
    const auto size = static_cast<PetscInt>(adjacency.rows());
    Mat m = nullptr;
    Mat laplacian = nullptr;
    Vec out = nullptr;
    Vec in = nullptr;
    Vec levels = nullptr;
    KSP solver = nullptr;
    PC preconditioner = nullptr;
    PetscCall(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, size, size, adjacency.outerIndexPtr(),
                                        adjacency.innerIndexPtr(), adjacency.valuePtr(), &m));
    PetscCall(MatTranspose(m, MAT_INITIAL_MATRIX, &laplacian));
    PetscCall(MatCreateVecs(m, &out, &in));
    PetscCall(VecDuplicate(out, &levels));
    PetscCall(MatGetRowSum(m, out));
    PetscCall(MatGetRowSum(laplacian, in));
    PetscCall(MatAXPY(laplacian, 1, m, DIFFERENT_NONZERO_PATTERN));
    PetscCall(MatScale(laplacian, -1));
    PetscCall(VecWAXPY(levels, 1, in, out));
    Mat degrees = nullptr;
    PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 1, nullptr, &degrees));
    PetscCall(MatDiagonalSet(degrees, levels, INSERT_VALUES));
    PetscCall(MatAXPY(laplacian, 1, degrees, DIFFERENT_NONZERO_PATTERN));
    PetscCall(VecAXPY(in, -1, out));

    PetscCall(KSPCreate(PETSC_COMM_SELF, &solver));
    PetscCall(KSPSetOperators(solver, laplacian, laplacian));
    PetscCall(KSPSetType(solver, KSPCG));
    PetscCall(KSPGetPC(solver, &preconditioner));
    PetscCall(PCSetType(preconditioner, PCJACOBI));
    PetscCall(KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED));
    PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
    PetscCall(KSPSolve(solver, in, levels));
    PetscCall(KSPDestroy(&solver));
    for (Vec* vector : {&out, &in, &levels}) {
        PetscCall(VecDestroy(vector));
    }
    for (Mat* matrix : {&m, &laplacian, &degrees}) {
        PetscCall(MatDestroy(matrix));
    }
    return 0;
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 3 || PetscInitializeNoArguments() != 0) {
        return 2;
    }
    simpleherm::Adjacency adjacency = benchmarks::load_rows(argv[1]).adjacency;
    double best = HUGE_VAL;
    PetscErrorCode error = 0;
    for (int run = std::stoi(argv[2]); run > 0 && error == 0; --run) {
        best = std::min(best, benchmarks::seconds_of([&] { error = solve_levels_with_petsc(adjacency); }));
    }
    std::cout << best << '\n';
    return error != 0 ? error : PetscFinalize();
}
