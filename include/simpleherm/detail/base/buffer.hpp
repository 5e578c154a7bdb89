#pragma once

#include <simpleherm/detail/base/attributes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace simpleherm::detail {

using Index = std::ptrdiff_t;

/// (value * factor + carry) / divisor, where the product may not fit in a 32-bit Index.
inline Index scaled(Index value, Index factor, Index divisor, Index carry = 0) {
    return static_cast<Index>((std::int64_t{value} * factor + carry) / divisor);
}

inline constexpr std::size_t cache_line = 64;
inline constexpr std::size_t huge_page = std::size_t{1} << 21U;

/// Asks for huge pages under memory not yet touched. They spare most page faults, and most TLB
/// misses when edges point all over a large vector.
inline void advise_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page) {
        const std::size_t skip = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
        madvise(static_cast<char*>(data) + skip, (bytes - skip) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#endif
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

/// Raw storage, aligned to a cache line or, if large, to a huge page.
class Memory {
public:
    Memory() = default;
    SIMPLEHERM_NOINLINE Memory(Index count, std::size_t each) {
        if (count == 0) {
            return;
        }
        if (static_cast<std::size_t>(count) > (SIZE_MAX - huge_page) / each) {
            throw std::bad_alloc();
        }
        std::size_t bytes = static_cast<std::size_t>(count) * each;
        alignment_ = bytes >= huge_page ? huge_page : alignment_;
        bytes = (bytes + alignment_ - 1) / alignment_ * alignment_;
        data_ = ::operator new (bytes, std::align_val_t{alignment_});
        advise_huge_pages(data_, bytes);
    }
    Memory(const Memory&) = delete;
    Memory& operator=(const Memory&) = delete;
    Memory(Memory&& other) noexcept { *this = std::move(other); }
    Memory& operator=(Memory&& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(alignment_, other.alignment_);
        return *this;
    }
    ~Memory() { ::operator delete (data_, std::align_val_t{alignment_}); }

    [[nodiscard]] void* data() const { return data_; }

private:
    void* data_ = nullptr;
    std::size_t alignment_ = cache_line;
};

/// A fixed array with signed indices. It starts uninitialised unless given a value, so that the
/// threads that use it are the first to touch it.
template <class T> class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer() = default;
    explicit Buffer(Index size) : memory_(size, sizeof(T)), size_(size) {}
    SIMPLEHERM_NOINLINE Buffer(Index size, const T& value) : Buffer(size) {
        std::fill_n(data(), size, value);
    }

    Buffer(Buffer&& other) noexcept
        : memory_(std::move(other.memory_)), size_(std::exchange(other.size_, 0)) {}
    Buffer& operator=(Buffer&& other) noexcept {
        memory_ = Memory(std::move(other.memory_));
        size_ = std::exchange(other.size_, 0);
        return *this;
    }

    [[nodiscard]] Buffer copy() const {
        Buffer twin(size_);
        std::copy_n(data(), size_, twin.data());
        return twin;
    }

    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] T* data() { return static_cast<T*>(memory_.data()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(memory_.data()); }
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
