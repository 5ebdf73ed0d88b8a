// A process fitted to a history, with all that is written about it.
#pragma once

#include "fit/replay.hpp"
#include "fit/synthetic.hpp"

namespace pfsddp::fit {

struct Fit {
  History history{};
  Request request{};
  SeasonalMoments moments{};
  Process process{};
  Comparison comparison{};
  Replay by_cycle{};
  Replay whole{};

  // One of the two is null.
  [[nodiscard]] const Autoregression* autoregression() const { return std::get_if<Autoregression>(&process); }
  [[nodiscard]] const MarkovChain* chain() const { return std::get_if<MarkovChain>(&process); }
};

// Throws Refusal.
Fit fit_history(History history, const Request& request, DiagnosticLog& log);

}  // namespace pfsddp::fit
