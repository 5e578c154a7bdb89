#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <array>
#include <cstring>
#include <string>
#include <vector>

namespace simpleherm::detail {

/// Numbers names in order of first appearance.
///
/// Most of the time of reading a large edge list would go to cache misses here. So a slot holds a
/// name of usual length in place, and a look-up has two steps, between which its slot is fetched.
/// Plain decimal names need no hashing: their values index an array, as far as the count of names justifies.
class NameTable {
public:
    /// A name's bytes, or a long one's hash, and in the last byte its length.
    using Bytes = std::array<char, 28>;

    struct Key {
        Bytes bytes{};
        std::uint64_t hash = 0;
        std::string long_name;
        Index value = -1; ///< The number that it spells, or -1. If the array holds that, the rest is not set.
    };

    /// The first step.
    void prepare(std::string_view name, Key& key) const {
        key.value = value_of(name);
        if (is_in_array(key.value)) {
            prefetch(&by_value_[key.value]);
        } else {
            prepare_slot(name, key);
        }
    }

    /// The same for a number's decimal name. Returns false unless the array holds it.
    bool prepare(std::int64_t value, Key& key) const {
        if (value < 0 || value >= by_value_.size()) {
            return false;
        }
        prefetch(&by_value_[key.value = static_cast<Index>(value)]);
        return true;
    }

    /// The second step.
    int number(const Key& key) {
        if (key.value >= by_value_.size() && key.value < reach()) {
            widen_array(key.value);
        }
        return is_in_array(key.value) ? number_of_value(key.value) : look_up(key);
    }

    [[nodiscard]] bool is_in_array(Index value) const { return value >= 0 && value < by_value_.size(); }

    /// The number of the name that spells a value which is in the array.
    int number_of_value(Index value) {
        if (by_value_[value] < 0) {
            by_value_[value] = add_name(number_text(value));
        }
        return by_value_[value];
    }

    /// The second step for threads that share the table: -1 where `number` would have to change it.
    [[nodiscard]] int known_number(const Key& key) const {
        return is_in_array(key.value) ? by_value_[key.value] : slots_[slot_of(key)].number;
    }

    int number(std::string_view name) {
        Key key;
        prepare(name, key);
        return number(key);
    }

    [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }
    [[nodiscard]] const std::string& name(int v) const { return names_[static_cast<std::size_t>(v)]; }
    std::vector<std::string> names() && { return std::move(names_); }

private:
    static constexpr std::size_t long_size = sizeof(Bytes);

    struct Slot {
        Bytes bytes{};
        int number = -1;
    };

    /// The array may take a few megabytes, and beyond those no more than slots for all names would.
    [[nodiscard]] Index reach() const {
        constexpr Index free_values = Index{1} << 20U;
        constexpr Index values_per_name = 16;
        return free_values + values_per_name * std::min<Index>(size(), std::numeric_limits<int>::max() / 32);
    }

    /// Names that were hashed while the array was too short for them move into it.
    void widen_array(Index value) {
        const Buffer<int> known = std::exchange(by_value_, Buffer<int>(2 * value, -1));
        std::copy(known.begin(), known.end(), by_value_.begin());
        for (const Slot& slot : slots_) {
            if (const Index own = slot.number >= 0 ? value_of(name(slot.number)) : -1; is_in_array(own)) {
                by_value_[own] = slot.number;
            }
        }
    }

    int add_name(std::string_view name) {
        require(size() < std::numeric_limits<int>::max() - 1,
                {"there are more than ", size(), " {vertex|vertices}"});
        names_.emplace_back(name);
        return size() - 1;
    }

    /// The number that a name spells without a leading zero, or -1.
    static Index value_of(std::string_view name) {
        if (name.empty() || name.size() > std::numeric_limits<int>::digits10 ||
            (name[0] == '0' && name.size() > 1)) {
            return -1;
        }
        Index value = 0;
        for (const char c : name) {
            if (c < '0' || c > '9') {
                return -1;
            }
            value = 10 * value + (c - '0');
        }
        return value;
    }

    void prepare_slot(std::string_view name, Key& key) const {
        key.bytes = {};
        key.bytes.back() = static_cast<char>(std::min(name.size(), long_size));
        key.hash = hash_of(name);
        if (name.size() < long_size) {
            std::copy(name.begin(), name.end(), key.bytes.begin());
        } else {
            key.long_name = name;
            std::memcpy(key.bytes.data(), &key.hash, sizeof key.hash);
        }
        prefetch(&slots_[place_of(key.hash)]);
    }

    /// The slot that holds a name, or the free one where it belongs.
    [[nodiscard]] Index slot_of(const Key& key) const {
        const auto size = static_cast<std::size_t>(static_cast<unsigned char>(key.bytes.back()));
        Index place = place_of(key.hash);
        for (; slots_[place].number >= 0; place = (place + 1) & (slots_.size() - 1)) {
            const Slot& slot = slots_[place];
            if (std::memcmp(&slot.bytes, &key.bytes, sizeof(Bytes)) == 0 &&
                (size < long_size || names_[static_cast<std::size_t>(slot.number)] == key.long_name)) {
                break;
            }
        }
        return place;
    }

    int look_up(const Key& key) {
        const Index place = slot_of(key);
        if (slots_[place].number >= 0) {
            return slots_[place].number;
        }
        const auto size = static_cast<std::size_t>(static_cast<unsigned char>(key.bytes.back()));
        const int number =
            add_name(size < long_size ? std::string_view(key.bytes.data(), size) : key.long_name);
        slots_[place] = {key.bytes, number};
        if (2 * ++hashed_ > slots_.size()) {
            grow();
        }
        return number;
    }

    static std::uint64_t hash_of(std::string_view name) {
        std::uint64_t hash = name.size();
        for (std::uint64_t word = 0; name.size() >= sizeof word; name.remove_prefix(sizeof word)) {
            std::memcpy(&word, name.data(), sizeof word);
            hash = mix(hash ^ word);
        }
        for (const char c : name) {
            hash = (hash << 8U | hash >> 56U) ^ static_cast<unsigned char>(c);
        }
        return mix(hash);
    }

    [[nodiscard]] Index place_of(std::uint64_t hash) const {
        return static_cast<Index>(hash >> 1U) & (slots_.size() - 1);
    }

    void grow() {

        const Buffer<Slot> old = std::exchange(slots_, Buffer<Slot>(2 * slots_.size(), Slot{}));
        for (const Slot& slot : old) {
            if (slot.number >= 0) {
                const auto size = static_cast<std::size_t>(static_cast<unsigned char>(slot.bytes.back()));
                Index place =
                    place_of(hash_of(size < long_size ? std::string_view(slot.bytes.data(), size)
                                                      : names_[static_cast<std::size_t>(slot.number)]));
                while (slots_[place].number >= 0) {
                    place = (place + 1) & (slots_.size() - 1);
                }
                slots_[place] = slot;
            }
        }
    }

    Buffer<Slot> slots_{64, Slot{}};
    Buffer<int> by_value_{64, -1};
    Index hashed_ = 0;
    std::vector<std::string> names_;
};

} // namespace simpleherm::detail
