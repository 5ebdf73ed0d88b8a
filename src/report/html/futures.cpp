// The policy's cuts, ready to be sliced along any one state.
//
// A cut is the text `arrival,height,b1,b2,...,g1,g2,...`, with zeros left out: the function
// height + b'budgets + g'(x - held), with two budgets for each tier.
// Optimality cuts are restated in the money of their own stage.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "problem/fingerprint.hpp"
#include "report/html/cut_choice.hpp"
#include "report/html/parts.hpp"

namespace pfsddp::report::html {
namespace {

constexpr std::size_t fewest_cuts = 12;  // Per node. If there is less room, whole stages are left out.
constexpr std::size_t axis_bytes = 70;
constexpr std::size_t node_bytes = 120;

void widen(Spread& range, double low, double high) {
  range.min = std::min(range.min, low);
  range.max = std::max(range.max, high);
}

std::vector<Spread> bounds_after(const Stage& stage) {
  std::vector<Spread> bounds;
  for (const auto& [lower, upper] : outgoing_bounds(stage)) bounds.push_back({0, lower, upper});
  return bounds;
}

// Where the states are held, and how far each is moved.
class Axes {
 public:
  Axes(const Problem& problem, const std::optional<Evaluation>& evaluation)
      : problem_(problem), evaluation_(evaluation) {
    for (int k = 0; k < count(problem.initial_state); ++k) {
      const double value = problem.initial_state[k];
      ever_[problem.stages.front().columns[ColumnIndex(k)]] = {value, value, value};
    }
    for (int t = 0; t < count(problem.stages); ++t) {
      for (ColumnIndex k; k.value < problem.stages[t].incoming; ++k) {
        const Spread seen = visited(t, k);
        widen(ever_[problem.stages[t].columns[k]], seen.min, seen.max);
      }
    }
  }

  [[nodiscard]] std::vector<Axis> at(int t) const {
    const Stage& stage = problem_.stages[t];
    // No stage bounds the initial state, so the first is drawn within the bounds of what it passes on.
    const Stage& bounding = problem_.stages[std::max(t - 1, 0)];
    const std::vector<Spread> bounds = bounds_after(bounding);
    std::map<EntityIndex, Spread> first_bounds;
    for (int k = 0; t == 0 && k < count(bounds); ++k)
      first_bounds[stage.columns[stage.outgoing[k]]] = bounds[k];
    std::vector<Axis> axes;
    for (ColumnIndex k; k.value < stage.incoming; ++k) {
      const Spread bound =
          t > 0 ? bounds[k.value]
                : first_bounds.try_emplace(stage.columns[k], Spread{0, -infinity, infinity}).first->second;
      axes.push_back(axis_of(bound, visited(t, k), ever_.at(stage.columns[k])));
    }
    return axes;
  }

 private:
  [[nodiscard]] Spread visited(int t, ColumnIndex k) const {
    if (t == 0)
      return {problem_.initial_state[k.value], problem_.initial_state[k.value],
              problem_.initial_state[k.value]};
    return evaluation_ ? evaluation_->stages[t].columns[k] : Spread{};
  }

  // Where a bound is missing, or is only a large number, the axis ends somewhat past all that the policy
  // does.
  static Axis axis_of(const Spread& bound, const Spread& visited, Spread ever) {
    const double held =
        visited.min <= visited.max ? visited.mean : std::max(bound.min, std::min(ever.mean, bound.max));
    widen(ever, held, held);
    const double size = std::max({ever.max - ever.min, std::abs(ever.min), std::abs(ever.max)});
    const double reach = size > 0 ? size / 2 : 1;
    const auto is_far = [&](double limit) {
      return std::isinf(limit) || (size > 0 && std::abs(limit - held) > 1000 * size);
    };
    Axis axis{held, std::min(held, is_far(bound.min) ? ever.min - reach : bound.min),
              std::max(held, is_far(bound.max) ? ever.max + reach : bound.max), visited};
    if (axis.high - axis.low <= 1e-9 * reach) {  // The state is fixed.
      axis.low -= reach;
      axis.high += reach;
    }
    return axis;
  }

  const Problem& problem_;
  const std::optional<Evaluation>& evaluation_;
  std::map<EntityIndex, Spread> ever_;  // Over all stages. The `mean` is the initial value, or 0.
};

std::size_t bytes_of(const NodeCuts& node) {
  std::size_t bytes = 0;
  for (const std::vector<SavedCut>* family : families_of(node)) {
    for (const SavedCut& cut : *family) bytes += html::bytes_of(cut);
  }
  return bytes;
}

// Which value functions the page holds, and the bytes that the cuts of one node may take.
struct Allotment {
  std::vector<int> futures{};
  int left_out = 0;
  std::size_t node_room = std::numeric_limits<std::size_t>::max();
};

Allotment allot(const Problem& problem, const SavedPolicy& policy, std::size_t room) {
  std::vector<int> candidates;
  std::vector<std::size_t> frame(policy.futures.size());  // What it takes without any cut.
  std::vector<std::size_t> least(policy.futures.size());
  std::vector<std::vector<std::size_t>> wanted(policy.futures.size());
  for (int f = 0; f < count(policy.futures); ++f) {
    const std::size_t states = problem.stages[policy.futures[f].stage].incoming;
    if (states == 0) continue;
    candidates.push_back(f);
    least[f] = frame[f] = axis_bytes * (states + 1) + node_bytes * policy.futures[f].nodes.size();
    for (const NodeCuts& node : policy.futures[f].nodes) {
      least[f] += std::min(wanted[f].emplace_back(bytes_of(node)), fewest_cuts * (50 + 10 * states));
    }
  }
  const std::size_t stride = 1 + std::accumulate(least.begin(), least.end(), std::size_t{0}) / (room + 1);
  Allotment allotment;
  std::vector<std::size_t> wishes;
  std::size_t spare = room;
  for (std::size_t k = std::min(stride, candidates.size()) / 2; k < candidates.size(); k += stride) {
    const int f = candidates[k];
    if (least[f] > spare) continue;
    spare -= least[f];
    room -= frame[f];
    allotment.futures.push_back(f);
    wishes.insert(wishes.end(), wanted[f].begin(), wanted[f].end());
  }
  allotment.left_out = count(candidates) - count(allotment.futures);
  // A node whose cuts fit in an equal share keeps them all, and the other nodes share the rest.
  std::ranges::sort(wishes);
  for (std::size_t k = 0; k < wishes.size(); room -= wishes[k++]) {
    if (wishes[k] <= room / (wishes.size() - k)) continue;
    allotment.node_room = room / (wishes.size() - k);
    break;
  }
  return allotment;
}

Json cut_json(const ShownCut& shown, double exchange) {
  const double factor = shown.role == Role::cost ? exchange : 1;
  std::string text = std::to_string(shown.arrival);
  const auto add = [&](double value, int digits) {
    text += ',';
    if (value != 0) text += json_number(factor * value, digits);
  };
  add(shown.height, 12);
  for (const double slope : shown.cut->budget_slopes) add(slope, 10);
  for (const double slope : shown.cut->slopes) add(slope, 7);
  return '"' + text.erase(text.find_last_not_of(',') + 1) + '"';
}

Json node_json(const std::string& name, const std::vector<ShownCut>& cuts, int tiers, int total,
               double exchange) {
  std::map<Role, std::vector<Json>> families;
  std::map<int, std::vector<Json>> blocks;
  std::vector<std::vector<Json>> violations(std::size_t{2} * tiers);
  for (const ShownCut& cut : cuts) {
    std::vector<Json>& family = cut.role == Role::block       ? blocks[cut.family]
                                : cut.role == Role::violation ? violations[cut.family]
                                                              : families[cut.role];
    family.push_back(cut_json(cut, exchange));
  }
  for (const auto& [block, family] : blocks) families[Role::block].push_back(json_array(family));
  for (const std::vector<Json>& family : violations) families[Role::violation].push_back(json_array(family));
  return json_object({{"name", json_string(name)},
                      {"total", json_number(total)},
                      {"shown", json_number(count(cuts))},
                      {"induced", json_array(families[Role::induced])},
                      {"violations", json_array(families[Role::violation])},
                      {"blocks", json_array(families[Role::block])},
                      {"cost", json_array(families[Role::cost])}});
}

}  // namespace

// A state is [its place in `names`, held, low, high, least visited, greatest visited].
Json futures_json(const Findings& findings, const Page& page, std::size_t room) {
  if (page.policy == nullptr) return "null";
  const Problem& problem = *findings.problem;
  const Result& result = *findings.result;
  const std::vector<SavedValueFunction>& futures = page.policy->futures;
  const Allotment allotment = allot(problem, *page.policy, room);
  const Axes all_axes(problem, result.evaluation);
  const std::vector<std::vector<std::string>> node_name = node_names(problem);
  std::map<EntityIndex, int> name_places;
  std::vector<std::string> names;
  std::vector<std::string> units;
  std::vector<Json> items;
  for (const int f : allotment.futures) {
    const SavedValueFunction& future = futures[f];
    const Stage& stage = problem.stages[future.stage];
    const std::vector<Axis> axes = all_axes.at(future.stage);
    std::vector<Json> states;
    for (ColumnIndex k; k.value < stage.incoming; ++k) {
      const auto [place, is_new] = name_places.try_emplace(stage.columns[k], count(names));
      if (is_new) {
        names.push_back(name_of(problem, stage.columns[k]));
        units.push_back(symbol_of(problem, stage.columns[k]).unit);
      }
      const Axis& axis = axes[k.value];
      states.push_back(json_array({json_number(place->second), json_number(axis.held), json_number(axis.low),
                                   json_number(axis.high), json_number(axis.visited.min, 7),
                                   json_number(axis.visited.max, 7)}));
    }
    const double ratio = (f == 0 ? 1 : problem.stages[futures[f - 1].stage].discount) / stage.discount;
    const double exchange = std::isfinite(ratio) ? ratio : 1;  // The discount may have underflowed.
    std::vector<Json> nodes;
    for (int n = 0; n < count(future.nodes); ++n) {
      std::vector<ShownCut> cuts =
          cuts_of(future.nodes[n], result.arrivals.empty() ? nullptr : &result.arrivals[f][n], axes);
      const int total = count(cuts);
      if (bytes_of(future.nodes[n]) > allotment.node_room) {
        cuts = choose(cuts, axes, problem.sense, allotment.node_room);
      }
      nodes.push_back(node_json(node_name[future.stage][n], cuts, tier_count(problem), total,
                                exchange / return_factor(problem, *page.policy, f, n)));
    }
    items.push_back(
        json_object({{"stage", json_number(stage.number)},
                     {"first", json_bool(f == 0)},
                     {"limit", future.cost_limit ? json_number(*future.cost_limit * exchange, 12) : "null"},
                     {"states", json_array(states)},
                     {"nodes", json_array(nodes)}}));
  }
  return json_object({{"names", json_strings(names)},
                      {"units", json_strings(units)},
                      {"stages", json_array(items)},
                      {"joined", json_bool(futures.size() < problem.stages.size())},
                      {"leftOut", json_number(allotment.left_out)}});
}

}  // namespace pfsddp::report::html
