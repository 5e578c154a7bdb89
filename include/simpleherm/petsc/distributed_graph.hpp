#pragma once

#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/petsc/detail/spread_graph.hpp>
#include <simpleherm/petsc/simple_herm.hpp>

#include <functional>
#include <memory>

namespace simpleherm {

/// A vertex on any rank.
struct DistributedVertex {
    std::string name; ///< As the file has it.
    int row = -1;     ///< Among this rank's rows, or -1 if another rank holds it.
};

/// Edge lists, read into a matrix that is spread over ranks. Each rank holds some vertices, with their names
/// and the edges that leave them. All functions but the first three accessors are collective.
///
/// It needs `SimpleHerm::Formats` as well as `SimpleHerm::PETSc`.
class DistributedGraph {
public:
    /// Ranks share each file, which may be packed, unless there are enough files to have whole ones.
    /// \throws InvalidInput on every rank alike, for a faulty file or one that is no edge list.
    DistributedGraph(MPI_Comm comm, const std::vector<std::string>& files, const ReadOptions& options = {},
                     bool reverse = false);

    [[nodiscard]] Mat matrix() const; ///< For simple_herm. It lives as long as this object.
    [[nodiscard]] const std::vector<std::string>& names() const; ///< Of this rank's rows.
    [[nodiscard]] const ReadSummary& summary() const;            ///< How the first file was understood.

    /// Each of this rank's vertices' total weight in and out, without self-loops.
    [[nodiscard]] Eigen::VectorXd degrees() const;

    /// Of the rows that the ranks offer, the `count` with the highest `values`, highest first, on every rank.
    [[nodiscard]] std::vector<DistributedVertex> highest(std::vector<int> rows, const Eigen::VectorXd& values,
                                                         int count) const;

    /// Hands `append`, on the first rank, all that write_labels would write, a part at a time.
    void write_labels(const Result& result, const std::function<void(std::string_view)>& append) const;

private:
    std::shared_ptr<const detail::SpreadGraph> graph_;
};

/// Runs `work` on the first rank. If it throws, every rank throws, so that none is left waiting.
void on_first_rank(MPI_Comm comm, const std::function<void()>& work);

} // namespace simpleherm

#include <simpleherm/petsc/detail/api/distributed_graph.hpp>
