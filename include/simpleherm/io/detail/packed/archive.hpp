#pragma once

#include <simpleherm/io/detail/packed/bytes.hpp>
#include <simpleherm/io/detail/text/fields.hpp>

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <exception>
#include <map>

namespace simpleherm::detail {

/// libarchive gives names in the thread's locale, and loses those that it cannot spell there.
class Utf8Locale {
#ifdef LC_CTYPE_MASK
public:
    Utf8Locale() : before_(uselocale(utf8())) {}
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;
    ~Utf8Locale() { uselocale(before_); }

private:
    static locale_t utf8() {
        static const auto own = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr); // If null, nothing changes.
        return own;
    }

    locale_t before_;
#endif
};

/// The data of one entry that libarchive reads.
class EntryBytes : public Bytes {
public:
    /// Moves to the next entry, and returns it, or null at the end.
    archive_entry* next_entry() {
        archive_entry* entry = nullptr;
        const int status = archive_read_next_header(archive_.get(), &entry);
        require_sound(status >= ARCHIVE_WARN);
        return status == ARCHIVE_EOF ? nullptr : entry;
    }

protected:
    explicit EntryBytes(SharedAllowance allowance)
        : allowance_(std::move(allowance)), archive_(archive_read_new(), archive_read_free) {}

    [[nodiscard]] archive* handle() const { return archive_.get(); }

    void require_sound(bool holds) const {
        if (error_) {
            std::rethrow_exception(error_);
        }
        if (!holds) {
            const char* cause = archive_error_string(archive_.get());
            refuse_file(allowance_->options(),
                        {"the packed data is damaged, cut short, or followed by other data",
                         cause != nullptr ? " (" + printable(cause) + ")" : ""});
        }
    }

    std::size_t pull(char* room, std::size_t size) override {
        const auto count = archive_read_data(archive_.get(), room, size);
        require_sound(count >= 0);
        allowance_->check(total_ += count);
        return static_cast<std::size_t>(count);
    }

    std::exception_ptr error_; ///< From a callback, which must not throw through C.

private:
    SharedAllowance allowance_;
    std::unique_ptr<archive, int (*)(archive*)> archive_;
    std::int64_t total_ = 0;
};

/// Unpacks bzip2, xz or zstd.
class FilteredBytes final : public EntryBytes {
public:
    FilteredBytes(std::unique_ptr<Bytes> packed, int (*support)(archive*), SharedAllowance allowance)
        : EntryBytes(std::move(allowance)), packed_(std::move(packed)) {
        support(handle());
        archive_read_support_format_raw(handle());
        archive_read_support_format_empty(handle());
        require_sound(archive_read_open(handle(), this, nullptr, supply, nullptr) == ARCHIVE_OK);
        is_empty_ = next_entry() == nullptr;
        require_sound(archive_filter_count(handle()) == 2);
    }

private:
    static la_ssize_t supply(archive* /*archive*/, void* self, const void** bytes) {
        auto& own = *static_cast<FilteredBytes*>(self);
        try {
            const std::string_view part = own.packed_->take();
            *bytes = part.data();
            own.supplied_ += static_cast<std::int64_t>(part.size());
            return static_cast<la_ssize_t>(part.size());
        } catch (...) {
            own.error_ = std::current_exception();
            return ARCHIVE_FATAL;
        }
    }

    /// libarchive stops without a word at whatever follows the packed data.
    std::size_t pull(char* room, std::size_t size) override {
        const std::size_t count = is_empty_ ? 0 : EntryBytes::pull(room, size);
        require_sound(count > 0 ||
                      (archive_filter_bytes(handle(), -1) == supplied_ && packed_->head().empty()));
        return count;
    }

    std::unique_ptr<Bytes> packed_;
    std::int64_t supplied_ = 0;
    bool is_empty_ = false;
};

/// A zip or tar archive, held in memory.
class Archive {
public:
    Archive(Bytes& bytes, SharedAllowance allowance)
        : allowance_(std::move(allowance)),
          content_(std::make_shared<std::string>(all_of_bytes(bytes, allowance_->options()))) {
        [[maybe_unused]] const Utf8Locale locale;
        Cursor cursor(content_, allowance_);
        for (Index place = 0; archive_entry* entry = cursor.next_entry(); ++place) {
            // A tar archive is updated by appending, so the last member of a name counts.
            if (archive_entry_filetype(entry) == AE_IFREG &&
                places_.insert_or_assign(name_of_entry(entry), place).second) {
                names_.push_back(name_of_entry(entry));
            }
        }
    }

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] bool has(std::string_view name) const {
        return std::count(names_.begin(), names_.end(), name) > 0;
    }
    [[nodiscard]] const Allowance& allowance() const { return *allowance_; }
    [[nodiscard]] const ReadOptions& options() const { return allowance_->options(); }

    [[nodiscard]] std::unique_ptr<Bytes> open(const std::string& name) const {
        [[maybe_unused]] const Utf8Locale locale;
        auto cursor = std::make_unique<Cursor>(content_, allowance_);
        const auto found = places_.find(name);
        for (Index place = 0; archive_entry* entry = cursor->next_entry(); ++place) {
            if (found != places_.end() && found->second == place) {
                allowance_->check(archive_entry_size(entry));
                return cursor;
            }
        }
        refuse_file(options(), {"it lacks its part ", shown(name)});
    }

private:
    class Cursor final : public EntryBytes {
    public:
        Cursor(std::shared_ptr<const std::string> content, SharedAllowance allowance)
            : EntryBytes(std::move(allowance)), content_(std::move(content)) {
            // Only the directory at its end shows that a zip archive is whole.
            archive_read_support_format_zip_seekable(handle());
            archive_read_support_format_tar(handle());
            require_sound(archive_read_open_memory(handle(), content_->data(), content_->size()) ==
                          ARCHIVE_OK);
        }

    private:
        std::shared_ptr<const std::string> content_;
    };

    static std::string name_of_entry(archive_entry* entry) {
        const char* name = archive_entry_pathname(entry);
        name = name != nullptr ? name : archive_entry_pathname_utf8(entry);
        return name != nullptr ? name : text({"a member of ", archive_entry_size(entry), " {byte|bytes}"});
    }

    SharedAllowance allowance_;
    std::shared_ptr<const std::string> content_;
    std::vector<std::string> names_;
    std::map<std::string, Index> places_;
};

} // namespace simpleherm::detail
