#include "support/files.hpp"

namespace test {

TEST_CASE("tables, Matrix Market and Pajek follow their descriptions", "[io]") {
    const auto [content, edges] = GENERATE(table<std::string, std::string>({
        {",a,b\na,0,2\nb,3,0\n", "a>b:2 b>a:3"},
        {"from\\to;a;b;c\nc;;;\na;;0,5;\nb;;;1\n", "a>b:0.5 b>c:1"},
        {"a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n", "a>b:1 b>c:1"},
        {",0,1,2\n0,0,5,0\n1,0,0,6\n2,0,0,0\n", "0>1:5 1>2:6"},
        {"\t1\t2\n1\t0\t5\n2\t0\t0\n", "1>2:5"},
        {"%%matrixMARKET Matrix Coordinate Pattern General\n% note\n\n3 3 2\n\n1 2\n2 3\n", "1>2:1 2>3:1"},
        {"%%MatrixMarket matrix array real general\n2 2\n0\n3\n1.5D0\n0\n", "1>2:1.5 2>1:3"},
        {"%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n", "1>1:1 1>2:2 2>1:2 2>2:3"},
        {"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n-2\n", "2>1:1 2>3:2"},
        {"%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 3\n", "1>1:4 1>2:3 2>1:3"},
        {"%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 -3\n", "1>2:3"},
        {"*Vertices 3\n1 \"New York\" 0.1 0.2\n2 b\n*Arcs\n1 2 2.5 c Blue\n2 3 c Red\n",
         "New York>b:2.5 b>3:1"},
        {"% note\n*vertices 3\n*edges :1 \"met\"\n1 2 2\n*arcslist\n3 1 2\n", "1>2:2 2>1:2 3>1:1 3>2:1"},
        {"*Vertices 2\n*Edgeslist\n1 2\n*Matrix\n0 3\n0 0\n", "1>2:4 2>1:1"},
        {"*Vertices 3 1\n*Matrix\n4 5\n", "1>2:4 1>3:5"},
        {"*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Arcs\n2: 1 2\n*Vector v\n*Vertices "
         "2\n0.5\n7\n",
         "1>2:1"},
    }));
    CAPTURE(content);
    CHECK(outcome(content) == edges);
}

TEST_CASE("faulty tables, Matrix Market and Pajek files are refused with the line", "[io]") {
    const std::string banner = "%%MatrixMarket matrix coordinate real general\n";
    const auto [content, where, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {",a,b\na,0,2\na,3,0\n", "line 3", "no name of its own"},
        {",a,b,c\na,0,2,1\nb,3,x,1\nc,0,0,0\n", "line 3", "\"x\" in column 3"},
        {",a,b,c\na,0,2,1\nb,3,0\nc,0,0,0\n", "line 3", "2 cells"},
        {",a,b,c,note\na,0,2,1,x\nb,3,0,1,y\nc,0,0,0,z\n", "line 2", "\"x\" in column 5"},
        {"1 1 0\n0 1 1\n1 0 1\n", "input:", "--format table"},
        {banner + "3 3 2\n1 2 1\n", "line 3", "1 of the 2 entries"},
        {banner + "3 3 1\n1 2 1\n2 3 1\n", "line 4", "more entries"},
        {banner + "3 3 1\n1 4 1\n", "line 3", "\"4\""},
        {banner + "3 3 1\n0 1 1\n", "line 3", "\"0\""},
        {banner + "3 3 1\n1 2\n", "line 3", "3 fields"},
        {banner + "3 3 1\n1 2 -1\n", "line 3", "negative"},
        {banner + "3 4 0\n", "line 2", "square"},
        {banner + "1000000000000 1000000000000 3\n1 2 1\n2 3 1\n3 4 1\n", "line 2", "limit"},
        {banner + "4 4 1000000000000\n1 2 1\n2 3 1\n3 4 1\n", "line 2", "limit"},
        {banner + "2000000000 2000000000 1\n1 2 1\n", "input:", "spare vertices option"},
        {"%%MatrixMarket matrix coordinate complex general\n", "line 1", "real"},
        {"*Vertices 2\n*Arcs\n1 3\n", "line 3", "\"3\""},
        {"*Vertices 2\n*Arcs\n1 2 abc\n", "line 3", "\"abc\""},
        {"*Vertices 2\n*Matrix\n0 1\n", "line 3", "2 of its 4 cells"},
        {"*Vertices 2\n*Arks\n", "line 2", "*Arcs"},
        {"*Vertices 2000000000\n*Arcs\n1 2\n", "input:", "spare vertices option"},
    }));
    CAPTURE(content);
    CHECK_THAT(outcome(content), mentions(where) && mentions(cause));
}

TEST_CASE("a bare table is read on request, and further networks are warned of", "[io]") {
    ReadOptions options;
    options.format = Format::table;
    CHECK(outcome("0 1 0\n0 0 2\n0 0 0\n", options) == "1>2:1 2>3:2");
    const NamedGraph graph =
        read_text("*Network a\n*Vertices 2\n*Arcs\n1 2\n*Network b\n*Vertices 2\n*Arcs\n2 1\n");
    CHECK(spelled(graph) == "1>2:1");
    CHECK_THAT(notes_of(graph), mentions("first of 2 networks"));
}

} // namespace test
