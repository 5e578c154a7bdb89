#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/numeric.hpp>

#include <type_traits>

// A pass over a large graph waits for memory, so every copy of the edges keeps their weights in as few bytes
// as will hold them exactly: none if all are equal, four for counts, and eight otherwise.

namespace simpleherm::detail {

/// Stands for an array of ones.
struct UnitWeights {
    float operator[](Index /*entry*/) const { return 1; }
};

template <class Weights> inline constexpr bool are_unit = std::is_same_v<Weights, UnitWeights>;

class EntryWeights {
public:
    enum class Kind { ones, floats, doubles };

    EntryWeights() = default;
    EntryWeights(Kind kind, Index entries)
        : kind_(kind), narrow_(kind == Kind::floats ? entries : 0),
          wide_(kind == Kind::doubles ? entries : 0) {}

    [[nodiscard]] Kind kind() const { return kind_; }

    double operator[](Index entry) const {
        return kind_ == Kind::ones ? 1 : kind_ == Kind::floats ? widened(narrow_[entry]) : wide_[entry];
    }

    void set(Index entry, double weight) {
        if (kind_ == Kind::floats) {
            narrow_[entry] = static_cast<float>(weight);
        } else if (kind_ == Kind::doubles) {
            wide_[entry] = weight;
        }
    }

    /// Calls `work` with UnitWeights, or with the array in its own type, so that a kernel has no branch.
    template <class Work> void visit(const Work& work) const {
        switch (kind_) {
        case Kind::ones: return work(UnitWeights{});
        case Kind::floats: return work(narrow_.data());
        case Kind::doubles: return work(wide_.data());
        }
    }

private:
    Kind kind_ = Kind::ones;
    Buffer<float> narrow_;
    Buffer<double> wide_;
};

} // namespace simpleherm::detail
