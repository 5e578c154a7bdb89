#pragma once

#include <simpleherm/io/detail/packed/bytes.hpp>

#include <zlib.h>

namespace simpleherm::detail {

/// Unpacks gzip with zlib, which unlike libarchive checks each member's sum.
class GzipBytes final : public Bytes {
public:
    GzipBytes(std::unique_ptr<Bytes> packed, SharedAllowance allowance)
        : packed_(std::move(packed)), allowance_(std::move(allowance)) {
        constexpr int gzip_only = 16 + MAX_WBITS;
        if (inflateInit2(&zlib_, gzip_only) != Z_OK) {
            throw std::bad_alloc();
        }
    }

    ~GzipBytes() override { inflateEnd(&zlib_); }

private:
    std::size_t pull(char* room, std::size_t size) override {
        zlib_.next_out = reinterpret_cast<Bytef*>(room);
        zlib_.avail_out = static_cast<uInt>(size);
        while (zlib_.avail_out == size) {
            if (input_.empty() && (input_ = packed_->take()).empty()) {
                if (is_inside_) {
                    fail();
                }
                return 0;
            }
            if (!is_inside_ && input_[0] == '\0') { // Tapes and some servers pad with zeros.
                input_.remove_prefix(1);
                continue;
            }
            zlib_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input_.data()));
            zlib_.avail_in = static_cast<uInt>(input_.size());
            const int status = inflate(&zlib_, Z_NO_FLUSH);
            input_.remove_prefix(input_.size() - zlib_.avail_in);
            is_inside_ = status != Z_STREAM_END;
            if (is_inside_ ? status != Z_OK : inflateReset(&zlib_) != Z_OK) {
                fail();
            }
        }
        const std::size_t count = size - zlib_.avail_out;
        allowance_->check(total_ += static_cast<std::int64_t>(count));
        return count;
    }

    [[noreturn]] void fail() const {
        refuse_file(allowance_->options(),
                    {"the gzip data is damaged, cut short, or followed by other data"});
    }

    std::unique_ptr<Bytes> packed_;
    SharedAllowance allowance_;
    z_stream zlib_{};
    std::string_view input_;
    bool is_inside_ = false;
    std::int64_t total_ = 0;
};

} // namespace simpleherm::detail
