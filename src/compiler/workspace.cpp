#include "compiler/workspace.hpp"

#include <algorithm>

#include "base/encoding.hpp"
#include "base/limits.hpp"
#include "base/spelling.hpp"
#include "base/text.hpp"
#include "data/workbook/sheet.hpp"

namespace pfsddp::compiler {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> bytes_of(const fs::path& path, InputFile::Kind kind, const SourceSpan& origin,
                                    Workspace& work) {
  FileBytes file =
      work.files.read(path, kind == InputFile::Kind::data ? limits::file_bytes : limits::model_bytes, kind);
  if (file.bytes) return std::move(file.bytes);
  Diagnostic diagnostic = diagnose(mistake::unreadable_file, origin, path.string(), file.failure);
  std::vector<std::string> neighbours;
  for (const fs::path& name : work.files.names_in(path.parent_path())) {
    if (name.extension() == path.extension()) neighbours.push_back(name.stem().string());
  }
  if (file.too_large) {
    diagnostic.help = phrase(hint::smaller_file);
  } else if (const auto meant = nearest(path.stem().string(), neighbours)) {
    diagnostic.help = phrase(hint::did_you_mean, *meant + path.extension().string());
  }
  work.log.add(std::move(diagnostic));
  return std::nullopt;
}

std::optional<int> add_text(const fs::path& path, std::string_view bytes, const SourceSpan& origin,
                            Workspace& work) {
  TextFile file = text_in(bytes);
  if (file.doubtful) work.log.add(diagnose(mistake::doubtful_encoding, origin, path.string()));
  if (file.text) return work.sources.add(path.string(), std::move(*file.text));
  Diagnostic diagnostic = diagnose(mistake::unreadable_file, origin, path.string(), file.failure);
  diagnostic.help = phrase(hint::save_as_text);
  work.log.add(std::move(diagnostic));
  return std::nullopt;
}

}  // namespace

std::optional<int> Workspace::open_model(const fs::path& path, const SourceSpan& origin) {
  const std::optional<std::string> bytes = bytes_of(path, InputFile::Kind::model_text, origin, *this);
  return bytes ? add_text(path, *bytes, origin, *this) : std::nullopt;
}

std::optional<int> Workspace::open_data(const fs::path& path, const SourceSpan& origin,
                                        const std::string& sheet, bool required) {
  const std::optional<std::string> bytes = bytes_of(path, InputFile::Kind::data, origin, *this);
  if (!bytes) return std::nullopt;
  if (!is_workbook(*bytes)) {
    if (!required) return add_text(path, *bytes, origin, *this);
    log.add(diagnose(mistake::not_a_workbook, origin, path.string()));
    return std::nullopt;
  }
  Sheet found = read_sheet(*bytes, sheet, required);
  if (found.text) {
    const std::string name = fmt::format("{}[{}]", path.string(), found.name);
    sheets[name] = found.name;
    return sources.add(name, std::move(*found.text));
  }
  if (!found.failure.empty()) {
    log.add(diagnose(mistake::unreadable_workbook, origin, path.string(), found.failure));
    return std::nullopt;
  }
  Diagnostic diagnostic = sheet.empty() ? diagnose(mistake::several_sheets, origin, path.string())
                                        : diagnose(mistake::no_such_sheet, origin, path.string(), sheet);
  if (required) suggest(diagnostic, sheet, found.others);
  diagnostic.notes.push_back(phrase(note::sheets, joined(found.others)));
  log.add(std::move(diagnostic));
  return std::nullopt;
}

void Workspace::name_cells(Diagnostic& diagnostic) const {
  const auto cell_at = [&](const SourceSpan& place) {
    const auto sheet = sheets.find(place.file);
    return sheet == sheets.end() ? "" : phrase(note::sheet_cell, sheet->second, cell_name(place));
  };
  if (const std::string cell = cell_at(diagnostic.span); !cell.empty())
    diagnostic.notes.insert(diagnostic.notes.begin(), "in " + cell);
  for (RelatedSpan& related : diagnostic.related) {
    if (const std::string cell = cell_at(related.span); !cell.empty()) related.message += " (" + cell + ')';
  }
}

void Workspace::hand_over(DiagnosticLog& to) const {
  for (Diagnostic& diagnostic : log.folded()) {
    name_cells(diagnostic);
    to.add(std::move(diagnostic));
  }
}

}  // namespace pfsddp::compiler
