#pragma once

#include <Eigen/Core>

// A public header declares, and then includes its bodies from this folder. With SIMPLEHERM_COMPILED it leaves
// them out, and the target SimpleHerm::Compiled builds each once. So a body is inline in the first case only.

#ifdef SIMPLEHERM_COMPILED
#define SIMPLEHERM_INLINE
#else
#define SIMPLEHERM_INLINE inline
#endif

namespace simpleherm::detail {

#ifdef SIMPLEHERM_COMPILED
/// Eigen allocates differently under flags such as -mavx and -fsanitize=address, so a vector made on one side
/// could not be freed on the other, and EIGEN_DEFAULT_TO_ROW_MAJOR transposes its matrices. The library
/// defines this for its own settings alone, which turns those faults into a link error.
template <int Settings> bool compile_simpleherm_with_the_same_vector_flags();
constexpr int eigen_settings =
    4 * EIGEN_DEFAULT_ALIGN_BYTES + 2 * EIGEN_MALLOC_ALREADY_ALIGNED + (Eigen::MatrixXd::IsRowMajor ? 1 : 0);
template <> bool compile_simpleherm_with_the_same_vector_flags<eigen_settings>();
[[maybe_unused]] static const bool has_same_settings =
    compile_simpleherm_with_the_same_vector_flags<eigen_settings>();
#endif

} // namespace simpleherm::detail
