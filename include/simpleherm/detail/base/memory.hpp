#pragma once

#include <simpleherm/detail/base/attributes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

// Memory that the system maps afresh costs a page fault for every 4 KB, and on a graph of middle size those
// took a quarter of a call. So a call cuts its buffers from one arena of huge pages, and uses freed ones
// again.

namespace simpleherm::detail {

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

using Memory = std::shared_ptr<void>;

/// Aligned to a cache line or, if large, to a huge page.
inline Memory allocate_aligned(std::size_t bytes) {
    const std::size_t step = bytes >= huge_page ? huge_page : cache_line;
    bytes = (bytes + step - 1) / step * step;
    Memory memory(::operator new (bytes, std::align_val_t{step}),
                  [=](void* data) { ::operator delete (data, std::align_val_t{step}); });
    advise_huge_pages(memory.get(), bytes);
    return memory;
}

/// While it lives, its thread's buffers of middle size are cut from its chunks, each into the first gap that
/// fits. A buffer keeps its chunk alive, so it may outlive the arena, and any thread may free it.
class Arena {
public:
    Arena() : outer_(std::exchange(current(), this)) {}
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena() { current() = outer_; }

    /// The heap keeps small buffers anyway, and large ones fill huge pages of their own. AddressSanitizer
    /// must see each buffer by itself.
    static Memory allocate(std::size_t bytes) {
        constexpr std::size_t least_bytes = 64'000;
        constexpr std::size_t most_bytes = 3 * huge_page; // With more, idle chunks raised the peak by half.
        const bool suits = bytes >= least_bytes && bytes <= most_bytes && !SIMPLEHERM_SANITIZES_ADDRESSES;
        return suits && current() != nullptr ? current()->cut(bytes) : allocate_aligned(bytes);
    }

    Memory cut(std::size_t bytes) {
        bytes = (bytes + cache_line - 1) / cache_line * cache_line;
        for (std::size_t c = 0;; ++c) {
            auto& [pages, pieces] = c < chunks_.size() ? chunks_[c] : chunks_.emplace_back();
            pieces.erase(std::remove_if(pieces.begin(), pieces.end(),
                                        [](const Piece& each) { return each.memory.expired(); }),
                         pieces.end());
            std::size_t start = 0;
            auto next = pieces.begin();
            for (; next != pieces.end() && next->start - start < bytes; ++next) {
                start = next->end;
            }
            if (start + bytes <= chunk_bytes) {
                Memory memory(static_cast<char*>(pages.get()) + start, [keeps = pages](void*) {});
                pieces.insert(next, {start, start + bytes, memory});
                return memory;
            }
        }
    }

private:
    static constexpr std::size_t chunk_bytes = 16 * huge_page; ///< A page costs nothing until it is touched.

    struct Piece {
        std::size_t start;
        std::size_t end;
        std::weak_ptr<void> memory;
    };

    struct Chunk {
        Memory pages = allocate_aligned(chunk_bytes);
        std::vector<Piece> pieces; ///< In order.
    };

    static Arena*& current() {
        thread_local Arena* arena = nullptr;
        return arena;
    }

    Arena* outer_;
    std::vector<Chunk> chunks_;
};

} // namespace simpleherm::detail
