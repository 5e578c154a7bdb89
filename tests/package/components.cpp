// Uses each optional component, so that a library that is not passed on fails the link.

#include <simpleherm/io/read_any.hpp>
#include <simpleherm/petsc/simple_herm.hpp>

int main(int argc, char** argv) {
    return argc > 1 ? simpleherm::simple_herm(
                          Mat{}, static_cast<int>(simpleherm::read_any_graph(argv[1]).names.size()))
                          .components
                    : 0;
}
