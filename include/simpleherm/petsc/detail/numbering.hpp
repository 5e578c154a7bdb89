#pragma once

#include <simpleherm/petsc/detail/ranks.hpp>

#include <bitset>

namespace simpleherm::detail {

/// Numbers a set of ids in rising order, in memory that follows their count.
///
/// It is a bit vector with a rank directory (Jacobson, 1989), of which an open hash table holds only the
/// words in use. Where ids lie close, the table stays in the processor's cache.
class Numbering {
public:
    void add(PetscInt id) {
        Word& word = word_at(id / word_bits);
        word.members |= bit_of(id);
        if (std::exchange(word.place, id / word_bits) < 0) {
            places_.push_back(word.place);
            make_room();
        }
    }

    /// Ends the adding, and calls `visit(id)` for each member in rising order.
    template <class Visit> void close(const Visit& visit) {
        std::sort(places_.begin(), places_.end());
        std::uint32_t count = 0;
        for (const PetscInt place : places_) {
            Word& word = word_at(place);
            word.before = count;
            for (int bit = 0; bit < word_bits; ++bit) {
                if ((word.members & bit_of(bit)) != 0) {
                    visit(place * word_bits + bit);
                    ++count;
                }
            }
        }
    }

    /// The count of members below a member, once closed.
    [[nodiscard]] int number_of(PetscInt id) {
        const Word& word = word_at(id / word_bits);
        return static_cast<int>(word.before +
                                std::bitset<word_bits>(word.members & (bit_of(id) - 1)).count());
    }

private:
    static constexpr int word_bits = 32;

    struct Word {
        PetscInt place = -1; ///< In the whole bit vector; -1 in a free slot.
        std::uint32_t members = 0;
        std::uint32_t before = 0; ///< Members in earlier words.
    };

    static std::uint32_t bit_of(PetscInt id) { return 1U << static_cast<unsigned>(id % word_bits); }

    /// The word, or the free slot where it belongs. Nearby words get slots that are far apart, by Fibonacci
    /// hashing (Knuth, volume 3, 6.4), so they seldom collide.
    Word& word_at(PetscInt place) {
        constexpr std::uint64_t golden_fraction = 0x9E3779B97F4A7C15;
        auto at = static_cast<std::size_t>(static_cast<std::uint64_t>(place) * golden_fraction >> shift_);
        while (words_[at].place != place && words_[at].place >= 0) {
            at = (at + 1) & (words_.size() - 1);
        }
        return words_[at];
    }

    /// Keeps at least half of the slots free.
    void make_room() {
        if (2 * places_.size() > words_.size()) {
            --shift_;
            for (const Word& word : std::exchange(words_, std::vector<Word>(2 * words_.size()))) {
                if (word.place >= 0) {
                    word_at(word.place) = word;
                }
            }
        }
    }

    std::vector<Word> words_ = std::vector<Word>(2);
    unsigned shift_ = 63;          ///< Leaves the bits of a hash that name a slot.
    std::vector<PetscInt> places_; ///< Of the words in use.
};

} // namespace simpleherm::detail
