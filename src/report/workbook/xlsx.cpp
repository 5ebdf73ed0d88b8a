#include "report/workbook/xlsx.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>

#include "base/index.hpp"
#include "report/csv/cells.hpp"
#include "report/svg.hpp"

namespace pfsddp::report {
namespace {

using ZipParts = std::vector<std::pair<std::string, std::string>>;

constexpr std::string_view xml_prolog = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view sheet_schema = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view link_schema =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

// Style 0 is plain, and style 1 bold.
constexpr std::string_view two_styles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf/><xf fontId="1" applyFont="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

// Both count from 0.
std::string cell_address(int row, int column) {
  std::string letters;
  for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (rest - 1) % 26));
  return letters + std::to_string(row + 1);
}

// A reader takes `_x0041_` for an escape, so an underscore before an x is escaped itself.
std::string cell_markup(std::string_view text) {
  constexpr std::size_t longest = 8000;  // Escaped, it stays within a cell's 32,767 characters.
  std::string markup = xml_text(text.substr(0, longest));
  for (std::size_t at = 0; (at = markup.find("_x", at)) != std::string::npos; ++at) {
    if (at + 6 >= markup.size() || markup[at + 6] != '_') continue;
    markup.replace(at, 1, "_x005F_");
    at += 6;
  }
  return markup;
}

std::string layout_xml(const Worksheet& sheet) {
  if (sheet.key_columns == 0) return R"(<cols><col min="1" max="1" width="120" customWidth="1"/></cols>)";
  std::string xml = fmt::format(
      R"(<sheetViews><sheetView workbookViewId="0"><pane xSplit="{}" ySplit="1" topLeftCell="{}" activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>)",
      sheet.key_columns, cell_address(1, sheet.key_columns));
  for (int column = 0; column < count(sheet.rows.front()); ++column) {
    const int letters = count(std::get<std::string>(sheet.rows.front()[column]));
    xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", column + 1,
                       std::clamp(letters + 2, 12, 60));
  }
  return xml + "</cols>";
}

std::string worksheet_xml(const Worksheet& sheet) {
  std::string xml =
      fmt::format(R"({}<worksheet xmlns="{}">{}<sheetData>)", xml_prolog, sheet_schema, layout_xml(sheet));
  for (int row = 0; row < count(sheet.rows); ++row) {
    xml += fmt::format(R"(<row r="{}">)", row + 1);
    for (int column = 0; column < count(sheet.rows[row]); ++column) {
      const WorkbookCell& cell = sheet.rows[row][column];
      const char* style =
          sheet.key_columns > 0 && (row == 0 || column < sheet.key_columns) ? R"( s="1")" : "";
      if (const auto* text = std::get_if<std::string>(&cell)) {
        xml += fmt::format(R"(<c r="{}"{} t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                           cell_address(row, column), style, cell_markup(*text));
      } else if (const auto* value = std::get_if<double>(&cell); value != nullptr && std::isfinite(*value)) {
        xml +=
            fmt::format(R"(<c r="{}"{}><v>{}</v></c>)", cell_address(row, column), style, csv_number(*value));
      }
    }
    xml += "</row>";
  }
  return xml + "</sheetData></worksheet>";
}

ZipParts workbook_parts(const std::vector<Worksheet>& sheets) {
  const auto type_of = [](const std::string& part, std::string_view kind) {
    return fmt::format(
        R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        part, kind);
  };
  const auto link = [](int id, std::string_view kind, const std::string& target) {
    return fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", id, link_schema, kind,
                       target);
  };
  const auto links_part = [](const std::string& links) {
    return fmt::format(
        R"({}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>)",
        xml_prolog, links);
  };
  std::string types = type_of("workbook.xml", "sheet.main") + type_of("styles.xml", "styles");
  std::string links = link(count(sheets) + 1, "styles", "styles.xml");
  std::string list;
  ZipParts parts;
  for (int k = 1; k <= count(sheets); ++k) {
    const std::string part = fmt::format("worksheets/sheet{}.xml", k);
    types += type_of(part, "worksheet");
    links += link(k, "worksheet", part);
    list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", sheets[k - 1].name, k);
    parts.emplace_back("xl/" + part, worksheet_xml(sheets[k - 1]));
  }
  parts.insert(
      parts.begin(),
      {{"[Content_Types].xml",
        fmt::format(
            R"({}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
            R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
            R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
            xml_prolog, types)},
       {"_rels/.rels", links_part(link(1, "officeDocument", "xl/workbook.xml"))},
       {"xl/workbook.xml",
        fmt::format(R"({}<workbook xmlns="{}" xmlns:r="{}"><sheets>{}</sheets></workbook>)", xml_prolog,
                    sheet_schema, link_schema, list)},
       {"xl/_rels/workbook.xml.rels", links_part(links)},
       {"xl/styles.xml",
        fmt::format(R"({}<styleSheet xmlns="{}">{}</styleSheet>)", xml_prolog, sheet_schema, two_styles)}});
  return parts;
}

// The archive is in memory, so libzip can fail only for lack of that.
std::string zipped(const ZipParts& parts) {
  const auto require = [](bool succeeded) {
    if (!succeeded) throw std::bad_alloc();
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> memory(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(memory != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  require(archive != nullptr);
  zip_source_keep(memory.get());
  for (const auto& [name, text] : parts) {
    zip_source_t* source = zip_source_buffer(archive.get(), text.data(), text.size(), 0);
    const zip_int64_t index = source != nullptr ? zip_file_add(archive.get(), name.c_str(), source, 0) : -1;
    if (index < 0) zip_source_free(source);
    constexpr zip_uint16_t first_of_1980 = 33;
    constexpr zip_uint32_t quick_compression = 3;
    require(index >= 0 && zip_file_set_dostime(archive.get(), index, 0, first_of_1980, 0) == 0 &&
            zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, quick_compression) == 0);
  }
  zip_t* open = archive.release();
  if (zip_close(open) != 0) archive.reset(open);
  zip_stat_t facts{};
  require(!archive && zip_source_stat(memory.get(), &facts) == 0 && zip_source_open(memory.get()) == 0);
  std::string bytes(facts.size, '\0');
  require(zip_source_read(memory.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace

std::string xlsx_bytes(const std::vector<Worksheet>& sheets) {
  return zipped(workbook_parts(sheets));
}

}  // namespace pfsddp::report
