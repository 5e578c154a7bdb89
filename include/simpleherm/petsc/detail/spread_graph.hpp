#pragma once

#include <simpleherm/io/detail/packed/edge_shares.hpp>
#include <simpleherm/petsc/detail/ranks.hpp>

#include <petscmat.h>

#include <deque>
#include <unordered_map>

namespace simpleherm::detail {

/// Collective: all ranks' texts, in their order. None may hold a zero byte.
inline std::vector<std::string> texts_of_all(const Ranks& ranks, const std::vector<std::string>& own) {
    std::vector<char> bytes;
    for (const std::string& text : own) {
        bytes.insert(bytes.end(), text.c_str(), text.c_str() + text.size() + 1);
    }
    bytes = ranks.to_all(bytes);
    std::vector<std::string> all;
    for (std::size_t at = 0; at < bytes.size(); at += all.back().size() + 1) {
        all.emplace_back(&bytes[at]);
    }
    return all;
}

/// Edge lists read into a distributed matrix. The hash of a name says which rank owns its vertex, and each
/// edge goes to the owner of its tail.
class SpreadGraph {
public:
    SpreadGraph(const Ranks& ranks, const std::vector<std::string>& files, const ReadOptions& options,
                bool reverse)
        : ranks_(ranks), reverse_(reverse) {
        // Ranks share each file, unless there are enough to have whole ones.
        const bool shares = files.size() < static_cast<std::size_t>(ranks.count());
        std::size_t file = shares ? 0 : static_cast<std::size_t>(ranks.rank());
        std::optional<EdgeShare> pieces;
        EdgePiece doubtful;
        for (bool goes_on = true; goes_on;) {
            std::optional<EdgePiece> piece;
            ranks.together([&] {
                while (!(pieces && (piece = pieces->next())) && file < files.size()) {
                    pieces.emplace(files[file], options, shares ? ranks.rank() : 0,
                                   shares ? ranks.count() : 1);
                    summary_ = file == 0 ? pieces->summary() : summary_;
                    if (!shares || ranks.rank() == 0) {
                        doubtful.names.insert(doubtful.names.end(), pieces->doubtful_ends().begin(),
                                              pieces->doubtful_ends().end());
                    }
                    file += shares ? 1 : static_cast<std::size_t>(ranks.count());
                }
            });
            goes_on = ranks.any(piece.has_value());
            take(piece.value_or(EdgePiece{}));
        }
        settle_first_rows(doubtful.names);
        gather_warnings();
        assemble();
    }

    [[nodiscard]] const Ranks& ranks() const { return ranks_; }
    [[nodiscard]] Mat matrix() const { return matrix_; }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] const ReadSummary& summary() const { return summary_; }

private:
    /// A vertex is known by a key until all are counted: its place at its owner, times the ranks, plus that
    /// owner.
    struct KeyedEdge {
        std::int64_t from;
        std::int64_t to;
        double weight;
    };

    /// Collective: each name's key. An unknown one becomes a vertex if `adds`, and else gets -1.
    std::vector<std::int64_t> keys_of(const std::vector<std::string>& names, bool adds) {
        const auto owner_of = [&](const std::string& name) {
            return static_cast<int>(std::hash<std::string>()(name) %
                                    static_cast<std::size_t>(ranks_.count()));
        };
        Outbox<char> letters(ranks_);
        Outbox<int> askers(ranks_);
        std::vector<std::size_t> next(static_cast<std::size_t>(ranks_.count()) +
                                      1); // Where each owner's answers start.
        for (const std::string& name : names) {
            const int owner = owner_of(name);
            std::for_each_n(name.c_str(), name.size() + 1, [&](char c) { letters.add(owner, c); });
            askers.add(owner, ranks_.rank());
            ++next.data()[owner + 1];
        }
        const std::vector<char> asked = letters.deliver();
        Outbox<std::int64_t> answers(ranks_);
        std::size_t at = 0;
        for (const int asker : askers.deliver()) {
            const std::string name(&asked[at]);
            at += name.size() + 1;
            if (adds && keys_
                            .try_emplace(name, static_cast<std::int64_t>(names_.size()) * ranks_.count() +
                                                   ranks_.rank())
                            .second) {
                names_.push_back(name);
            }
            const auto found = keys_.find(name);
            answers.add(asker, found != keys_.end() ? found->second : -1);
        }
        const std::vector<std::int64_t> answered = answers.deliver();
        std::partial_sum(next.begin(), next.end(), next.begin());
        std::vector<std::int64_t> keys(names.size());
        std::transform(names.begin(), names.end(), keys.begin(),
                       [&](const std::string& name) { return answered[next.data()[owner_of(name)]++]; });
        return keys;
    }

    void take(const EdgePiece& piece) {
        const std::vector<std::int64_t> keys = keys_of(piece.names, true);
        Outbox<KeyedEdge> box(ranks_);
        for (const Edge& edge : piece.edges) {
            const std::int64_t from = keys.data()[reverse_ ? edge.to : edge.from];
            box.add(static_cast<int>(from % ranks_.count()),
                    {from, keys.data()[reverse_ ? edge.from : edge.to], edge.weight});
        }
        const std::vector<KeyedEdge> arrived = box.deliver();
        edges_.insert(edges_.end(), arrived.begin(), arrived.end());
        skipped_rows_ = skipped_rows_ ||
                        std::any_of(piece.warnings.begin(), piece.warnings.end(), [](const auto& warning) {
                            return warning.code == WarningCode::rows_skipped;
                        });
    }

    /// Two words at the top of a file that no edge uses are a header.
    void settle_first_rows(const std::vector<std::string>& ends) {
        const std::vector<std::int64_t> keys = keys_of(ends, false);
        EdgePiece piece;
        for (std::size_t i = 0; i < ends.size(); i += 2) {
            if (keys[i] >= 0 || keys[i + 1] >= 0) {
                piece.names.insert(piece.names.end(), {ends[i], ends[i + 1]});
                piece.edges.push_back(
                    {static_cast<int>(piece.names.size()) - 2, static_cast<int>(piece.names.size()) - 1});
            }
        }
        take(piece);
        if (ranks_.any(piece.names.size() < ends.size())) {
            summary_.header = true;
            summary_.warnings.push_back({WarningCode::input_guessed,
                                         "A first row was taken for a header, since no other row has its "
                                         "words. If that is wrong, set the header option."});
        }
    }

    void gather_warnings() {
        if (ranks_.any(skipped_rows_)) {
            summary_.warnings.push_back({WarningCode::rows_skipped,
                                         "Some rows hold no edge: they have an empty end or "
                                         "weight 0, or are comments that look like edges."});
        }
    }

    void assemble() {
        keys_ = {};
        std::vector<std::int64_t> first =
            ranks_.to_all(std::vector{static_cast<std::int64_t>(names_.size())});
        require(
            std::accumulate(first.begin(), first.end(), std::int64_t{0}) <=
                    std::numeric_limits<PetscInt>::max() / 2 &&
                !ranks_.any(edges_.size() > static_cast<std::size_t>(std::numeric_limits<PetscInt>::max())),
            {"the graph is too large for this PETSc; build it with 64-bit indices"});
        std::exclusive_scan(first.begin(), first.end(), first.begin(), std::int64_t{0});
        for (KeyedEdge& edge : edges_) {
            edge = {edge.from / ranks_.count(),
                    first.data()[edge.to % ranks_.count()] + edge.to / ranks_.count(), edge.weight};
        }
        std::sort(edges_.begin(), edges_.end(), [](const KeyedEdge& a, const KeyedEdge& b) {
            return std::tie(a.from, a.to) < std::tie(b.from, b.to);
        });
        std::vector<PetscInt> starts(names_.size() + 1);
        std::vector<PetscInt> heads;
        std::vector<PetscScalar> weights;
        for (KeyedEdge last{-1, -1, 0}; !edges_.empty(); last = edges_.front(), edges_.pop_front()) {
            const KeyedEdge& edge = edges_.front();
            if (edge.from != last.from || edge.to != last.to) {
                ++starts.data()[edge.from + 1];
                heads.push_back(static_cast<PetscInt>(edge.to));
                weights.emplace_back(0);
            }
            weights.back() += edge.weight;
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        const auto size = static_cast<PetscInt>(names_.size());
        checked_call(MatCreateMPIAIJWithArrays(ranks_.comm(), size, size, PETSC_DETERMINE, PETSC_DETERMINE,
                                               starts.data(), heads.data(), weights.data(), matrix_.place()));
    }

    Ranks ranks_;
    bool reverse_;
    bool skipped_rows_ = false;
    ReadSummary summary_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::int64_t> keys_;
    std::deque<KeyedEdge> edges_;
    Owned<Mat, MatDestroy> matrix_;
};

} // namespace simpleherm::detail
