#pragma once

#include <simpleherm/io/detail/formats/gml.hpp>

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <utility>
#include <vector>

namespace simpleherm::detail {

/// Walks an XML document with expat. Names lose their prefixes, and an element of another namespace than the
/// root's gets a colon in front. No entity may be declared, so none is ever fetched or multiplied.
class XmlWalker {
public:
    XmlWalker(const XmlWalker&) = delete;
    XmlWalker& operator=(const XmlWalker&) = delete;
    virtual ~XmlWalker() = default;

    /// Takes the next bytes, of under 2 GiB. None mean the end.
    void feed(std::string_view bytes) {
        if (XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), bytes.empty() ? 1 : 0) ==
            XML_STATUS_OK) {
            return;
        }
        if (error_) {
            std::rethrow_exception(error_);
        }
        fail({"the XML is faulty or cut short (", XML_ErrorString(XML_GetErrorCode(parser_.get())), ")"});
    }

protected:
    /// A null encoding is the one that the document declares.
    XmlWalker(const ReadOptions& options, const char* encoding)
        : options_(options), parser_(XML_ParserCreate(encoding), XML_ParserFree) {
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), on_start, on_end);
        XML_SetCharacterDataHandler(parser_.get(), on_text);
        XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char*, int, const char*, int,
                                                   const char*, const char*, const char*, const char*) {
            guarded(self,
                    [](XmlWalker& own) { own.fail({"it declares an XML entity, which is not allowed"}); });
        });
    }

    virtual void open(std::string_view element) = 0;

    /// `content` is its own text, without that of its children.
    virtual void close(std::string_view element, const std::string& content) = 0;

    /// Of the element that is opening. Empty if it has none.
    [[nodiscard]] std::string_view attribute(std::string_view name, bool may_be_foreign = false) const {
        for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
            if (pair[0] == name || (local(pair[0]) == name && !starts_with(pair[0], "xml") &&
                                    (may_be_foreign || namespace_of(pair[0]) == home_))) {
                return pair[1];
            }
        }
        return {};
    }

    /// The element around the one that is opening or closing.
    [[nodiscard]] std::string_view parent() const {
        return path_.empty() ? std::string_view() : path_.back();
    }

    [[noreturn]] void fail(MessageParts cause) const {
        const auto line = static_cast<std::int64_t>(XML_GetCurrentLineNumber(parser_.get()));
        throw ReadError(text({name_of(options_), ", line ", line, ": ", text(cause)}), line);
    }

private:
    static constexpr std::size_t longest_blank = 1024;

    struct Binding {
        std::string prefix; ///< With its colon.
        std::string name;
        std::size_t depth;
    };

    static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

    /// A prefix that was never declared stands for itself.
    [[nodiscard]] std::string_view namespace_of(std::string_view name) const {
        const std::string_view prefix = name.substr(0, name.size() - local(name).size());
        const auto found = std::find_if(bindings_.rbegin(), bindings_.rend(),
                                        [=](const Binding& binding) { return binding.prefix == prefix; });
        return found != bindings_.rend() ? std::string_view(found->name) : prefix;
    }

    std::string enter(std::string_view element) {
        for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
            if (const std::string_view key = pair[0]; key == "xmlns" || starts_with(key, "xmlns:")) {
                bindings_.push_back(
                    {key == "xmlns" ? "" : std::string(local(key)) + ':', pair[1], path_.size()});
            }
        }
        const std::string_view own = namespace_of(element);
        if (path_.empty()) {
            home_ = own;
        }
        return std::string(own == home_ || own.empty() ? "" : ":").append(local(element));
    }

    /// An exception must not pass through C.
    template <class Work> static void guarded(void* self, const Work& work) {
        auto& own = *static_cast<XmlWalker*>(self);
        try {
            if (!own.error_) {
                work(own);
            }
        } catch (...) {
            own.error_ = std::current_exception();
            XML_StopParser(own.parser_.get(), XML_FALSE);
        }
    }

    static void on_start(void* self, const char* name, const char** attributes) {
        guarded(self, [=](XmlWalker& own) {
            if (own.path_.size() == deepest_nesting) {
                own.fail({"elements nest deeper than the limit of ", deepest_nesting});
            }
            own.attributes_ = attributes;
            std::string element = own.enter(name);
            own.open(element);
            own.path_.push_back(std::move(element));
            own.contents_.emplace_back();
        });
    }

    static void on_end(void* self, const char* /*name*/) {
        guarded(self, [=](XmlWalker& own) {
            const std::string element = std::move(own.path_.back());
            own.path_.pop_back();
            while (!own.bindings_.empty() && own.bindings_.back().depth == own.path_.size()) {
                own.bindings_.pop_back();
            }
            own.close(element, own.contents_.back());
            own.contents_.pop_back();
        });
    }

    static void on_text(void* self, const char* words, int size) {
        guarded(self, [=](XmlWalker& own) {
            std::string& content = own.contents_.back();
            const std::string_view more(words, static_cast<std::size_t>(size));
            // The blanks between millions of children are not worth holding.
            if (content.size() < longest_blank || more.find_first_not_of(" \t\n") != std::string_view::npos ||
                content.back() > ' ') {
                content += more;
            }
        });
    }

    const ReadOptions& options_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
    std::vector<Binding> bindings_;
    std::string home_; ///< The root's namespace.
    Cells path_;
    Cells contents_; ///< Of the elements that are open.
    const char** attributes_ = nullptr;
    std::exception_ptr error_;
};

} // namespace simpleherm::detail
