#include "app/page.hpp"

#include <algorithm>
#include <set>

#include "base/encoding.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

using report::html::Page;

constexpr std::size_t largest_source = 2'000'000;  // Bytes.
constexpr int most_sources = 200;

// A pipe cannot be read a second time.
void add_source(Page& page, InputFiles& files, const fs::path& path, const fs::path& folder) {
  const auto is_same = [&](const report::html::SourceFile& file) { return file.path == path.string(); };
  if (count(page.sources) == most_sources || std::ranges::any_of(page.sources, is_same)) return;
  if (!files.is_regular(path)) return;
  const FileBytes file = files.read(path, largest_source, InputFile::Kind::model_text);
  page.sources.push_back({path.string(), path.lexically_proximate(folder).string(),
                          file.bytes ? decode_text(*file.bytes) : std::nullopt});
}

}  // namespace

Page begin_page(const Model& model, std::vector<std::string> caption) {
  const fs::path& path = model.request.path;
  const fs::path folder = path.parent_path();
  Page page{.title = (path.has_filename() ? path : folder).filename().string(),
            .settings = std::move(caption)};
  InputFiles files = model.request.files;
  add_source(page, files, path, folder);
  for (const InputFile& file : model.request.files.record()) {
    if (file.kind == InputFile::Kind::model_text) add_source(page, files, file.path, folder);
  }
  for (report::html::SourceFile& file : page.sources) file.is_model = !is_imported(model.request);
  std::set<std::string_view> origins;
  for (const Symbol& symbol : model.problem->symbols) {
    if (origins.insert(symbol.origin.file).second) add_source(page, files, symbol.origin.file, folder);
  }
  return page;
}

std::string solved_page(const report::Findings& findings, Page page, const Bands& bands) {
  const Result& result = *findings.result;

  if (const std::optional<Explanation>& why = findings.context.explanation)
    page.reasons = report::passages_of(*findings.problem, result, *why);
  if (result.policy) page.policy = &*result.policy;
  page.quantiles = bands.quantiles;
  page.quantile_scenarios = bands.scenarios;
  return page_text(findings, page);
}

std::string simulated_page(const report::Findings& findings, Page page, const SavedPolicy* policy,
                           std::span<const report::Quantiles> quantiles) {
  page.policy = policy;
  page.quantiles = quantiles;
  if (findings.result->evaluation) page.quantile_scenarios = findings.result->evaluation->scenarios;
  return page_text(findings, page);
}

}  // namespace pfsddp::app
