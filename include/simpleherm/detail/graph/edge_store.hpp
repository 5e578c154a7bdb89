#pragma once

#include <simpleherm/detail/graph/rows.hpp>

#include <vector>

namespace simpleherm::detail {

/// A list of edges that grows without being copied, and holds no weights while they are all 1.
class EdgeStore {
public:
    void add(const Edge& edge) {
        if (blocks_.empty() || blocks_.back().size == blocks_.back().ends.size()) {
            blocks_.push_back({Buffer<Ends>(std::clamp<Index>(size_, least_block, largest_block)), {}, 0});
        }
        Block& block = blocks_.back();
        if (edge.weight != 1) {
            if (block.weights.size() == 0) {
                block.weights = Buffer<double>(block.ends.size(), 1.0);
            }
            block.weights[block.size] = edge.weight;
        }
        block.ends[block.size++] = {edge.from, edge.to};
        ++size_;
    }

    [[nodiscard]] Index size() const { return size_; }

    template <class Visit> void for_each(const Visit& visit) const {
        for (const Block& block : blocks_) {
            const Ends* ends = block.ends.data();
            const double* weights = block.weights.data();
            for (Index i = 0, size = block.size; i < size; ++i) {
                visit(Edge{ends[i].from, ends[i].to, weights != nullptr ? weights[i] : 1});
            }
        }
    }

private:
    // Blocks double in size between these, so that neither a tiny list nor the last block wastes much.
    static constexpr Index least_block = 256;
    static constexpr Index largest_block = Index{1} << 20U;

    struct Ends {
        int from;
        int to;
    };

    struct Block {
        Buffer<Ends> ends;
        Buffer<double> weights;
        Index size;
    };

    std::vector<Block> blocks_;
    Index size_ = 0;
};

} // namespace simpleherm::detail
