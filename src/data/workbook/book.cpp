#include "data/workbook/book.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <limits>
#include <map>

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace pfsddp::workbook {
namespace {

struct Link {
  std::string kind{};  // The last word of its type, which is all that the format's two editions share.
  std::string part{};
};
using Links = std::map<std::string, Link, std::less<>>;

// By their ids. The package's own links are those of the empty part.
Links links_of(Package& package, const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const std::string list = folder / "_rels" / (part.filename().string() + ".rels");
  Links links;
  if (!package.has(list)) return links;
  package.visit(list, {[&](const Tag& tag) {
                  if (tag.name != "Relationship") return;
                  std::string target(tag["Target"]);
                  std::ranges::replace(target, '\\', '/');
                  links[std::string(tag["Id"])] = {
                      std::string(tag["Type"].substr(tag["Type"].rfind('/') + 1)),
                      (folder / target).lexically_normal().relative_path()};
                }});
  return links;
}

// Empty if there is none.
std::string part_of_kind(const Links& links, std::string_view kind) {
  for (const auto& [id, link] : links) {
    if (link.kind == kind) return link.part;
  }
  return "";
}

bool is_true(std::string_view text) {
  return text == "1" || text == "on" || caseless(text) == "true";
}

bool is_built_in_date(int format) {
  return (format >= 14 && format <= 22) || (format >= 27 && format <= 36) || format == 45 || format == 47 ||
         (format >= 50 && format <= 58) || (format >= 71 && format <= 81 && format != 79);
}

// Literal text is quoted or escaped, and brackets hold colours and locales. `[h]` makes it a duration.
bool is_date_format(std::string_view written) {
  const std::string code = caseless(written);
  bool has_date_letter = false;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t close = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      if (letter == '[' && close > at + 1 && code.find_first_not_of("hms", at + 1) == close) return false;
      at = close;
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      ++at;
    } else if (letter == '#' || letter == '?' || letter == '0' || code.compare(at, 7, "general") == 0 ||
               code.compare(at, 8, "standard") == 0) {
      return false;
    } else if (code.compare(at, 3, "s.0") == 0 || code.compare(at, 3, "s,0") == 0) {
      // The only digits in a date are the decimals of its seconds.
      return at == 0 || std::string_view("s:").find(code[at - 1]) != std::string_view::npos;
    } else if (std::string_view("ymdhs").find(letter) != std::string_view::npos) {
      has_date_letter = true;
    }
  }
  return has_date_letter;
}

std::vector<bool> read_styles(Package& package, const std::string& part) {
  std::map<int, bool> custom;
  std::vector<bool> shows_date;
  const auto format_of = [](const Tag& tag) {
    return tag["numFmtId"].empty() ? 0 : whole_number(tag["numFmtId"], std::numeric_limits<int>::max());
  };
  package.visit(
      part, {[&](const Tag& tag) {
        if (tag.name == "numFmt" && tag.parent == "numFmts")
          custom[format_of(tag)] = is_date_format(tag["formatCode"]);
        if (tag.name != "xf" || tag.parent != "cellXfs") return;
        const auto found = custom.find(format_of(tag));
        shows_date.push_back(found != custom.end() ? found->second : is_built_in_date(format_of(tag)));
      }});
  return shows_date;
}

std::vector<std::string> read_strings(Package& package, const std::string& part) {
  std::vector<std::string> strings;
  std::string pieces;
  package.visit(part, {.close = [&](std::string_view name, std::string_view parent, std::string_view text) {
                  if (is_string_piece(name, parent)) pieces += unescaped(text);
                  if (name != "si") return;
                  strings.push_back(pieces);
                  pieces.clear();
                }});
  return strings;
}

constexpr std::size_t escape_size = 7;

// The code unit of the `_xHHHH_` with which the text starts.
std::optional<unsigned> escaped_unit(std::string_view text) {
  if (text.size() < escape_size || !text.starts_with("_x") || text[escape_size - 1] != '_')
    return std::nullopt;
  unsigned unit = 0;
  const char* end = &text[escape_size - 1];
  return std::from_chars(&text[2], end, unit, 16).ptr == end ? std::optional(unit) : std::nullopt;
}

}  // namespace

Book read_book(Package& package) {
  if (package.has("content.xml")) throw Unreadable{"it is an OpenDocument (.ods) file"};
  std::string main = part_of_kind(links_of(package, ""), "officeDocument");
  if (main.empty() && package.has("xl/workbook.xml")) main = "xl/workbook.xml";
  if (main.ends_with(".bin")) throw Unreadable{"it is a binary (.xlsb) workbook"};
  const Links links = main.empty() ? Links() : links_of(package, main);
  if (part_of_kind(links, "worksheet").empty()) throw Unreadable{"it is a zip archive, but no workbook"};
  Book book;
  package.visit(main, {[&](const Tag& tag) {
                  if (tag.name == "workbookPr" && tag.parent == "workbook")
                    book.since_1904 = is_true(tag["date1904"]);
                  if (tag.name == "calcPr") book.awaits_calculation = is_true(tag["fullCalcOnLoad"]);
                  const auto link = tag.name == "sheet" ? links.find(tag["id"]) : links.end();
                  if (link == links.end() || link->second.kind != "worksheet") return;
                  book.sheets.push_back({normalised(unescaped(tag["name"])), link->second.part,
                                         !tag["state"].empty() && tag["state"] != "visible"});
                }});
  // Some programs write these parts under their usual names, and no link to them.
  const auto shared_part = [&](const std::string& kind) {
    const std::string part = part_of_kind(links, kind);
    return package.has(part) ? part : std::filesystem::path(main).replace_filename(kind + ".xml").string();
  };
  if (const std::string part = shared_part("styles"); package.has(part))
    book.shows_date = read_styles(package, part);
  if (const std::string part = shared_part("sharedStrings"); package.has(part))
    book.strings = read_strings(package, part);
  return book;
}

bool is_string_piece(std::string_view name, std::string_view parent) {
  return name == "t" && parent != "rPh";
}

std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::optional<unsigned> unit = escaped_unit(text);
    if (!unit || *unit < 0x80) {
      if (unit != 0U) plain += unit ? static_cast<char>(*unit) : text.front();
      text.remove_prefix(unit ? escape_size : 1);
      continue;
    }
    // Together, since a character may take two units.
    std::string utf16 = "\xFF\xFE";
    for (; unit && *unit >= 0x80; unit = escaped_unit(text)) {
      utf16 += {static_cast<char>(*unit & 0xFF), static_cast<char>(*unit >> 8)};
      text.remove_prefix(escape_size);
    }
    plain += decode_text(utf16).value_or("\uFFFD");
  }
  return plain;
}

int whole_number(std::string_view text, int most) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || number < 0 || number > most)
    throw Unreadable{
        fmt::format("it is damaged (`{}` is no row, string or style that it has)", text.substr(0, 20))};
  return number;
}

}  // namespace pfsddp::workbook
