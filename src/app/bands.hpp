// The quantile bands of the report's fan charts, after a solve.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "app/out_folder.hpp"
#include "engine/types/result.hpp"
#include "report/csv/quantiles.hpp"
#include "report/csv/series.hpp"

namespace pfsddp::app {

// Without any, the charts show the evaluation's mean and range.
struct Bands {
  std::vector<report::Quantiles> quantiles{};
  int scenarios = 0;
};

class BandRecorder {
 public:
  // It keeps its numbers in a scratch file of `folder`.
  BandRecorder(const Problem& problem, const OutFolder& folder);

  // For each scenario of an evaluation of the whole tree.
  void add(const ScenarioRecord& scenario);

  // After a sampled evaluation, it first runs the result's policy on some of that sample's scenarios.
  Bands finish(const Result& result, const Settings& settings, const std::function<bool()>& interrupted);

 private:
  const Problem& problem_;
  std::vector<report::Series> series_;
  File scratch_;
  std::optional<report::QuantileSpill> spill_;  // None if there can be no bands.
  std::vector<double> values_;
  int scenarios_ = 0;
};

}  // namespace pfsddp::app
