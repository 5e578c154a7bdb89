#pragma once

#include <simpleherm/detail/base/memory.hpp>

#include <type_traits>

namespace simpleherm::detail {

using Index = std::ptrdiff_t;

/// (value * factor + carry) / divisor, where the product may not fit in a 32-bit Index.
inline Index scaled(Index value, Index factor, Index divisor, Index carry = 0) {
    return static_cast<Index>((std::int64_t{value} * factor + carry) / divisor);
}

/// An Eigen vector, uninitialised, on huge pages if it is large.
template <class Vector> Vector large_vector(Index size) {
    Vector vector(size);
    advise_huge_pages(vector.data(), static_cast<std::size_t>(size) * sizeof(*vector.data()));
    return vector;
}

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}

/// Raw storage, aligned to a cache line.
SIMPLEHERM_NOINLINE inline Memory allocate_memory(Index count, std::size_t each) {
    if (static_cast<std::size_t>(count) > (SIZE_MAX - huge_page) / each) {
        throw std::bad_alloc();
    }
    return count > 0 ? Arena::allocate(static_cast<std::size_t>(count) * each) : nullptr;
}

/// A fixed array with signed indices. It starts uninitialised unless given a value, so that the
/// threads that use it are the first to touch it.
template <class T> class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer() = default;
    explicit Buffer(Index size) : memory_(allocate_memory(size, sizeof(T))), size_(size) {}
    SIMPLEHERM_NOINLINE Buffer(Index size, const T& value) : Buffer(size) {
        std::fill_n(data(), size, value);
    }

    Buffer(Buffer&& other) noexcept
        : memory_(std::move(other.memory_)), size_(std::exchange(other.size_, 0)) {}
    Buffer& operator=(Buffer&& other) noexcept {
        memory_ = std::move(other.memory_);
        size_ = std::exchange(other.size_, 0);
        return *this;
    }

    [[nodiscard]] Buffer copy() const {
        Buffer twin(size_);
        std::copy_n(data(), size_, twin.data());
        return twin;
    }

    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] T* data() { return static_cast<T*>(memory_.get()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(memory_.get()); }
    [[nodiscard]] T* begin() { return data(); }
    [[nodiscard]] T* end() { return data() + size_; }
    [[nodiscard]] const T* begin() const { return data(); }
    [[nodiscard]] const T* end() const { return data() + size_; }
    T& operator[](Index i) { return data()[i]; }
    const T& operator[](Index i) const { return data()[i]; }

private:
    Memory memory_;
    Index size_ = 0;
};

} // namespace simpleherm::detail
