// Every quantity by stage, packed.
//
// A track is one quantity in the stages from 1, with `;` between them. A stage is `x` if the quantity does
// not exist there; one number if it is the same in every scenario; else its least value, any quantiles, its
// greatest value and its mean, with `,` between them. A number that equals the one before it is left out.
#include <algorithm>
#include <cmath>
#include <map>

#include "report/csv/series.hpp"
#include "report/html/parts.hpp"
#include "report/names.hpp"

namespace pfsddp::report::html {
namespace {

// In the order in which they are given room.
enum class Kind {
  state,
  state_cost,
  state_violation,
  price_cost,
  price_violation,
  state_value,
  price,
  variable,
  cost,
  violation,
  hard_price,
  expression
};

constexpr std::array kind_names{"state",          "stateCost",  "stateViolation", "priceCost",
                                "priceViolation", "stateValue", "price",          "variable",
                                "cost",           "violation",  "hardPrice",      "expression"};

Kind kind_of(const Problem& problem, const Series& series) {
  const SymbolKind declared = symbol_of(problem, series.entity).kind;
  if (series.change) {
    const bool of_cost = *series.change == tier_count(problem);
    if (series.table == Table::duals) return of_cost ? Kind::price_cost : Kind::price_violation;
    return of_cost ? Kind::state_cost : Kind::state_violation;
  }
  switch (series.table) {
    case Table::costs:
      return Kind::cost;
    case Table::duals:
      return declared == SymbolKind::hard ? Kind::hard_price : Kind::price;
    case Table::state_values:
      return Kind::state_value;
    case Table::violations:
      return Kind::violation;
    case Table::variables:
      break;
  }
  if (series.expression) return Kind::expression;
  return declared == SymbolKind::state ? Kind::state : Kind::variable;
}

class Packer {
 public:
  Packer(const Findings& findings, const Page& page)
      : problem_(*findings.problem), evaluation_(*findings.result->evaluation), quantiles_(page.quantiles) {
    // While nothing is violated, the changes only repeat the duals.
    const bool violates =
        std::ranges::any_of(evaluation_.tiers, [](const TierViolation& tier) { return tier.worst > 0; });
    double numbers = 0;
    for (int k = 0; k < count(series_); ++k) {
      const Series& series = series_[k];
      const Spread& spread = spread_of(series, evaluation_);
      if (spread.min > spread.max || (series.change && !violates)) continue;
      const std::pair member(series.entity, series.change.value_or(0));
      tracks_[{kind_of(problem_, series), problem_.entities[series.entity].symbol}][member].push_back(k);
      numbers += spread.min < spread.max ? (quantiles_.empty() ? 3 : 8) : static_cast<int>(spread.mean != 0);
    }
    if (8 * numbers > static_cast<double>(page.room.fans)) digits_ = 4;
  }

  // By kind and declared name, then by entity and change: the positions of a track in series_of(problem).
  using Tracks =
      std::map<std::pair<Kind, SymbolIndex>, std::map<std::pair<EntityIndex, int>, std::vector<int>>>;

  [[nodiscard]] const Tracks& tracks() const { return tracks_; }

  [[nodiscard]] Spread range_of(const std::vector<int>& track) const {
    Spread range;
    for (const int k : track) {
      range.min = std::min(range.min, spread_of(series_[k], evaluation_).min);
      range.max = std::max(range.max, spread_of(series_[k], evaluation_).max);
    }
    return range;
  }

  // The money that rides on a price or a state, by which the page chooses its first charts. A price counts on
  // its right-hand side, so a node that only passes a flow on has none. Nor has a hard constraint, which no
  // one buys or sells. A state counts over the range that it moves in.
  [[nodiscard]] double stake_of(const std::vector<int>& track) const {
    double stake = 0;
    Spread levels;
    for (const int k : track) {
      const Series& series = series_[k];
      const StageValues& values = problem_.stages[series.stage].base;
      const double size = std::abs(spread_of(series, evaluation_).mean);
      if (series.table == Table::duals) {
        const RowIndex row(series.position);
        const double side =
            std::isfinite(values.row_lower[row]) ? values.row_lower[row] : values.row_upper[row];
        if (std::isfinite(side) && values.weight[row] == 0) stake += size * std::abs(side);
      } else if (series.table == Table::state_values) {
        const Spread& level = evaluation_.stages[series.stage].columns[ColumnIndex(series.position)];
        levels = {0, std::min(levels.min, level.min), std::max(levels.max, level.max)};
        stake += size;
      }
    }
    return levels.min <= levels.max ? stake * (levels.max - levels.min) : stake;
  }

  [[nodiscard]] std::string unit(const std::vector<int>& track) const {
    return unit_of(problem_, series_[track.front()]);
  }

  [[nodiscard]] std::string pack(const std::vector<int>& track) const {
    const Spread range = range_of(track);
    const double size = std::max(-range.min, range.max);
    const double noise = 1e-9 * std::max(size, 1e-3);
    // A quantity that moves little beside its size needs more digits to show it.
    const double width = range.max - range.min;
    const int digits =
        digits_ + (width > noise ? static_cast<int>(std::max(0.0, std::log10(size / width))) : 0);
    std::string text;
    std::optional<double> last;
    Json last_text;
    const auto add = [&](double value, char ending) {
      if (value != last) {
        Json number = json_number(std::abs(value) < noise ? 0 : value, digits);
        if (number != last_text) text += number;
        last = value;
        last_text = std::move(number);
      }
      text += ending;
    };
    int stage = 1;
    for (const int k : track) {
      for (; stage < problem_.stages[series_[k].stage].number; ++stage) text += "x;";
      ++stage;
      const Spread& spread = spread_of(series_[k], evaluation_);
      if (spread.max - spread.min > noise) {
        add(spread.min, ',');
        for (int q = 0; !quantiles_.empty() && q < count(quantile_percents); ++q)
          add(quantiles_[k].at(q), ',');
        add(spread.max, ',');
      }
      add(spread.mean, ';');
    }
    text.pop_back();
    return text;
  }

 private:
  const Problem& problem_;
  const Evaluation& evaluation_;
  std::span<const Quantiles> quantiles_;
  std::vector<Series> series_ = series_of(problem_);
  Tracks tracks_;
  int digits_ = 6;
};

}  // namespace

Json fans_json(const Findings& findings, const Page& page) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  if (!evaluation) return "null";
  const Problem& problem = *findings.problem;
  const Packer packer(findings, page);
  std::vector<Json> families;
  std::size_t used = 0;
  int left_out = 0;
  for (const auto& [family, members] : packer.tracks()) {
    const auto [kind, symbol] = family;
    std::vector<Json> tracks;
    const bool is_violation_change = kind == Kind::state_violation || kind == Kind::price_violation;
    for (const auto& [member, track] : members) {
      const Spread range = packer.range_of(track);
      if ((kind == Kind::violation || is_violation_change) && range.min == 0 && range.max == 0) continue;
      std::string name = name_of(problem, member.first);
      if (is_violation_change && tier_count(problem) > 1)
        name += " (" + tier_name(problem, member.second) + ')';
      if (used <= page.room.fans) {
        Json json = json_array(
            {json_string(name), '"' + packer.pack(track) + '"', json_number(packer.stake_of(track), 3)});
        used += json.size() + (tracks.empty() ? 80 + packer.unit(track).size() : 1);
        if (used <= page.room.fans) tracks.push_back(std::move(json));
      }
      if (used > page.room.fans) ++left_out;
    }
    if (tracks.empty()) continue;
    families.push_back(json_object({{"kind", json_string(kind_names.at(static_cast<int>(kind)))},
                                    {"place", place_json(page, problem.symbols[symbol].origin)},
                                    {"unit", json_string(packer.unit(members.begin()->second))},
                                    {"tracks", json_array(tracks)}}));
  }
  return json_object({{"families", json_array(families)},
                      {"leftOut", json_number(left_out)},
                      {"bandScenarios", json_number(page.quantiles.empty() ? 0 : page.quantile_scenarios)},
                      {"bandsOfAll", json_bool(page.quantile_scenarios == evaluation->scenarios)}});
}

}  // namespace pfsddp::report::html
