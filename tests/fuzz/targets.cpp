#include "tests/fuzz/targets.hpp"

#define ZLIB_CONST
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "base/encoding.hpp"
#include "base/file_bytes.hpp"
#include "compiler/compile.hpp"
#include "data/table_warnings.hpp"
#include "data/workbook/sheet.hpp"
#include "formats/policy_json.hpp"
#include "formats/read/read.hpp"
#include "grammar/parse.hpp"
#include "problem/fingerprint.hpp"
#include "tests/fuzz/promises.hpp"
#include "tests/support/scratch.hpp"

namespace pfsddp::fuzz {
namespace {

using Texts = std::vector<std::string>;

// Files that the input lacks are empty. The last takes all that is left.
Texts split(std::string_view input, int files, std::string_view separator = "\n====\n") {
  Texts texts(files);
  for (std::string& text : texts) {
    const std::size_t end = &text == &texts.back() ? std::string_view::npos : input.find(separator);
    text = input.substr(0, end);
    if (end == std::string_view::npos) break;
    input.remove_prefix(end + separator.size());
  }
  return texts;
}

// The first few that are not empty.
Texts lines_of(std::string_view text) {
  Texts lines = split(text, 4, "\n");
  std::erase(lines, "");
  return lines;
}

const testing::Scratch& scratch() {
  static const testing::Scratch folder;
  return folder;
}

// For a Compilation or an Import.
template <class Answer>
Answer checked(Answer answer) {
  check_diagnostics(answer.diagnostics, answer.problem.has_value());
  if (answer.problem) check_problem(*answer.problem, answer.scenarios);
  return answer;
}

// Models and scenario files.

// Only `include` and `table` name a file, and a name without a slash is of one beside the model.
bool names_another_folder(std::string_view bytes) {
  std::optional<std::string> text = text_in(bytes).text;
  if (!text || text->find('/') == std::string::npos) return false;
  Sources sources;
  DiagnosticLog log;
  const int file = sources.add("model", std::move(*text));
  return std::ranges::any_of(syntax::parse(sources, file, log), [](const syntax::Node& statement) {
    const bool reads = statement.kind == syntax::Kind::include || statement.kind == syntax::Kind::table;
    return reads && syntax::child(statement, syntax::Kind::string)->text.find('/') != std::string::npos;
  });
}

// The files below, and then the values of `--set`, one to a line.
bool model(std::string_view input) {
  constexpr std::array names{"model.sddp", "a.csv", "part.sddp", "scenarios.csv"};
  const Texts texts = split(input, count(names) + 1);
  for (int k = 0; k < count(names); ++k) {
    if (names_another_folder(texts[k])) return false;  // Any of them may be included.
  }
  for (int k = 0; k < count(names); ++k) {
    std::filesystem::remove(scratch().path() / names[k]);
    if (k == 0 || !texts[k].empty()) scratch().write(names[k], texts[k]);
  }
  std::vector<Override> overrides;
  for (const std::string& line : lines_of(texts.back())) {
    const Texts sides = split(line, 2, "=");
    overrides.push_back({sides[0], sides[1]});
  }
  const auto scenarios = texts[3].empty() ? std::nullopt : std::optional(scratch().path() / names[3]);
  return checked(compile(scratch().path() / names[0], overrides, scenarios)).problem.has_value();
}

// That of all fuzzed scenario files and policies.
constexpr const char* fixed_model = PFSDDP_SOURCE_DIR "/tests/fuzz/fixed.sddp";

const Problem& fixed_problem() {
  static const Problem problem = checked(compile(fixed_model)).problem.value();
  return problem;
}

bool scenarios(std::string_view input) {
  static const std::vector<Texts> nodes = node_names(fixed_problem());
  const Compilation answer =
      checked(compile(fixed_model, {}, scratch().write("paths.csv", std::string(input))));
  if (!answer.problem) return false;
  require(!answer.scenarios.empty(), "a scenario file has a scenario");
  for (int t = 0; t < count(nodes); ++t) {
    const Stage& stage = answer.problem->stages.at(t);
    require(
        stage.distributions.size() == nodes[t].size() && stage.incoming == fixed_problem().stages[t].incoming,
        "scenarios leave the states and nodes as they are");
  }
  return true;
}

// Tables and workbooks.

void check_table(const Table& table, const Sources& sources, DiagnosticLog& log) {
  const int key = table.find_column(table.request.key.front().name).value();
  require(count(table.cells) == table.keys->size() * table.columns.size(), "a table is a rectangle");
  for (int row = 0; row < table.keys->size(); ++row)
    require(table.keys->find({&table.cell(row, key), 1}) == row, "a row is found by its key");
  int end = table.header.end;
  for (const Label& cell : table.cells) {
    require(!std::isnan(cell.number), "no cell is NaN");
    const Span place = table.place(cell);
    require(end <= place.begin && place.begin <= place.end && place.end <= count(sources.text(place.file)),
            "cells follow one another in their file");
    end = place.end;
    if (const auto doubt = doubt_about(sources, table, cell, table.request.span))
      check_diagnostics({*doubt}, false);
  }
  for (int column = 0; column < table.columns.size(); ++column)
    warn_of_near_labels(table, column, sources, log);
}

// The cells of a table with the key `k`, as a model would write them.
std::optional<Texts> cells_of(std::string text, const Expectation& expectation, bool has_default) {
  Sources sources;
  LabelPool labels;
  DiagnosticLog log;
  const Span statement{sources.add("model.sddp", "table n[k]"), 0, 10};
  const int file = sources.add("a.csv", std::move(text));
  TableRequest request{.name = "n", .span = statement, .key = {{labels.text("k"), statement}}};
  request.expectation = expectation;
  if (has_default) request.fallback = Label{0};
  const std::optional<Table> table = read_table(sources, file, std::move(request), labels, log);
  if (table) check_table(*table, sources, log);
  check_diagnostics(log.folded(), table.has_value());
  if (!table) return std::nullopt;
  Texts cells;
  for (const Label& cell : table->cells) cells.push_back(spelled(cell));
  return cells;
}

bool table(std::string_view input) {
  const TextFile file = text_in(input);
  require(file.text.has_value() == file.failure.empty(), "a file is text, or there is a reason");
  if (!file.text) return false;
  const std::optional<Texts> cells = cells_of(*file.text, {}, false);
  std::string from_windows = "\uFEFF";
  for (const char byte : *file.text) from_windows += byte == '\n' ? "\r\n" : std::string(1, byte);
  require(cells_of(decode_text(from_windows).value(), {}, false) == cells,
          "a byte-order mark and the line ends do not matter");
  cells_of(*file.text, {.standard_dates = true}, true);
  cells_of(*file.text, {.notation = {',', DateOrder::month_first}}, true);
  return cells.has_value();
}

// A mutation would hardly ever get a zip archive's checksums right, so the parts are packed here.
std::string packed_workbook(std::string_view input) {
  constexpr std::array names{"xl/a.xml", "xl/strings.xml",         "xl/styles.xml", "xl/book.xml",
                             "xl/b.xml", "xl/_rels/book.xml.rels", "_rels/.rels"};
  constexpr std::array<std::string_view, names.size()> usual{
      "<worksheet/>",
      "<sst><si><t>k</t></si><si><t>v</t></si></sst>",
      R"(<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>)",
      R"(<workbook><sheet name="A" id="a"/><sheet name="B" id="b"/></workbook>)",
      "<worksheet/>",
      R"(<r><Relationship Id="a" Type="worksheet" Target="a.xml"/><Relationship Id="b" Type="worksheet" Target="b.xml"/>
      <Relationship Id="c" Type="sharedStrings" Target="strings.xml"/><Relationship Id="d" Type="styles" Target="styles.xml"/></r>)",
      R"(<Relationship Type="officeDocument" Target="xl/book.xml"/>)"};
  const Texts parts = split(input, count(names));
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (int k = 0; k < count(names); ++k) {
    const std::string_view xml = parts[k].empty() ? usual[k] : parts[k];
    zip_file_add(archive, names[k], zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    zip_set_file_compression(archive, k, ZIP_CM_STORE, 0);
  }
  zip_stat_t packed{};
  require(zip_close(archive) == 0 && zip_source_stat(buffer, &packed) == 0 && zip_source_open(buffer) == 0,
          "the parts can be packed");
  std::string bytes(packed.size, '\0');
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_free(buffer);
  return bytes;
}

// A whole archive, or else its parts.
bool workbook(std::string_view input) {
  const Sheet sheet = read_sheet(is_workbook(input) ? std::string(input) : packed_workbook(input), "", false);
  require(sheet.text || !sheet.failure.empty() || !sheet.others.empty(),
          "a workbook is refused for a reason");
  return sheet.text && cells_of(*sheet.text, {.is_sheet = true}, false);
}

// Exchange formats.

// Each half is a member of its own.
std::string gzipped(std::string_view text) {
  std::string bytes;
  for (const std::string_view half : {text.substr(0, text.size() / 2), text.substr(text.size() / 2)}) {
    constexpr int small_gzip_window = 16 + 9;
    z_stream stream{};
    deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, small_gzip_window, 1, Z_DEFAULT_STRATEGY);
    std::string member(deflateBound(&stream, half.size()), '\0');
    stream.next_in = reinterpret_cast<const Bytef*>(half.data());
    stream.avail_in = half.size();
    stream.next_out = reinterpret_cast<Bytef*>(member.data());
    stream.avail_out = member.size();
    require(deflate(&stream, Z_FINISH) == Z_STREAM_END, "the text can be gzipped");
    bytes.append(member, 0, stream.total_out);
    deflateEnd(&stream);
  }
  return bytes;
}

// One file is StochOptFormat, two are MSPFormat and three are SMPS.
Import imported(const Texts& files, const ImportOptions& options) {
  std::vector<std::istringstream> streams(files.begin(), files.end());
  if (files.size() == 1) return checked(import_sof({"a.sof.json", streams[0]}, options));
  if (files.size() == 2)
    return checked(import_msp({"a.problem.json", streams[0]}, {"a.lattice.json", streams[1]}, options));
  return checked(import_smps({"a.cor", streams[0]}, {"a.tim", streams[1]}, {"a.sto", streams[2]}, options));
}

// The format's files, and then the values of `--hard`, one to a line.
template <int Files>
bool exchange(std::string_view input) {
  Texts files = split(input, Files + 1);
  const ImportOptions options{.hard = lines_of(files.back())};
  files.pop_back();
  const Import plain = imported(files, options);
  if (!plain.problem) return false;
  if (Files == 1) imported(files, {.hard = options.hard, .validation = true});
  for (std::string& file : files) {
    if (!file.starts_with("\x1f\x8b")) file = gzipped(file);
  }
  const Import inflated = imported(files, options);
  require(inflated.problem && fingerprint(*inflated.problem) == fingerprint(*plain.problem),
          "gzip does not matter");
  return true;
}

// Policies.

formats::PolicyReading policy_in(const std::string& text, formats::Checksum checksum) {
  std::istringstream stream(text);
  formats::PolicyReading reading = formats::read_policy(stream, checksum);
  require(reading.file.has_value() == reading.failure.empty(), "a policy is read, or there is a reason");
  return reading;
}

// The checksum would turn every mutation away, so it is asked for only once the policy is written again.
bool policy(std::string_view input) {
  std::optional<formats::PolicyFile> file = policy_in(std::string(input), formats::Checksum::ignore).file;
  if (!file) return false;
  std::string text;
  write_policy(file->model, file->policy, [&](std::string_view piece) { text += piece; });
  require(policy_in(text, formats::Checksum::verify).file == file, "a written policy reads back the same");
  if (!adopt(*file, fixed_problem(), {}).empty()) return false;
  require(!misfit(file->policy, fixed_problem()), "an adopted policy fits");
  const formats::ModelCard card = formats::card_of(fixed_problem(), file->policy, {});
  require(std::ranges::equal(
              card.futures, file->model.futures,
              [](const auto& a, const auto& b) { return a.states == b.states && a.nodes == b.nodes; }),
          "an adopted policy has the model's states and nodes, in their order");
  return true;
}

constexpr std::array<Target, 8> all{{{"model", model},
                                     {"scenarios", scenarios},
                                     {"table", table},
                                     {"workbook", workbook},
                                     {"sof", exchange<1>},
                                     {"msp", exchange<2>},
                                     {"smps", exchange<3>},
                                     {"policy", policy}}};

}  // namespace

std::span<const Target> targets() {
  return all;
}

}  // namespace pfsddp::fuzz
