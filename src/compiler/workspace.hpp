// What the phases of one compilation share.
#pragma once

#include <filesystem>
#include <optional>

#include "base/diagnostic_log.hpp"
#include "base/source.hpp"
#include "compiler/evaluate/evaluator.hpp"
#include "compiler/model.hpp"
#include "data/label.hpp"

namespace pfsddp::compiler {

struct Workspace {
  Sources sources;
  LabelPool labels;
  DiagnosticLog log;
  Model model;
  Evaluator evaluator{model, sources, log};
  bool bad_override = false;

  // Adds the file to `sources`. None if it cannot be read, which is logged at `origin`.
  std::optional<int> open(const std::filesystem::path& path, const SourceSpan& origin);
};

}  // namespace pfsddp::compiler
