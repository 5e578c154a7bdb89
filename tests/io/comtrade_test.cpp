#include "support/files.hpp"

// The figures in these files are invented.
namespace test {
namespace {

constexpr const char* todays_header =
    "refYear,period,reporterISO,flowCode,partnerISO,partner2Code,cmdCode,customsCode,motCode,primaryValue\n";

} // namespace

TEST_CASE("the old layout gives each pair's net flow, by the larger report", "[io]") {
    const NamedGraph graph = read_text("Year,Trade Flow Code,Trade Flow,Reporter,Reporter "
                                       "ISO,Partner,Partner ISO,Commodity Code,Trade Value (US$)\n"
                                       "2008,2,Export,Norway,NOR,\"Korea, Rep.\",KOR,27,100\n"
                                       "2008,1,Import,\"Korea, Rep.\",KOR,Norway,NOR,27,120\n"
                                       "2008,1,Import,Norway,NOR,\"Korea, Rep.\",KOR,27,20\n"
                                       "2008,3,Re-Export,Norway,NOR,\"Korea, Rep.\",KOR,27,999\n"
                                       "2008,2,Export,Norway,NOR,World,WLD,27,999\n"
                                       "2008,2,Export,Norway,NOR,\"Areas, nes\",,27,999\n"
                                       "2008,1,Import,EU-28,EU2,Norway,NOR,27,999\n");
    CHECK(graph.summary.format == Format::comtrade);
    CHECK(graph.names == Names{"KOR", "NOR"});
    CHECK(spelled(graph) == "NOR>KOR:100");
}

TEST_CASE("today's layout counts a total once, however it is broken down", "[io]") {
    const std::string total = "2022,2022,NOR,X,KOR,0,27,C00,0,100,\n";
    const std::string parts = "2022,2022,NOR,X,KOR,0,27,C00,2100,70,\n2022,2022,NOR,X,KOR,0,27,C00,1000,30,\n"
                              "2022,2022,NOR,X,KOR,0,27,C03,0,100,\n2022,2022,NOR,X,KOR,0,27,C03,2100,70,\n"
                              "2022,2022,NOR,X,KOR,392,27,C03,1000,30,\n";
    const std::string others = "2022,2022,NOR,X,W00,0,27,C00,0,999,\n2022,2022,NOR,RX,KOR,0,27,C00,0,999,\n"
                               "2022,2022,EUR,M,NOR,0,27,C00,0,999,\n2022,2022,NOR,X,S19,0,27,C00,0,999,\n";
    const std::string months = "2022,202201,NOR,X,KOR,0,27,C00,0,40,\n2022,202202,NOR,X,KOR,0,27,C00,0,60,\n";
    CHECK(outcome(todays_header + total + parts + others + months) == "NOR>KOR:100");
    CHECK(outcome(todays_header + total + todays_header + total) == "NOR>KOR:100");
    CHECK(outcome(todays_header + parts) == "NOR>KOR:100");
    CHECK(outcome(todays_header + parts + "2022.0,2022.0,nor,X,KOR,0.0,27.0,C00,0.0,105.0") == "NOR>KOR:105");
    CHECK(outcome(todays_header + months) == "NOR>KOR:100");
    CHECK(outcome("Downloaded in 2023\n" + (todays_header + total)) == "NOR>KOR:100");
    CHECK_THAT(outcome(todays_header + total + "2022,2022,NOR,X"), mentions("line 3"));
}

TEST_CASE("several commodities or years need a choice", "[io]") {
    const std::string file = std::string(todays_header) +
                             "2021,2021,NOR,X,KOR,0,27,C00,0,1\n"
                             "2022,2022,NOR,X,KOR,0,27,C00,0,2\n2022,2022,NOR,X,KOR,0,03,C00,0,3\n";
    CHECK_THAT(outcome(file),
               mentions("commodity option to one of 03, 27") && mentions("year option to one of 2021, 2022"));
    ReadOptions options;
    options.commodity = "3";
    options.year = 2022;
    CHECK(outcome(file, options) == "NOR>KOR:3");
    options.commodity = "44";
    CHECK_THAT(outcome(file, options), mentions("no commodity 44") && mentions("03, 27"));
    CHECK_THAT(outcome("reporterCode,partnerCode,flowCode,primaryValue\n579,410,X,1\n"),
               mentions("ISO codes"));
}

} // namespace test
