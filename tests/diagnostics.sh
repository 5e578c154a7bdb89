#!/usr/bin/env bash
# What a user's compiler says of our headers: nothing under strict warnings, and what to write after a slip.
set -euo pipefail
cd "$(dirname "$0")/.."
source cmake/packages.sh
need "${library_packages[@]}" clang libomp-dev
flags=(-std=c++17 -fopenmp -I include -isystem /usr/include/eigen3 -x c++)
strict=(-Wshadow -Wdouble-promotion -Wnull-dereference -Werror)

everything() {
    find include -name '*.hpp' -not -path '*/detail/*' -not -path '*/petsc/*' -printf '#include <%P>\n'
    cat <<<'using namespace simpleherm;
        void use(const char* path) {
            const Adjacency a = read_any_graph(path).adjacency;
            simple_herm(EdgeFile(path).source()), simple_herm(a), simple_herm(a, 2), choose_k(a), levels(a);
            herm_rw(a, 2), dd_sym(a, 2), bottom_eigenpair(a, 2), bottom_eigenpairs(hermitian_laplacian(a, 3), 2);
            const auto bottom = bottom_eigenpairs(hermitian_laplacian<float>(a, Charge(0.1)), 2);
            weighted_kmeans(bottom.vectors.col(0), bottom.values, 2);
        }'
}
everything | clang++ "${flags[@]}" "${strict[@]}" -fsyntax-only -
everything | g++ "${flags[@]}" "${strict[@]}" -O2 -c -o /dev/null - # It finds null pointers only as it optimises.

refused() {
    local said
    said=$(clang++ "${flags[@]}" -DSIMPLEHERM_COMPILED -fsyntax-only - 2>&1 <<<"#include <simpleherm/simple_herm.hpp>
        using namespace simpleherm;
        void slip(const Adjacency& a) { $1; }") && { echo "$1 compiles" >&2; return 1; }
    [[ $said == *"$2"* ]] || { echo "$said" >&2; return 1; }
}
refused 'flow_ratio(a)' 'write flow_ratio(adjacency, labels)'
refused 'explained_by_clusters(a)' 'flow_matrix(adjacency, labels)'
refused 'order_clusters(a, Ordering::forward)' 'flow_matrix(adjacency, labels)'
refused 'bottom_eigenpairs(Eigen::MatrixXd(a), 2)' 'sparseView()'
