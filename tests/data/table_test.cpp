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
  CHECK(read("k|v\na|1,5\n") == "E502 1:1");
  CHECK(read("k;v\na;1\nb,2\n") == "E503 3:1");
  CHECK(read("k,v,w\na,1,5,\nb,2,\n") == "E503 2:7");
  CHECK(read("k,v,\na,1,5,\n") == "E503 2:7");
  CHECK(read("k,v\na,1,5\n") == "E503 2:5");
  CHECK(read("k,v\na,1\nb\n") == "E503 3:1");
  CHECK(read("k,v\na,\"1\nb,2\n") == "E504 2:3");
  CHECK(read("k,v\n\"a\"b,1\n") == "E504 2:1");
  CHECK(read("k,v,k\na,1,b\n") == "E505 1:5");
  CHECK(read("Title,\nkey,v\na,1\n") == "E506 2:1");
  CHECK(read("v,k\né,1\né,1.0\n") == "E507 3:3");
  CHECK(read("k,v\n,1\n") == "E510 2:1");
}

TEST_CASE("the header is found below a title, with its separator, in any letter case") {
  for (const char* text :
       {"k;v\na;1\nb;2,5\n", "k\tv\na\t1\nb\t2.5\n", "sep=|\nk|v\na|1\nb|2.5\n",
        "Plants, 2024; draft\n\nk;v\na;1\nb;2,5\n", "K,\n,\nk,v\na,1\nb,2.5\n",
        "\"Open title\nK,today\nunit,MW\n\nk,v,\na,1,\nb,2.5,\n", "k;v;;\na;1\nb;2,5;;;\n;;\n",
        "k,v\na,1,,\nb,2.5,,\n", "k,v,\na,1,\n,,a remark\nb,2.5,\n", "```csv\nk,v\na,1\nb,\"2.5\"\n```\n"}) {
    CHECK_MESSAGE(read(text) == R"({"k", "v"} ("a", 1, "b", 2.5))", std::string(text));
  }
  CHECK(read("K,V\nk,1\n") == R"({"K", "V"} ("k", 1))");
  CHECK(read("k,a;b\nx;y,1\n") == R"({"k", "a;b"} ("x;y", 1))");
  CHECK(read("k\na;b\n") == R"({"k"} "a;b")");
  CHECK(read("k,K\na,1\n") == R"({"k", "K"} ("a", 1))");
}

// The cells of a column `v`, with `?` for one in doubt. `rest` may give each row a further cell.
std::string column(const std::vector<std::string>& cells, char separator, const std::string& rest = "0",
                   const std::string& above = "") {
  std::string text = fmt::format("{0}k{1}v{1}w\n", above, separator);
  for (std::size_t k = 0; k < cells.size(); ++k)
    text += fmt::format("{0}{1}\"{2}\"{1}\"{3}\"\n", k, separator, cells[k], rest);
  Sources sources;
  LabelPool labels;
  DiagnosticLog log;
  sources.add("m.sddp", "table");
  const TableRequest request{.key = {{labels.text("k")}}, .fallback = Label{7}};
  const Table table = read_table(sources, sources.add("n.csv", text), request, labels, log).value();
  std::string shown;
  for (int row = 0; row < table.keys->size(); ++row) {
    const Label& cell = table.cell(row, 1);
    shown += (row > 0 ? " " : "") + (table.doubts.contains(cell.origin) ? "?" : spelled(cell));
  }
  return shown;
}

TEST_CASE("a number with one reading needs no evidence") {
  CHECK(column({"1.234,5", "-0,125", "1 234 567,25", "1,5E3", "12"}, ';') ==
        "1234.5 -0.125 1234567.25 1500 12");
  CHECK(column({"1,234.5", "1,234,567", "1'234.5", "−2.5", "１２", "1 000"}, ',') ==
        "1234.5 1234567 1234.5 -2.5 12 1000");
  CHECK(column({"1,5", "1.234,5"}, ',') == "1.5 1234.5");
}

TEST_CASE("one mark before three digits is read as the column or the file has it") {
  CHECK(column({"1.234", "2,5", "1,234"}, ';') == "1234 2.5 1.234");
  CHECK(column({"1.234", "2.5", "1,234"}, ';') == "1.234 2.5 1234");
  CHECK(column({"1.234", "980"}, ';', "0,5") == "1234 980");
  CHECK(column({"1,234"}, ',', "0.5") == "1234");
  CHECK(column({"1.234"}, ',') == "1.234");
  CHECK(column({"1.234", "1,234"}, ';', "0", "decimal=,\n") == "1234 1.234");
  CHECK(column({"1.234", "1,5"}, ';', "0", "decimal=.;;\n") == "1.234 \"1,5\"");
}

TEST_CASE("without evidence, or against it, such a number is in doubt") {
  CHECK(column({"1.234", "5"}, ';') == "? 5");
  CHECK(column({"1,234"}, '\t') == "?");
  CHECK(column({"1,234"}, ',') == "?");
  CHECK(column({"1.234"}, ',', "0,5") == "?");
  CHECK(column({"1.234", "1.5", "2,5"}, ';') == "? 1.5 2.5");
  CHECK(column({"1.234", "2500,5"}, ';') == "? 2500.5");
}

TEST_CASE("what is no plain number never becomes one") {
  for (const std::string text :
       {"5%", "R$ 3,50", "(4)", "4-", "-", "1,23,4", "12 34", "1.2.3", "0.123,4", "10²", "1,5 MW"})
    CHECK(column({text}, ';') == '"' + text + '"');
  CHECK(column({"1,2"}, ',', "0.5") == "\"1,2\"");
  CHECK(column({"#DIV/0!", "#N/D", "####", "#1"}, ';') == "? ? ? \"#1\"");
}

TEST_CASE("NA is an empty cell among numbers, and a label among labels") {
  CHECK(column({"1", "NA", "n/a", "NaN", ""}, ',') == R"(1 "" "" "" "")");
  CHECK(column({"EU", "NA"}, ',') == R"("EU" "NA")");
}

TEST_CASE("dates stay as written, unless their order is stated") {
  CHECK(column({"01/02/2024"}, ',') == "\"01/02/2024\"");
  CHECK(column({"01/02/2024", "3.4.2024 7:30", "5-fev-2024", "March 6, 2024", "2024/1/7", "01/13/2024",
                "30/02/2024"},
               ',', "0", "dates=dmy\n") ==
        R"("2024-02-01" "2024-04-03 07:30" "2024-02-05" "2024-03-06" "2024-01-07" ? "30/02/2024")");
  CHECK(column({"01/02/2024"}, ',', "0", "dates=mdy\n") == "\"2024-01-02\"");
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
