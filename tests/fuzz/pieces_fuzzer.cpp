// Reading in pieces, on several threads, must give exactly what reading line by line does.

#include "support/pieces.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string content(data, data + size);
    const bool by_period = content.find("year") != std::string::npos;
    if (test::read_in_pieces(content, 1 + size % 23, by_period) !=
        test::read_in_pieces(content, 0, by_period)) {
        std::abort();
    }
    return 0;
}
