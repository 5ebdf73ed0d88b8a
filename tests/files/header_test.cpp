// The header is told from titles, units and data, and no row of data is dropped without a word.
#include "tests/compiler/support.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::test {
namespace {

// The members of `set`, after the codes of any diagnostics about the table `n`.
std::string members_of(const std::string& csv, const std::string& set = "keys(n)",
                       const std::string& key = "k") {
  Folder folder;
  folder.write("n.csv", csv);
  const Compilation compilation =
      compile(folder.write("m.sddp", "stages 1; table n[" + key + "] from \"n.csv\"; var x[" + set + "];"));
  std::string codes;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (diagnostic.code != "W001") codes += diagnostic.code + ' ';
  }
  return codes + (compilation.problem ? columns(*compilation.problem, 0) : rendered(compilation));
}

TEST_CASE("a row of data that has the key's name stays data") {
  for (const char* csv : {"K,Kind\na,k\nb,river\n", "K,Kind\na,river\nb,k\n", "Title\n\nK,Kind\na,k\nb,k\n",
                          ",K,Kind\n0,a,k\n1,b,river\n", "K;Kind;Size\na;k;NA\nb;k;NA\n"}) {
    CHECK_MESSAGE(members_of(csv) == "x[a] | x[b]", std::string(csv));
  }
  CHECK(members_of("K,Kind\nk,lake\nb,river\n", "keys(n, k, kind)") == "x[k,lake] | x[b,river]");
}

TEST_CASE("a title that has the key's name is skipped, padded or not") {
  for (const char* title : {"k,2024-01-31,\n,,\n", "k,2024-01-31,\n", "k,,\n", "k\n", "K,all,\n",
                            "k,all,rows\n,,\n", "k,all\nYear,2024\n\n", "k,all,of,the,rows\n"}) {
    const std::string csv = std::string(title) + "k,v,w\na,1,2\nb,3,4\n";
    CHECK_MESSAGE(members_of(csv) == "x[a] | x[b]", csv);
    CHECK_MESSAGE(members_of(csv, "keys(n, w)") == "x[2] | x[4]", csv);
  }
  CHECK(members_of("k,all\nk,kind\na,lake\n", "keys(n, k, kind)") == "x[a,lake]");
  CHECK(members_of("k,all,\nk,2023,2024\na,1,2\n") == "x[a]");
}

TEST_CASE("a header that is in doubt gets a warning") {
  CHECK(members_of("K,Kind\nk,lake\nb,river\n") == "W015 x[k] | x[b]");
  CHECK(members_of("k,v\na,1\n\nk,v\nb,2\n") == "W015 x[a] | x[k] | x[b]");
  CHECK(members_of("name,kind\na,k\nb,river\n") == "W016 x[river]");
  CHECK(members_of("k,v\nb,MW\na,1\nc,2\n") == "W017 x[b] | x[a] | x[c]");
}

TEST_CASE("a key may have no name, as pandas and R write it") {
  for (const char* csv :
       {",v,w\na,1.5,2\nb,3,4\n", "\"\",\"v\",\"w\"\n\"a\",1.5,2\n\"b\",3,4\n", ";v;w\na;1,5;2\nb;3;4\n",
        "v,w\na,1.5,2\nb,3,4\n", "v;w\na;1,5;2\nb;3;4\n", "\"v\" \"w\"\n\"a\" 1.5 2\n\"b\" 3 4\n",
        "Title,,\n,,\n,v,w\n,MW,MW\na,1.5,2\nb,3,4\n", ",,v,w\n,a,1.5,2\n,b,3,4\n"}) {
    CHECK_MESSAGE(members_of(csv, R"(keys(n, "", v, w))", R"("")") == "x[a,1.5,2] | x[b,3,4]",
                  std::string(csv));
  }
  CHECK(members_of(",,v\na,1,5\na,2,6\n", "keys(n)", R"("", "")") == "x[a,1] | x[a,2]");
  CHECK_HAS(members_of(",v\na,1\n"), "write `\"\"`");
  CHECK_HAS(members_of("k,v\na,1\n", "keys(n)", R"("")"), "E506");
}

TEST_CASE("R's row names are told from a cell too many") {
  for (const char* csv : {"\"k\",\"v\"\n\"1\",\"a b\",5\n", "\"k\" \"v\"\n\"1\" \"a b\" 5\n",
                          "\"k\"\t\"v\"\n\"first\"\t\"a b\"\t5\n"}) {
    CHECK_MESSAGE(members_of(csv, "keys(n, k, v)") == "x[a b,5]", std::string(csv));
  }
  CHECK(members_of("\"k\",\"v\"\n\"1\",\"k\",5\n\"2\",\"b\",6\n") == "x[k] | x[b]");
  CHECK_HAS(members_of("k,v\n1,10,5\n2,20,5\n"), "E503");
  CHECK_HAS(members_of("\"k\",\"v\"\n\"a\",10,5\n"), "E503");
  CHECK_HAS(members_of("k\tv\n1\ta\t5\n"), "start the header with a separator");
}

TEST_CASE("an unclear name stops only a model that reads its column") {
  const std::string csv = "k;note;v;note;;1.234\na;x;1;y;z;2\n";
  CHECK(members_of(csv, "keys(n, k, v)") == "x[a,1]");
  CHECK_HAS(members_of(csv, "keys(n, note)"), "E505");
  CHECK_HAS(members_of(csv, "keys(n, NOTE)"), "E505");
  CHECK_HAS(members_of(csv, R"({c in {"note"} if n["a"][c] == "x"})"), "E505");
  CHECK_HAS(members_of(csv, R"({n["a"][1234]})"), "E511");
}

TEST_CASE("units below the names are no data") {
  for (const char* header :
       {"k,v,w\n,MW,R$/MWh\n", "k,v,w\n-,-,-\n", "k,v,w\n[-],[MW],\n", "k,v,w\nname,hm³,%\n",
        "k,v,w\nunit,10^6 m3,p.u.\n", "k,v,w\n,sacks,heads\n", "k,v,w\nk,MW,MW\n", "k,v,w\n,MW\n",
        ",v,w\nk,MW,MW\n", "k,v,w\n,size,cost\n,MW,$\n"}) {
    CHECK_MESSAGE(
        members_of(std::string(header) + "a,1,2\nb,3,4\n", "keys(n, k, v, w)") == "x[a,1,2] | x[b,3,4]",
        std::string(header));
  }
  CHECK(members_of("k,v\nmonth,m3/s\n1,5\n") == "x[1]");
}

TEST_CASE("a first row that could be data is not taken for units") {
  for (const char* row : {",MW,2", ",NA,NA", ",12 MW,", ",2024-01-31,MW"})
    CHECK_HAS(members_of("k,v,w\n" + std::string(row) + "\na,1,2\nb,3,4\n"), "E510");
  CHECK_HAS(members_of("k,kind,v\n,lake,\na,river,1\n"), "E510");
  CHECK(members_of("k,v\nc,-\na,1\n") == "x[c] | x[a]");
  CHECK(members_of("k,v\nc,unknown\na,1\n") == "x[c] | x[a]");
  CHECK(members_of("k,v\nunit,MW\na,1\nb,2\n", R"({n["unit"].v})") == "x[MW]");
}

TEST_CASE("a scenario file may have the same headers") {
  Folder folder;
  const auto model = folder.write("m.sddp", "stages 1; random w in {1};");
  for (const char* csv :
       {"scenario,stage,w\n,-,MW\ns,1,7\n", "scenario,stage,w\nname,month,m3/s\ns,1,7\n",
        "Scenario,Stage,\n,,\nscenario,stage,w\ns,1,7\n", ",scenario,stage,w,note,note\n0,s,1,7,a,b\n",
        "\"scenario\" \"stage\" \"w\"\n\"1\" \"s\" 1 7\n", ",,w\nscenario,stage,MW\ns,1,7\n"}) {
    const Compilation compilation = compile(model, {}, folder.write("s.csv", csv));
    REQUIRE_MESSAGE(compilation.scenarios.size() == 1, std::string(csv));
    CHECK(compilation.problem->stages[0].outcomes[compilation.scenarios[0].outcomes[0]].label == "w = 7");
  }
}

}  // namespace
}  // namespace pfsddp::test
