#include "support/files.hpp"

// Results as they are published. Files are written here with " / " between their lines.
namespace test {
namespace {

std::string period_of(const std::string& cell, PeriodUnit unit = PeriodUnit::day) {
    std::istringstream stream("from,to,when\na,b,\"" + cell + "\"\n");
    try {
        return read_series(stream, {"when", unit}).snapshots[0].period;
    } catch (const ReadError& error) {
        return error.what();
    }
}

} // namespace

TEST_CASE("who won is read with no flag, however it is spelt", "[io]") {
    const auto [content, edges] = GENERATE(table<std::string, std::string>({
        {"white,black,result / A,B,0-1 / A,C,0-1 / B,C,0-1", "B>A:1 C>B:1 C>A:1"},
        {"white,black,result / A,B,1/2-1/2 / A,C,½-½ / B,C,1-0 / B,C,*",
         "A>B:0.5 A>C:0.5 B>A:0.5 B>C:1 C>A:0.5"},
        {"black,white,result / A,B,1-0 / A,C,0-1", "B>A:1 A>C:1"},
        {"home,away,result / A,B,2-3 / A,C,10-9", "B>A:1 A>C:1"},
        {"team,opponent,result / A,B,L / A,C,W / B,C,D", "B>A:1 B>C:0.5 A>C:1 C>B:0.5"},
        {"white,black,result / A,B,0 / A,C,1 / B,C,0.5", "B>A:1 B>C:0.5 A>C:1 C>B:0.5"},
        {"white,black,result / 1,2,0 / 1,3,1 / 2,3,0", "2>1:1 1>3:1 3>2:1"},
        {"a,b,winner / A,B,B / A,C,A / B,C,tie / B,C, / A,B,no result", "B>A:1 B>C:0.5 A>C:1 C>B:0.5"},
        {"model_a,model_b,winner / X,Y,model_b / X,Z,model_a / Y,Z,tie (bothbad)",
         "Y>X:1 Y>Z:0.5 X>Z:1 Z>Y:0.5"},
        {"id,prompt,winner,left,right / 0,8,right,X,Y / 0,8,left,X,Z / 1,9,left,Y,Z", "Y>X:1 Y>Z:1 X>Z:1"},
        {"home,away,winner / A,B,A / A,C,H / B,C,D", "B>A:1 B>C:0.5 A>C:1 C>B:0.5"},
        {"away,home,FTR / X,Y,H / X,Z,A", "Y>X:1 X>Z:1"},
        {"city,team1,team2,toss_winner,result,winner / P,X,Y,X,runs,Y / Q,X,Z,Z,wickets,X", "Y>X:1 X>Z:1"},
        {"HomeTeam,AwayTeam,FTR,B365H,B365A / X,Y,H,2,3 / Y,Z,A,3,2 / Z,X,H,1.5,2", "X>Y:1 Z>X:1 Z>Y:1"},
        {"player1,player2,winner,count / X,Y,2,7 / X,Y,1,3", "Y>X:7 X>Y:3"},
        {"winner,loser,draw / A,B,1 / A,C,0", "A>B:0.5 A>C:1 B>A:0.5"},
        {"winner,loser,draw / A,B,TRUE / A,C,FALSE", "A>B:0.5 A>C:1 B>A:0.5"},
        {"team1,team2,spi1,proj_score1,proj_score2,score1,score2 / X,Y,80.5,2.1,1.2,0,1 / X,Z,80.1,1,2,3,1",
         "Y>X:1 X>Z:1"},
        {"date,home_team,away_team,home_score,away_score / 2020-01-02,a,b,1,0 / 2020-01-03,b,c,2,5",
         "a>b:1 c>b:1"},
        {"rejected,chosen / A,B / B,C / A,C", "B>A:1 C>B:1 C>A:1"},
    }));
    CAPTURE(content);
    REQUIRE(outcome(lines_of(content)) == edges);
    const NamedGraph graph = read_text(lines_of(content));
    CHECK(graph.observations == Observations::counts);
    CHECK(graph.summary.warnings.empty());
}

TEST_CASE("what only looks like an outcome, or like edges, is never read in silence", "[io]") {
    const auto [content, said] = GENERATE(table<std::string, std::string>({
        {"player1,player2,win1,win2 / A,B,10,90", "--wins win1,win2"},
        {"a,b,probability / A,B,0.1", "--outcome probability"},
        {"a,b,winner / A,B,A / A,C,C / B,C,Z", "line 4: the outcome \"Z\""},
        {"team1,team2,goals1,goals2,points1,points2 / A,B,1,2,0,3 / A,C,2,1,3,0", "--scores goals1,goals2"},
        {"from,to,result / A,B,W / A,C,L", "--outcome result"},
        {"p,q,ending / A,B,1-0 / A,C,0-1", "--outcome ending"},
        {"club,other_club,movement / A,B,in / A,C,out / B,C,in", "each row's direction"},
        {"tea,coffee,juice / 1,2,3 / 2,1,3", "ballot"},
        {"event,bout / Night 1,A vs. B / Night 1,C vs. D", "two sides"},
    }));
    CAPTURE(content);
    std::string told = outcome(lines_of(content));
    if (told.find("input") != 0) {
        told = notes_of(read_text(lines_of(content)));
    }
    CHECK_THAT(told, mentions(said));
}

TEST_CASE("an outcome that is named is obeyed, and ends that are named keep their order", "[io]") {
    ReadOptions wins;
    wins.wins.emplace("win2", "win1");
    CHECK(outcome(lines_of("player1,player2,win1,win2 / A,B,10,90 / A,C,0,0"), wins) == "B>A:90 A>B:10");
    CHECK_THAT(outcome(lines_of("player1,player2,win1,win2 / A,B,-1,9"), wins), mentions("is negative"));
    wins.outcome = "win1";
    CHECK_THAT(outcome("a,b\n", wins), mentions("only one may be set"));
    ReadOptions odds;
    odds.outcome = "probability";
    CHECK(outcome(lines_of("a,b,probability / A,B,0.25"), odds) == "B>A:0.75 A>B:0.25");
    ReadOptions ends;
    ends.source = "white";
    ends.target = "black";
    const NamedGraph graph = read_text(lines_of("white,black,result / A,B,0-1"), ends);
    CHECK(spelled(graph) == "A>B:1");
    CHECK_THAT(notes_of(graph), mentions("--outcome result"));
}

TEST_CASE("other rows stay edges, under their header or without one", "[io]") {
    const auto [content, edges] = GENERATE(table<std::string, std::string>({
        {"a,b / b,c / c,d", "a>b:1 b>c:1 c>d:1"},
        {"player1,player2 / player3,player4", "player1>player2:1 player3>player4:1"},
        {"flow_id,src,dst,bytes / 11,a,b,500 / 17,b,c,70", "a>b:500 b>c:70"},
        {"predator,prey / fox,hare / hare,grass / fox,vole", "fox>hare:1 fox>vole:1 hare>grass:1"},
        {"recipient,actor / a,b / b,c / a,c", "b>a:1 c>b:1 c>a:1"},
        {"winner,loser,weight / a,b,0.25", "a>b:0.25"},
        {",a,b,c,Exits / a,0,5,1,6 / b,0,0,4,4 / c,0,0,0,0 / Entries,0,5,5,10", "a>b:5 a>c:1 b>c:4"},
        {",a,b,c,Σ / a,0,5,1,6 / b,0,0,4,4 / c,0,0,0,0 / Σ,0,5,5,", "a>b:5 a>c:1 b>c:4"},
        {",a,b,c / a,0,5,1 / b,0,0,4 / c,0,0,0 / Entries,0,5,5", "a>b:5 a>c:1 b>c:4"},
        {",a,b,c / a,0,1,1 / b,1,0,1 / c,0,0,0", "a>b:1 a>c:1 b>a:1 b>c:1"},
        {"name \"x\" / meta [ made 1 ] / graph [ directed 1 edge [ source 1 target 2 ] ]", "1>2:1"},
    }));
    CAPTURE(content);
    REQUIRE(outcome(lines_of(content)) == edges);
    CHECK(read_text(lines_of(content)).observations == Observations::edges);
}

TEST_CASE("a time is read whole, or refused", "[io]") {
    CHECK(period_of("10/Oct/2017:13:55:36 -0700") == "2017-10-10");
    CHECK(period_of("10OCT2017:13:55:36") == "2017-10-10");
    CHECK(period_of("2020-12-31T23:30:00,5-05:00") == "2021-01-01");
    CHECK(period_of("2020-12-31T23:30:00-05:00[America/New_York]") == "2021-01-01");
    CHECK(period_of("2020-12-31T23:30:00Z[UTC]") == "2020-12-31");
    CHECK(period_of("2020-12-31 14h30") == "2020-12-31");
    CHECK_THAT(period_of("2020-12-31 23:30 IST"), mentions("zone"));
    CHECK(period_of("2020-W53", PeriodUnit::year) == "2020");
    CHECK_THAT(period_of("2021-W53", PeriodUnit::year), mentions("is no date"));
    CHECK(period_of("43830.9999999999") == "2020-01-01");
}

TEST_CASE("columns in memory are read as their file is, and their roles come back", "[io]") {
    const std::vector<std::int64_t> from{7, 8, 7, -1};
    const std::vector<double> weight{0.5, 2, 1, 3};
    const std::vector<std::int64_t> offsets{0, 1, 4};
    const std::vector<std::int64_t> codes{0, 1, 0, -1};
    ColumnTable columns{{"weight", 4, weight.data()},
                        {"to", 4, nullptr, nullptr, "8a,b", offsets.data(), codes.data()},
                        {"from", 4, nullptr, from.data()},
                        {"note", 0}};
    const NamedGraph file =
        read_text(lines_of("weight,to,from,note / 0.5,8,7, / 2,\"a,b\",8, / 1,8,7, / 3,,-1,"));
    const auto [adjacency, names, summary] = read_table(columns).whole;
    CHECK(spelled({adjacency, names, summary}) == "7>8:1.5 8>a,b:2");
    CHECK(names == file.names);
    CHECK(notes_of({adjacency, names, summary}) == notes_of(file));
    CHECK(summarise_table(columns).roles ==
          std::vector{ColumnRole::weight, ColumnRole::target, ColumnRole::source, ColumnRole::unused});
    columns.back().size = 1;
    CHECK_THROWS_WITH(read_table(columns), mentions("has no cells"));
}

TEST_CASE("a winner that was saved as a float is still its player", "[io]") {
    CHECK(outcome(lines_of("home,away,winner / -7,-8,-7.0 / -8,-9,-8.0")) == "-7>-8:1 -8>-9:1");
    CHECK(outcome(lines_of("home,away,winner / 12345678901234,5,12345678901234.0 / 5,6,5.0")) ==
          "12345678901234>5:1 5>6:1");
}

} // namespace test
