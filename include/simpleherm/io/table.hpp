#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace simpleherm {

/// One column of a ColumnTable: a view of the caller's arrays. Set `numbers`, or `integers`, or `bytes` and
/// `offsets`.
struct TableColumn {
    std::string name;                       ///< Its header.
    std::int64_t size = 0;                  ///< Its count of cells. Rows beyond them are empty.
    const double* numbers = nullptr;        ///< One for each cell. NaN is an empty one.
    const std::int64_t* integers = nullptr; ///< One for each cell.
    const char* bytes = nullptr;           ///< Texts in UTF-8, one after another, as Apache Arrow keeps them.
    const std::int64_t* offsets = nullptr; ///< Where each text starts, and then where the last one ends.
    /// Each cell's text by its number, or -1 for none. If this is null, cell i holds text i.
    const std::int64_t* codes = nullptr;
};

/// A table that is already in memory, such as a data frame.
using ColumnTable = std::vector<TableColumn>;

} // namespace simpleherm
