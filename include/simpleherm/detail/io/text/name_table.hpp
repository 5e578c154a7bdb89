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
/// Names that are small whole numbers are also remembered in an array, which is far smaller.
class NameTable {
public:
    /// A name's bytes, or a long one's hash, and in the last byte its length.
    using Bytes = std::array<char, 28>;

    struct Key {
        Bytes bytes{};
        std::uint64_t hash = 0;
        std::string long_name;
        Index value = -1; ///< Its place in the array, or -1. With a place, the rest is not set.
    };

    /// The first step.
    void prepare(std::string_view name, Key& key) const {
        key.value = value_of(name);
        if (key.value >= 0) {
            prefetch(&by_value_[key.value]);
        } else {
            prepare_slot(name, key);
        }
    }

    /// The second step.
    int number(Key& key) {
        if (key.value < 0) {
            return look_up(key);
        }
        if (by_value_[key.value] < 0) {
            prepare_slot(number_text(key.value), key);
            const int number = look_up(key); // This may move the array.
            by_value_[key.value] = number;
        }
        return by_value_[key.value];
    }

    /// The second step for threads that share the table: -1 where `number` would have to change it.
    [[nodiscard]] int known_number(const Key& key) const {
        return key.value >= 0 ? by_value_[key.value] : slots_[slot_of(key)].number;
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

    /// The number that a name spells without a leading zero, if the array reaches that far; else -1.
    [[nodiscard]] Index value_of(std::string_view name) const {
        if (name.empty() || name.size() > 10 || (name[0] == '0' && name.size() > 1)) {
            return -1;
        }
        std::int64_t value = 0;
        for (const char c : name) {
            if (c < '0' || c > '9') {
                return -1;
            }
            value = 10 * value + (c - '0');
        }
        return value < by_value_.size() ? static_cast<Index>(value) : -1;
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
        const auto number = static_cast<int>(names_.size());
        require(number < std::numeric_limits<int>::max() - 1,
                {"there are more than ", number, " {vertex|vertices}"});
        slots_[place] = {key.bytes, number};
        names_.emplace_back(size < long_size ? std::string_view(key.bytes.data(), size) : key.long_name);
        if (2 * Index{number} > slots_.size()) {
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
        const Buffer<int> known = std::exchange(by_value_, Buffer<int>(2 * slots_.size(), -1));
        std::copy(known.begin(), known.end(), by_value_.begin());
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
    std::vector<std::string> names_;
};

} // namespace simpleherm::detail
