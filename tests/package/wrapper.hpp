#pragma once

#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/result.hpp>

simpleherm::Result wrapped_chain(const simpleherm::Adjacency& adjacency);
