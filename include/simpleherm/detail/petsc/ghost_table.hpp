#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/petsc/ranks.hpp>

namespace simpleherm::detail {

/// An open hash table numbers the ghosts, in memory that follows their count.
class GhostTable {
public:
    /// The slot of an id. It holds -1 for the id if that is absent.
    std::pair<PetscInt, int>& find(PetscInt id) {
        std::size_t at = static_cast<std::size_t>(mix(static_cast<std::uint64_t>(id))) & (cells_.size() - 1);
        while (cells_[at].first != id && cells_[at].first >= 0) {
            at = (at + 1) & (cells_.size() - 1);
        }
        return cells_[at];
    }

    void add(PetscInt id, std::vector<PetscInt>& ids) {
        if (std::exchange(find(id).first, id) < 0) {
            ids.push_back(id);
        }
        if (2 * ids.size() > cells_.size()) {
            cells_.assign(2 * cells_.size(), {-1, 0});
            std::for_each(ids.begin(), ids.end(), [&](PetscInt known) { find(known).first = known; });
        }
    }

private:
    std::vector<std::pair<PetscInt, int>> cells_ = {{-1, 0}, {-1, 0}};
};

} // namespace simpleherm::detail
