// The states and draws that a job is given, one by one or in tables.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "base/input_files.hpp"
#include "compiler/compile.hpp"

namespace pfsddp::app {

struct Transcript;

using Given = std::variant<Override, std::filesystem::path>;

// In their order, so that a later value replaces an earlier one. Mistakes are logged.
std::vector<GivenValue> values_of(std::span<const Given> given, InputFiles& files, DiagnosticLog& log);

// Removes those that are budgets of violation, and gives them by tier. Mistakes are logged.
std::vector<std::optional<double>> take_budgets(std::vector<GivenValue>& values, int tiers,
                                                DiagnosticLog& log);

// Throws Failure if the log has an error. Otherwise its warnings go to the transcript.
void settle(const DiagnosticLog& log, Transcript& transcript);

}  // namespace pfsddp::app
