// The facts of a run that its Result does not hold, and the tests of which estimates are valid for it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/types/explanation.hpp"
#include "problem/problem.hpp"

namespace pfsddp::report {

// Where a simulation's scenarios come from.
enum class Source { tree, sample, given };

// What was kept of a policy that was trained on another problem.
struct Reuse {
  int first_stage = 0;  // The cuts of this stage and all later ones were kept. It may be past the last.
  int shift = 0;        // The old stage t + shift is now stage t.
  std::int64_t cuts = 0;
  bool rebuilt = false;  // The earlier stages got new cuts before the policy was used.
};

struct Context {
  std::optional<Source> simulated{};            // None for `solve`.
  std::vector<std::string> first_infeasible{};  // The first few scenarios that broke a constraint, by name.
  std::optional<std::int64_t> trained{};        // The iterations behind a policy that was read.
  std::optional<Reuse> reuse{};
  std::optional<int> last_stage{};     // Of scenarios that stop early.
  std::optional<double> share_left{};  // Of a repeating model's discount, what comes after that stage.
  std::string saved{};                 // The policy file that was written.
  std::optional<Explanation> explanation{};
  bool explained_in_full = false;  // The user asked for all of it.
};

// Whether the evaluation's mean estimates the model's. It does not for given scenarios, nor for the part of a
// tree that an interrupted simulation got through.
bool estimates_model(const Evaluation& evaluation, const Context& context);

// Whether there is more than one scenario, in the model or among those given.
bool is_random(const Problem& problem, const Evaluation& evaluation);

// The problem whose stages an explanation's violations speak of.
inline const Problem& explained(const Problem& problem, const Explanation& explanation) {
  return explanation.excerpt ? *explanation.excerpt : problem;
}

// The best that is known of it.
std::optional<FirstSaving> first_saving_of(const Result& result, const Context& context);

// Whether the evaluation's cost is a plain mean while the bound is of a risk measure.
bool is_mean_under_risk(const Problem& problem, const Evaluation& evaluation);

// The result's gap, unless the cost and the bound measure different things.
std::optional<double> gap_of(const Problem& problem, const Result& result, const Context& context);

// `sampled`, `given`, or `simulated` for a part of the tree. Of an evaluation that is not exact.
std::string_view scenario_adjective(const Context& context);

// A sentence on which cuts were kept.
std::string reuse_text(const Problem& problem, const Reuse& reuse);

// `200 sampled scenarios`.
std::string scenarios_text(const Evaluation& evaluation, const Context& context);

}  // namespace pfsddp::report
