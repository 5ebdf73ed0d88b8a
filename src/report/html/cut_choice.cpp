#include "report/html/cut_choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pfsddp::report::html {
namespace {

constexpr int probes = 33;  // Points along each axis.

// Shares of the room. Feasibility cuts go first: without one, the budget is too small and the cost too high.
constexpr double feasibility_share = 0.7;
constexpr double winners_share = 0.9;

// Adds a win to the cut of each family that is highest after a `step` along the axis of these `slopes`.
void probe(const std::vector<ShownCut>& cuts, std::span<const double> slopes, double step, Sense sense,
           std::vector<int>& wins) {
  // What the feasibility cuts demand at this point.
  std::vector<double> budgets(cuts.empty() ? 0 : cuts.front().cut->budget_slopes.size());
  double of_blocks = 0;
  for (int first = 0, end = 0; first < count(cuts); first = end) {
    const Role role = cuts[first].role;
    const double sign = role == Role::cost && sense == Sense::maximize ? -1 : 1;
    double best = role == Role::cost ? -infinity : 0;
    int winner = -1;
    for (; end < count(cuts) && cuts[end].role == role && cuts[end].family == cuts[first].family; ++end) {
      const SavedCut& cut = *cuts[end].cut;
      const double height =
          sign * std::inner_product(budgets.begin(), budgets.end(), cut.budget_slopes.begin(),
                                    cuts[end].height + slopes[end] * step);
      if (height <= best) continue;
      best = height;
      winner = end;
    }
    if (winner >= 0) ++wins[winner];
    if (role == Role::violation) budgets[cuts[first].family] = best;
    if (role == Role::block) budgets[1] = std::max(budgets[1], of_blocks += best);
  }
}

std::vector<int> wins_of(const std::vector<ShownCut>& cuts, std::span<const Axis> axes, Sense sense) {
  std::vector<int> wins(cuts.size());
  std::vector<double> slopes(cuts.size());
  for (int k = 0; k < count(axes); ++k) {
    std::ranges::transform(cuts, slopes.begin(), [k](const ShownCut& shown) { return shown.cut->slopes[k]; });
    for (int point = 0; point < probes; ++point) {
      const double x = axes[k].low + (axes[k].high - axes[k].low) * point / (probes - 1);
      probe(cuts, slopes, x - axes[k].held, sense, wins);
    }
    probe(cuts, slopes, 0, sense, wins);
  }
  return wins;
}

// A sort key for 0, 1, 2, ... under which every prefix is evenly spread over the range.
unsigned reversed_bits(unsigned number) {
  unsigned reversed = 0;
  for (int bit = 0; bit < 32; ++bit, number >>= 1) reversed = reversed << 1 | (number & 1);
  return reversed;
}

}  // namespace

std::vector<ShownCut> cuts_of(const NodeCuts& node, const Arrivals* arrivals, std::span<const Axis> axes) {
  std::vector<ShownCut> cuts;
  const auto families = families_of(node);
  const int cost = 1 + 2 * count(node.tiers);
  const auto add = [&](Role role, int place, int family = 0) {
    for (int c = 0; c < count(*families[place]); ++c) {
      const SavedCut& cut = (*families[place])[c];
      double height = cut.intercept;
      for (int k = 0; k < count(axes); ++k) height += cut.slopes[k] * axes[k].held;
      const bool has_arrival = arrivals != nullptr && c < count((*arrivals)[place]);
      cuts.push_back({&cut, role, family, has_arrival ? (*arrivals)[place][c] : 0, height});
    }
  };
  add(Role::induced, 0);
  for (int budget = 0; budget + 1 < cost; ++budget) {
    add(Role::violation, 1 + budget, budget);
    for (int block = 0; budget == 1 && block < count(node.blocks); ++block)
      add(Role::block, cost + 1 + block, block);
  }
  add(Role::cost, cost);
  return cuts;
}

std::size_t bytes_of(const SavedCut& cut) {
  std::size_t bytes = 28;
  for (const double slope : cut.budget_slopes) bytes += slope == 0 ? 1 : 17;
  std::size_t commas = 0;  // Those after the last slope are not written.
  for (const double slope : cut.slopes) {
    ++commas;
    if (slope == 0) continue;
    const bool plain = std::abs(slope) >= 1 && std::abs(slope) < 1e7;
    bytes += std::exchange(commas, 0) + (plain ? 9 : 13);
  }
  return bytes;
}

std::vector<ShownCut> choose(const std::vector<ShownCut>& cuts, std::span<const Axis> axes, Sense sense,
                             std::size_t room) {
  const std::vector<int> wins = wins_of(cuts, axes, sense);
  std::vector<int> order(cuts.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<bool> taken(cuts.size());
  std::size_t used = 0;
  const auto take = [&](int c, double share) {
    const std::size_t bytes = bytes_of(*cuts[c].cut);
    if (taken[c] || static_cast<double>(used + bytes) > share * static_cast<double>(room)) return;
    taken[c] = true;
    used += bytes;
  };
  std::ranges::stable_sort(order, std::greater{}, [&](int c) { return wins[c]; });
  for (const int c : order) {
    if (wins[c] > 0 && cuts[c].role != Role::cost) take(c, feasibility_share);
  }
  for (const int c : order) {
    if (wins[c] > 0) take(c, winners_share);
  }
  std::ranges::sort(order, {}, reversed_bits);
  for (const int c : order) take(c, 1);

  std::vector<ShownCut> chosen;
  for (int c = 0; c < count(cuts); ++c) {
    if (taken[c]) chosen.push_back(cuts[c]);
  }
  return chosen;
}

}  // namespace pfsddp::report::html
