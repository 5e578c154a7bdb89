#include "support/pieces.hpp"

#include "support/check.hpp"

#include <random>

namespace test {

TEST_CASE("reading in pieces gives the graph, the warnings and the first error of reading by lines", "[io]") {
    const std::vector<std::string> odd_rows = {
        "\"v1\",\"two\nlines\",2,2001", "v1,,3,2002",         "# v1,v2,1,2000", "",
        "from,to,weight,year",          " v3 , v4 ,1.5,2003", "v1,v2,0,2001",   "caf\xc3\xa9,v2,1,2004",
        "\"v1, Inc\",v2,1,2000",        "v1,v2,1,2000\r"};
    const std::vector<std::string> faults = {"", "v1,v2,many,2000\n", "v1,v2,1,2000,9\n", "\"v1,v2,1,2000\n"};
    const unsigned seed = GENERATE(range(0U, 8U));
    std::mt19937 random(seed);
    std::string content = "from,to,weight,year\n";
    for (int row = 0; row < 1500; ++row) {
        content += random() % 20 == 0 ? odd_rows[random() % odd_rows.size()]
                                      : detail::text({"v", random() % 90, ",v", random() % 90, ",",
                                                      1 + random() % 9, ",", 2000 + random() % 4});
        content += "\n" + (row == 1300 ? faults[seed % faults.size()] : "");
    }
    for (const bool by_period : {false, true}) {
        const std::string by_lines = read_in_pieces(content, 0, by_period);
        CHECK((by_lines.find("0>1:") != std::string::npos) == (seed % faults.size() == 0));
        CHECK(read_in_pieces(content, 7, by_period) == by_lines);
        CHECK(read_in_pieces(content, 500, by_period) == by_lines);
    }
}

TEST_CASE("so it does where a column lies beyond the rows", "[io]") {
    const std::string content = "# A comm': 2.5}\n; 3 {}\n";
    CHECK(read_in_pieces(content, 7, false) == read_in_pieces(content, 0, false));
}

TEST_CASE("reading ahead stops at the end of the file", "[io]") {
    const std::string content = GENERATE("a,b\nb,c\n", "a,b\nb,c");
    const simpleherm::ReadOptions options;
    std::istringstream stream(content);
    detail::Lines lines(stream, options);
    CHECK(lines.ahead(1000) == "a,b\nb,c\n");
}

TEST_CASE("a number is one vertex, whether it was met before or after the array of numbers reached it",
          "[io]") {
    std::string rows = "3000000,007\n7,1200000\n";
    for (int v = 0; v < 200'000; ++v) {
        rows += std::to_string(10 + v) + "," + std::to_string(15 * v + 1'000'005) + "\n";
    }
    const NamedGraph graph = read_text(rows + "007,3000000\n");
    CHECK(Names(graph.names.begin(), graph.names.begin() + 4) == Names{"3000000", "007", "7", "1200000"});
    CHECK(std::set<std::string>(graph.names.begin(), graph.names.end()).size() == graph.names.size());
    CHECK(graph.names.size() == 400'002);
    CHECK(graph.adjacency.coeff(1, 0) == 1);
}

} // namespace test
