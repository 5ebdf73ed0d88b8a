// An evaluation as tidy CSV: one line per stage and name.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/types/result.hpp"
#include "problem/problem.hpp"
#include "report/csv/quantiles.hpp"
#include "report/csv/series.hpp"

namespace pfsddp::report {

// `quantiles` is empty, or runs parallel to series_of(problem).
std::string csv_text(Table table, const Problem& problem, const Evaluation& evaluation,
                     std::span<const Quantiles> quantiles = {});

}  // namespace pfsddp::report
