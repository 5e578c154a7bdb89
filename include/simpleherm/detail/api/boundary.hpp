#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/graph/stored_matrix.hpp>
#include <simpleherm/detail/graph/triplets.hpp>

#include <optional>
#include <vector>

// What the public templates call. Each wraps its matrix in a StoredMatrix, which erases the type, so that all
// behind these functions can be compiled once.

namespace simpleherm {
struct BaselineOptions;
struct Chain;
struct ChooseKOptions;
struct Eigenpair;
struct EigenpairOptions;
struct ForwardOrder;
struct KChoice;
struct Options;
struct Result;
struct RunOptions;
struct SolverOptions;
struct Sparsifier;
struct SparsifyOptions;
struct VertexEmbedding;
} // namespace simpleherm

namespace simpleherm::detail {

SIMPLEHERM_INLINE Result cluster_matrix(StoredMatrix matrix, std::optional<int> k, const Options& options);
SIMPLEHERM_INLINE void add_errors_of(StoredMatrix matrix, std::optional<int> k, const Options& options,
                                     Result& result);
SIMPLEHERM_INLINE VertexEmbedding embed_matrix(StoredMatrix matrix, int k, const Options& options);
SIMPLEHERM_INLINE Sparsifier sparsify_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify,
                                             const RunOptions& run);
SIMPLEHERM_INLINE KChoice choose_k_for(StoredMatrix matrix, const ChooseKOptions& options);
SIMPLEHERM_INLINE Chain herm_rw_of(StoredMatrix matrix, int k, const BaselineOptions& options);
SIMPLEHERM_INLINE Chain dd_sym_of(StoredMatrix matrix, int k, const BaselineOptions& options);

SIMPLEHERM_INLINE Eigenpair bottom_eigenpair_of(StoredMatrix matrix, int k, const EigenpairOptions& options,
                                                const RunOptions& run);
SIMPLEHERM_INLINE Eigen::VectorXd levels_of(StoredMatrix matrix, const SolverOptions& options,
                                            const RunOptions& run);

SIMPLEHERM_INLINE LaplacianTerms laplacian_terms_of(StoredMatrix matrix, double charge,
                                                    const RunOptions& run);

SIMPLEHERM_INLINE Eigen::MatrixXd flow_matrix_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                                 const RunOptions& run);
SIMPLEHERM_INLINE double flow_ratio_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                       const RunOptions& run);
SIMPLEHERM_INLINE std::vector<Edge> backward_edges_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                                      const Eigen::VectorXd& position);
SIMPLEHERM_INLINE ForwardOrder forward_order_of(StoredMatrix matrix, const Eigen::VectorXd& position,
                                                const RunOptions& run);
SIMPLEHERM_INLINE Adjacency net_flow_of(StoredMatrix matrix, const RunOptions& run);

} // namespace simpleherm::detail
