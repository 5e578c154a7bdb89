#pragma once

#include <simpleherm/detail/api/boundary.hpp>

#include <iosfwd>

// What the public headers of io/ name of its private code.

// The readers that need other libraries are compiled only where those were found.
#ifdef SIMPLEHERM_COMPILED_FORMATS
#define SIMPLEHERM_FORMATS_INLINE
#else
#define SIMPLEHERM_FORMATS_INLINE inline
#endif

namespace simpleherm::detail {

class FileReader; // What an EdgeFile points to.

SIMPLEHERM_INLINE void write_edge_list_of(std::ostream& out, StoredMatrix matrix,
                                          const std::vector<std::string>& names);
SIMPLEHERM_INLINE void write_matrix_market_of(std::ostream& out, StoredMatrix matrix);

} // namespace simpleherm::detail
