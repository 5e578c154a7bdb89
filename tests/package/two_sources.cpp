// Calls the library itself and through wrapper.cpp, and prints the labels if the two agree.

#include "wrapper.hpp"

#include <simpleherm/simple_herm.hpp>

#include <iostream>

int main() {
    simpleherm::Adjacency adjacency(6, 6);
    for (int u = 0; u < 4; ++u) {
        adjacency.insert(u, u / 2 * 2 + 2) = 1;
        adjacency.insert(u, u / 2 * 2 + 3) = 1;
    }
    const Eigen::VectorXi labels = wrapped_chain(adjacency).labels;
    if (simpleherm::flow_matrix(adjacency, labels)(0, 1) == 4) {
        std::cout << labels.transpose() << '\n';
    }
}
