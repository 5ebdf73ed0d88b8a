// Workbooks are put together here part by part, so that each test shows the XML that it is about.
#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "tests/compiler/support.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::test {
namespace {

using Parts = std::map<std::string, std::string>;

std::string link(const std::string& id, const std::string& kind, const std::string& target) {
  return fmt::format(R"(<Relationship Id="{}" Type="x/{}" Target="{}"/>)", id, kind, target);
}

// Styles 1 and 2 show dates, and 3 a number with a unit. The sheets are `Hydro` and `Notes`.
Parts workbook(const std::string& rows, const std::string& settings = "", const std::string& merges = "") {
  return {
      {"_rels/.rels",
       "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/_rels/workbook.xml.rels", "<Relationships>" + link("a", "worksheet", "/xl/hydro.xml") +
                                         link("b", "worksheet", "notes.xml") +
                                         link("c", "sharedStrings", "strings.xml") +
                                         link("d", "styles", "styles.xml") + "</Relationships>"},
      {"xl/workbook.xml",
       "<workbook>" + settings +
           R"(<sheets><sheet name="Notes" r:id="b"/><sheet name="Hydro" r:id="a"/></sheets></workbook>)"},
      {"xl/strings.xml",
       "<sst><si><t>k</t></si><si><t>v</t></si>"
       "<si><r><t>Sa\u0303o</t></r><r><t> &amp; \"J\"</t></r><rPh><t>sound</t></rPh></si></sst>"},
      {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-416]dd/mm/yyyy\ hh:mm"/>
          <numFmt numFmtId="165" formatCode="[Red]&quot;days &quot;0.0"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
          <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>)"},
      {"xl/notes.xml", "<worksheet><sheetData/></worksheet>"},
      {"xl/hydro.xml", "<x:worksheet><x:sheetData>" + rows + "</x:sheetData>" + merges + "</x:worksheet>"}};
}

std::string zipped(const Parts& parts) {
  const testing::Scratch scratch;
  const std::filesystem::path path = scratch.path() / "a.zip";
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, xml] : parts)
    REQUIRE(zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0) >=
            0);
  REQUIRE(zip_close(archive) == 0);
  return testing::read_file(path);
}

std::string text(const std::string& words) {
  return "<c t=\"inlineStr\"><is><t>" + words + "</t></is></c>";
}

const std::string header = R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="s"><v>1</v></c></row>)";

// A row with the key `key` in column B, and `cell` in column D.
std::string row(int key, const std::string& cell) {
  return fmt::format("<row><c/><c><v>{}</v></c><c s=\"1\"/>{}</row>", key, cell);
}

// The distinct values of the column `v`, or else the diagnostics.
std::string values_in(const std::string& file, const std::string& clauses = "sheet \"hydro\"") {
  Folder folder;
  folder.write("d.xlsx", file);
  const Compilation compilation = compile(
      folder.write("m.sddp", "stages 1; table n[k] from \"d.xlsx\" " + clauses + "; var x[keys(n, v)];"));
  if (!compilation.problem) return rendered(compilation);
  return columns(*compilation.problem, 0);
}

std::string value_of_cell(const std::string& cell, const std::string& settings = "") {
  return values_in(zipped(workbook(header + row(1, cell), settings)));
}

TEST_CASE("each kind of cell has its value") {
  for (const auto& [cell, value] :
       std::map<std::string, std::string>{{"<c><v>1.234</v></c>", "1.234"},
                                          {R"(<c s="3"><v>4.5E1</v></c>)", "45"},
                                          {R"(<c t="s"><v>2</v></c>)", "São & \"J\""},
                                          {text("two_x000D_\nlines"), "two lines"},
                                          {text("1.234,5"), "1234.5"},
                                          {R"(<c t="b"><v>1</v></c>)", "1"},
                                          {"<c><f>2*3</f><v>6</v></c>", "6"},
                                          {R"(<c t="str"><f>A1</f><v>dry</v></c>)", "dry"},
                                          {R"(<c s="1"><v>45322</v></c>)", "2024-01-31"},
                                          {R"(<c s="2"><v>45322.5625</v></c>)", "2024-01-31 13:30"},
                                          {R"(<c t="d"><v>2024-01-31T00:00:00Z</v></c>)", "2024-01-31"}}) {
    CHECK(value_of_cell(cell) == "x[" + value + "]");
  }
  CHECK(value_of_cell(R"(<c s="1"><v>43860</v></c>)", R"(<workbookPr date1904="1"/>)") == "x[2024-01-31]");
}

TEST_CASE("cells are read in each way that programs store them") {
  for (const auto& [cell, value] : std::map<std::string, std::string>{
           {R"(<c t="inlineStr"><v>25</v><is><t>25</t></is></c>)", "25"},
           {R"(<c t="inlineStr"><is><t>dry</t></is><v>0</v></c>)", "dry"},
           {R"(<c t="inlineStr"><v>dry</v></c>)", "dry"},
           {R"(<c t="s"><v>1</v><is><t>v</t></is></c>)", "v"},
           {"<c><v>25</v><is><t>25</t></is></c>", "25"},
           {"<c><is><r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is></c>", "ab"},
           {text("S_x00E3_o_x0020_Jo_x00e3_o"), "São João"},
           {text("a_x005F_x0041_b_x12_"), "a_x0041_b_x12_"},
           {text("_xD83D__xDCA7_"), "💧"},
           {text("a_x000D_b_x000D__x000A_c_x0009_d_x0000_"), "a b c d"},
           {R"(<c t="str"><f>A1</f><v>_x0032_5</v></c>)", "25"},
           {"<c t=\"s\"><v>\n  1\n</v></c>", "v"},
           {R"(<c t="b"><v>FALSE</v></c>)", "0"},
           {R"(<c t="b"><v> 0 </v></c>)", "0"},
           {R"(<c xmlns:r="x" xmlns:t="s" r="$d$4"><v>1</v></c>)", "1"},
           {R"(<c t="d"><v>2024-01-31T13:29:59.99999</v></c>)", "2024-01-31 13:30"},
           {R"(<c t="d"><v>2024-01-31T00:00</v></c>)", "2024-01-31"},
           {R"(<c t="d"><v>1850-06-01T06:00:00</v></c>)", "1850-06-01 06:00"},
           {R"(<c t="d"><v>1899-12-30T13:30:00</v></c>)", "13:30"},
           {R"(<c t="d"><v>13:30:00.000</v></c>)", "13:30"}}) {
    CHECK_MESSAGE(value_of_cell(cell) == "x[" + value + "]", std::string(cell));
  }
}

TEST_CASE("only the format of a date makes a number a date") {
  const auto value_with = [](const std::string& code) {
    Parts parts = workbook(header + row(1, R"(<c s="2"><v>45322</v></c>)"));
    parts["xl/styles.xml"] = R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode=")" + code +
                             R"("/></numFmts><cellXfs><xf/><mc:AlternateContent><mc:Choice><xf/></mc:Choice>
        <mc:Fallback><xf/></mc:Fallback></mc:AlternateContent><xf numFmtId="164"/></cellXfs></styleSheet>)";
    return values_in(zipped(parts));
  };
  for (const char* code : {"General MW", "Standard", "US$ 0.00", "Rs.0", "[h]:mm", "0.0 m"})
    CHECK_MESSAGE(value_with(code) == "x[45322]", std::string(code));
  for (const char* code : {"yyyy-mm-dd hh:mm:ss.000", "mmm/yy;@", "DD.MM.YYYY"})
    CHECK_MESSAGE(value_with(code) == "x[2024-01-31]", std::string(code));
}

TEST_CASE("parts are found however their names are spelled") {
  const Parts usual = workbook(header + row(1, R"(<c s="1"><v>45322</v></c>)"));
  for (const std::string start : {"", "/"}) {
    Parts renamed;
    for (const auto& [name, xml] : usual) {
      std::string other = start + (name == "xl/hydro.xml" ? "XL/Hydro.xml" : name);
      std::ranges::replace(other, '/', '\\');
      renamed[other] = xml;
    }
    CHECK(values_in(zipped(renamed)) == "x[2024-01-31]");
  }
  Parts parts = usual;
  parts["xl/_rels/workbook.xml.rels"] =
      "<Relationships>" + link("a", "worksheet", "..\\xl\\my%20sheet.xml") + "</Relationships>";
  parts["xl/my sheet.xml"] = usual.at("xl/hydro.xml");
  parts["xl/sharedStrings.xml"] = usual.at("xl/strings.xml");
  CHECK(values_in(zipped(parts)) == "x[2024-01-31]");
}

std::string number(int value) {
  return fmt::format("<c><v>{}</v></c>", value);
}

// The rows of a table with the columns `k`, `v` and `w`, as the names of a variable.
std::string table_in(const std::vector<std::string>& rows, const std::vector<std::string>& ranges) {
  std::string cells;
  std::string merges;
  for (const std::string& each : rows) cells += "<row>" + each + "</row>";
  for (const std::string& range : ranges) merges += "<mergeCell ref=\"" + range + "\"/>";
  Folder folder;
  folder.write("d.xlsx", zipped(workbook(cells, "", merges)));
  const Compilation compilation = compile(
      folder.write("m.sddp", R"(stages 1; table n[k] from "d.xlsx" default 0; var x[keys(n, k, v, w)];)"));
  return compilation.problem ? columns(*compilation.problem, 0) : rendered(compilation);
}

TEST_CASE("a merged range has the value that it shows, whatever lies under it") {
  const std::string names = text("k") + text("v") + text("w");
  const std::string a = text("a") + number(1) + number(2);
  const std::string b = text("b") + number(3) + number(4);
  CHECK(table_in({names, a, b}, {"B2:B3"}) == "x[a,1,2] | x[b,1,4]");
  CHECK(table_in({names, a, b}, {"B2:C3"}) == "x[a,1,1] | x[b,1,1]");
  CHECK(table_in({names, text("a") + "<c/>" + number(2), b}, {"B2:B3"}) == "x[a,0,2] | x[b,0,4]");
  CHECK(table_in({names, text("a") + text("dry") + number(2), b}, {"B2:C2"}) == "x[a,dry,dry] | x[b,3,4]");
  CHECK(table_in({names, a, b}, {"A2:A3", "B2:B3", "C2:C3"}) == "x[a,1,2]");
  CHECK(table_in({names, text("Note"), b}, {"A2:C2"}) == "x[Note,0,0] | x[b,3,4]");
  CHECK(table_in({names, names, a}, {"A1:XFD1"}) == "x[a,1,2]");
}

TEST_CASE("a header of two rows may have merged cells") {
  const std::string names = text("k") + text("v") + text("w");
  const std::string a = text("a") + number(1) + number(2);
  CHECK(table_in({names, "<c/>" + text("MW") + text("$/MWh"), a}, {"A1:A2"}) == "x[a,1,2]");
  CHECK(table_in({names, "<c/><c/>" + text("sacks"), a}, {"A1:A2", "B1:B2"}) == "x[a,1,2]");
  CHECK(table_in({names, "", a}, {"A1:A2", "B1:B2", "C1:C2"}) == "x[a,1,2]");
  CHECK(table_in({text("k") + text("Limits"), "<c/>" + text("v") + text("w"), a}, {"A1:A2", "B1:C1"}) ==
        "x[a,1,2]");
}

TEST_CASE("a cell without a sure value is refused by sheet and address") {
  const std::string failed = value_of_cell(R"(<c t="e"><f>1/0</f><v>#DIV/0!</v></c>)");
  CHECK_HAS(failed, "spreadsheet error `#DIV/0!`");
  CHECK_HAS(failed, "sheet `Hydro`, cell D4");
  CHECK_HAS(value_of_cell("<c><f>2*3</f><v/></c>"), "no saved value");
  CHECK_HAS(value_of_cell("<c><f>2*3</f><v>0</v></c>", R"(<calcPr fullCalcOnLoad="1"/>)"), "no saved value");
  CHECK_HAS(value_of_cell("<c><f>2*3</f><v>0.0</v></c>", R"(<calcPr fullCalcOnLoad="true"/>)"),
            "no saved value");
  CHECK_HAS(table_in({text("k") + text("u") + text("v") + text("w"),
                      text("a") + R"(<c><f t="array" ref="B2:C2">F1:G1</f></c>)" + number(0) + number(1)},
                     {}),
            "no saved value");
  CHECK_HAS(value_of_cell(R"(<c t="e"><v>Err:502</v></c>)"), "E515");
  CHECK_HAS(value_of_cell(number(1) + R"(<c r="D4"><v>2</v></c>)"), "cell D4 has two values");
  CHECK_HAS(value_of_cell(text("1.234")), "E511");
  CHECK_HAS(value_of_cell(""), "cell D4");
}

TEST_CASE("a title and gaps are skipped, and a merged cell fills its rows") {
  const std::string rows = "<row>" + text("Plants") + "</row>" + header + row(1, text("south")) + row(2, "") +
                           R"(<row r="9"/>)" + row(3, text("north"));
  const std::string file = zipped(
      workbook(rows, "", R"(<mergeCells><mergeCell ref="A1:D1"/><mergeCell ref="D4:D5"/></mergeCells>)"));
  CHECK(values_in(file) == "x[south] | x[north]");
  CHECK(values_in(file, "") == "x[south] | x[north]");
}

TEST_CASE("a sheet that is missing or not chosen lists those there are") {
  Parts parts = workbook(header);
  parts["xl/notes.xml"] = parts["xl/hydro.xml"];
  const std::string missing = values_in(zipped(parts), "sheet \"Hidro\"");
  CHECK_HAS(missing, "has no sheet `Hidro`");
  CHECK_HAS(missing, "its sheets are: Notes, Hydro");
  CHECK_HAS(values_in(zipped(parts), ""), "E519");
  CHECK_HAS(values_in("k,v\n"), "E520");
}

TEST_CASE("other and damaged formats say what they are") {
  CHECK_HAS(values_in("\xD0\xCF\x11\xE0\xA1\xB1"), "old .xls");
  CHECK_HAS(values_in(zipped({{"content.xml", "<a/>"}})), "(.ods)");
  CHECK_HAS(values_in(zipped({{"a.csv", "k"}})), "no workbook");
  CHECK_HAS(values_in(zipped(workbook(header)).substr(0, 300)), "cut short");
  CHECK_HAS(values_in(zipped(workbook("<row>"))), "xl/hydro.xml is damaged");
  CHECK_HAS(value_of_cell(R"(<c t="s"><v>3</v></c>)"), "damaged");
  CHECK_HAS(value_of_cell(R"(<c r="ZZZZZZZZ1"><v>3</v></c>)"), "damaged");
  Parts parts = workbook(header);
  parts["xl/strings.xml"] = "<!DOCTYPE a [<!ENTITY b 'c'>]><sst/>";
  CHECK_HAS(values_in(zipped(parts)), "document type");
}

// The archive with another unpacked size for the sheet, in its own header and in the directory.
std::string with_sheet_size(std::string file, std::uint32_t size) {
  const std::string name = "xl/hydro.xml";
  for (const std::size_t at : {file.find(name) - 8, file.rfind(name) - 22}) {
    for (int k = 0; k < 4; ++k) file[at + k] = static_cast<char>(size >> 8 * k);
  }
  return file;
}

TEST_CASE("a small workbook cannot unpack to a huge one") {
  const std::string file = zipped(workbook(header + std::string(100'000, ' ')));
  CHECK_HAS(values_in(with_sheet_size(file, 4'000'000'000)),
            fmt::format("bytes, and the limit is {}", limits::workbook_bytes));
  CHECK_HAS(values_in(with_sheet_size(file, 1000)), "size or checksum");
  std::string rows = R"(<row><c r="XFD1"><v>1</v></c></row>)";
  for (int k = 0; k < 4000; ++k) rows += row(k, "");
  CHECK_HAS(values_in(zipped(workbook(rows))), "cells, and the limit is");
  rows.resize(rows.find(row(100, "")));
  CHECK_HAS(values_in(zipped(workbook(rows, "", R"(<mergeCell ref="C2:XFD1048576"/>)"))),
            "merged cells, and the limit is");
}

TEST_CASE("scenarios may be a sheet") {
  Folder folder;
  const auto model = folder.write("m.sddp", "stages 1; random w in {1};");
  const auto with = [&](const std::string& cell) {
    const std::string rows = "<row>" + text("Scenario") + text("Stage") + text("W") + "</row><row>" +
                             text("dry") + "<c><v>1</v></c>" + cell + "</row>";
    return compile(model, {}, folder.write("s.xlsx", zipped(workbook(rows))));
  };
  const Compilation read = with("<c><v>1.234</v></c>");
  CHECK(read.problem.value().stages[0].outcomes[read.scenarios.at(0).outcomes[0]].label == "w = 1.234");
  CHECK_HAS(rendered(with(text("wet"))), "in sheet `Hydro`, cell C2");
}

}  // namespace
}  // namespace pfsddp::test
