#pragma once

#include <simpleherm/io/detail/text/lines.hpp>

#include <istream>
#include <memory>
#include <vector>

namespace simpleherm::detail {

/// A stream whose first bytes can be looked at before it is read. Its kinds say where they come from.
class Bytes : private std::streambuf, public std::istream {
public:
    Bytes() : std::istream(this), buffer_(buffer_size) {}

    /// The first 64 KiB. Call it before reading.
    std::string_view head() {
        sgetc();
        return {gptr(), static_cast<std::size_t>(egptr() - gptr())};
    }

    /// Consumes and returns the next bytes, which stay valid until the next call. Empty at the end.
    std::string_view take() {
        const std::string_view bytes = head();
        setg(eback(), egptr(), egptr());
        return bytes;
    }

protected:
    /// Fills some of the room, and returns how much: 0 at the end.
    virtual std::size_t pull(char* room, std::size_t size) = 0;

private:
    static constexpr std::size_t buffer_size = std::size_t{1} << 16U;

    std::streambuf::int_type underflow() override {
        std::size_t size = 0;
        while (!has_ended_ && size < buffer_.size()) {
            const std::size_t count = pull(&buffer_[size], buffer_.size() - size);
            has_ended_ = count == 0;
            size += count;
        }
        setg(buffer_.data(), buffer_.data(), buffer_.data() + size);
        return size > 0 ? std::char_traits<char>::to_int_type(buffer_[0]) : std::char_traits<char>::eof();
    }

    std::vector<char> buffer_;
    bool has_ended_ = false;
};

/// Keeps what is unpacked from one file in proportion to that file.
class Allowance {
public:
    explicit Allowance(ReadOptions options) : options_(std::move(options)) {}

    [[nodiscard]] const ReadOptions& options() const { return options_; }
    void earn(std::size_t packed) { packed_ += static_cast<double>(packed); }

    /// Refuses the file if one layer of it is this long.
    void check(std::int64_t unpacked) const {
        constexpr double most_ratio = 200; // Edge lists pack to a third, and the best to a twentieth.
        if (static_cast<double>(unpacked) >
            most_ratio * packed_ + static_cast<double>(options_.spare_bytes)) {
            refuse_file(options_, {"it unpacks to more than the limit of ", most_ratio,
                                   " times its size plus ", options_.spare_bytes,
                                   " {byte|bytes}; if that is meant, raise the spare bytes option"});
        }
    }

private:
    ReadOptions options_;
    double packed_ = 0;
};

using SharedAllowance = std::shared_ptr<Allowance>;

/// The bytes of the caller's stream.
class GivenBytes final : public Bytes {
public:
    GivenBytes(std::shared_ptr<std::istream> stream, SharedAllowance allowance)
        : stream_(std::move(stream)), allowance_(std::move(allowance)) {
        if (!*stream_) {
            refuse_file(allowance_->options(), {"it cannot be read"});
        }
    }

private:
    std::size_t pull(char* room, std::size_t size) override {
        const auto count =
            static_cast<std::size_t>(stream_->rdbuf()->sgetn(room, static_cast<std::streamsize>(size)));
        allowance_->earn(count);
        return count;
    }

    std::shared_ptr<std::istream> stream_;
    SharedAllowance allowance_;
};

/// All that is left of a stream.
inline std::string all_of_bytes(Bytes& bytes, const ReadOptions& options) {
    constexpr std::size_t most_held = (std::size_t{1} << 31U) - 1;
    std::string all;
    for (std::string_view part; !(part = bytes.take()).empty(); all += part) {
        if (all.size() + part.size() > most_held) {
            refuse_file(options, {"an archive is held in memory, up to a limit of 2 GiB; unpack it first"});
        }
    }
    return all;
}

} // namespace simpleherm::detail
