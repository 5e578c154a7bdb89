// One of a consumer's two source files, and also a shared library. Its result is freed by the other.

#include "wrapper.hpp"

#include <simpleherm/simple_herm.hpp>

simpleherm::Result wrapped_chain(const simpleherm::Adjacency& adjacency) {
    return simpleherm::simple_herm(adjacency, 3);
}
