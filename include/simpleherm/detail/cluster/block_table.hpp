#pragma once

#include <simpleherm/detail/product/pack.hpp>

#include <Eigen/Core>

#include <algorithm>

// The block model keeps a number for each vertex and block. They are stored in packs of eight blocks, so that
// one product carries a whole pack, and the arithmetic on a vertex fills the processor's vector registers.

namespace simpleherm::detail {

class BlockTable {
public:
    static constexpr int width = 8; ///< With their sums, so many floats fill a cache line.
    using Value = Pack<float, width>;
    using Lanes = Eigen::Array<float, width, 1>;

    BlockTable() = default;
    /// Its entries are unset.
    BlockTable(Index rows, Index k) : rows_(rows), packs_(packs_for(k)), values_(rows * packs_) {}
    BlockTable(Index rows, Index k, float value) : BlockTable(rows, k) {
        for (Value& each : values_) {
            std::fill_n(each.at, width, value);
        }
    }

    static Index packs_for(Index k) { return (k + width - 1) / width; }
    [[nodiscard]] Index packs() const { return packs_; }
    /// One pack of every row.
    [[nodiscard]] Value* column(Index pack) { return values_.data() + pack * rows_; }

    float& operator()(Index row, Index block) {
        return values_[block / width * rows_ + row].at[block % width];
    }
    float operator()(Index row, Index block) const {
        return values_[block / width * rows_ + row].at[block % width];
    }

    Eigen::Map<Lanes> lanes(Index row, Index pack) {
        return Eigen::Map<Lanes>(values_[pack * rows_ + row].at);
    }
    [[nodiscard]] Eigen::Map<const Lanes> lanes(Index row, Index pack) const {
        return Eigen::Map<const Lanes>(values_[pack * rows_ + row].at);
    }

private:
    Index rows_ = 0;
    Index packs_ = 0;
    Buffer<Value> values_;
};

} // namespace simpleherm::detail
