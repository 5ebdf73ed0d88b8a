#include "data/table.hpp"

#include <doctest/doctest.h>

namespace pfsddp {
namespace {

// A table keyed by the column `k`, as text, or else its first error and the place in the file.
std::string read(const std::string& text) {
  Sources sources;
  LabelPool labels;
  DiagnosticLog log;
  sources.add("m.sddp", "table");
  const TableRequest request{.name = "n", .key = {{labels.text("k")}}};
  const std::optional<Table> table = read_table(sources, sources.add("n.csv", text), request, labels, log);
  if (table) return sketch(table->columns) + " " + spelled(table->cells);
  const Diagnostic first = log.folded().at(0);
  if (first.related.empty()) return first.code;
  return fmt::format("{} {}:{}", first.code, first.related[0].span.line, first.related[0].span.column);
}

TEST_CASE("the ways of writing one table all read the same") {
  for (const char* text :
       {"k,v\na,1\nb,2.5\n", "k,v\na,1\nb,2.5", "\n k ,\tv\n\na , +1.0\n,\n  \nb,25e-1\u00A0\n\n",
        "\"k\",\"v\"\n\"a\", \"1\" \n\" b\",\"2.5\"\n", ",k,v,\n0,a,1,\n1,b,2.5,\n",
        "sep=,\nk,v\na,1\nb,2.5\n"}) {
    CHECK(read(text) == R"({"k", "v"} ("a", 1, "b", 2.5))");
  }
}

TEST_CASE("quotes protect commas, quotes and line ends") {
  CHECK(read("k,2011\n\"a,\"\"b\"\"\nc\",5\" pipe\n") == "{\"k\", 2011} (\"a,\"b\"\nc\", \"5\" pipe\")");
}

TEST_CASE("a malformed file is refused at the place of the cause") {
  CHECK(read("\n\n") == "E501");
  CHECK(read("k;v\na;1,5\n") == "E502 1:1");
  CHECK(read("\"k\"\t\"v\"\n") == "E502 1:1");
  CHECK(read("k,v\na,1,5\n") == "E503 2:5");
  CHECK(read("k,v\na,1\nb\n") == "E503 3:1");
  CHECK(read("k,v\na,\"1\nb,2\n") == "E504 2:3");
  CHECK(read("k,v\n\"a\"b,1\n") == "E504 2:1");
  CHECK(read("k,v,v\n") == "E505 1:5");
  CHECK(read("Title,\nk,v\n") == "E506 1:1");
  CHECK(read("v,k\né,1\né,1.0\n") == "E507 3:3");
  CHECK(read("k,v\n,1\n") == "E510 2:1");
}

TEST_CASE("a set keeps its order, and tells numbers from texts") {
  LabelPool labels;
  TupleSet set(2);
  for (int k = 0; k < 1000; ++k) set.insert(std::vector{Label{999.0 - k}, labels.text("1")});
  CHECK(set.size() == 1000);
  CHECK(set.find(std::vector{Label{-0.0}, labels.text("1")}) == 999);
  CHECK_FALSE(set.find(std::vector{Label{0}, Label{1}}));
  CHECK_FALSE(set.insert(std::vector{Label{5}, labels.text("1")}).is_new);
}

}  // namespace
}  // namespace pfsddp
