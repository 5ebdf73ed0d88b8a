#include "random_problem.hpp"

#include <cmath>
#include <numeric>

#include "builder.hpp"
#include "dice.hpp"

namespace pfsddp::test {
namespace {

// `system` rolls the same in every stage and outcome, `stage` in every outcome, and `luck` anew in each.
struct Rolls {
  Dice system;
  Dice stage;
  Dice luck;
};

void add_hard_constraints(Sheet& sheet, Rolls& dice, int strictness, int volume, const Terms& outflow) {
  const double weight = dice.system.between(1, 3) + (dice.stage.chance(20) ? dice.luck.between(0, 2) : 0);
  if (dice.stage.chance(70)) sheet.hard(outflow, dice.stage.between(0, strictness), infinity, weight);
  if (dice.stage.chance(50)) sheet.hard({{volume, 1}}, dice.stage.between(0, strictness), infinity);
  if (dice.stage.chance(25)) {
    // A limit that applies under some outcomes only.
    const double limit = dice.stage.between(0, 10) + 120.0 / strictness;
    sheet.hard(outflow, -infinity, dice.luck.chance(70) ? limit : infinity, 2);
  }
  if (dice.stage.chance(strictness / 2)) {
    const double target = dice.stage.between(0, 10);
    sheet.hard({{volume, 1}}, target, target, 0.5);
  }
}

Sheet rivers(int states, Family family, Rolls dice) {
  const bool brittle = family == Family::brittle_rivers;
  Sheet sheet(states);
  std::vector<Sheet::State> volumes;
  volumes.reserve(states);
  for (int k = 0; k < states; ++k) {
    volumes.push_back(sheet.state(brittle ? dice.stage.between(0, 8) : 0, dice.system.between(15, 30)));
  }
  Terms energy;
  Terms upstream;
  for (const auto [before, after] : volumes) {
    const int turbined = sheet.variable(0, dice.system.between(5, 14));
    const int spilled = sheet.variable(0, brittle ? 6 : infinity);
    Terms balance{{after, 1}, {before, dice.stage.chance(15) ? -0.25 * dice.luck.between(2, 4) : -1}};
    const Terms outflow{{turbined, 1}, {spilled, 1}};
    balance.insert(balance.end(), outflow.begin(), outflow.end());
    if (dice.system.chance(50)) {
      for (const auto& [column, value] : upstream) balance.emplace_back(column, -value);
    }
    const double inflow = dice.luck.between(0, 10);
    sheet.constraint(balance, inflow, inflow);
    add_hard_constraints(sheet, dice, family == Family::strict_rivers ? 18 : brittle ? 8 : 4, after, outflow);
    energy.emplace_back(turbined, dice.system.between(1, 2));
    upstream = outflow;
  }
  const double demand = states * dice.stage.between(6, 12);
  energy.emplace_back(sheet.variable(0, 2 * states, dice.stage.between(1, 4) * 5 + dice.luck.between(0, 3)),
                      1);
  energy.emplace_back(sheet.variable(0, brittle ? 5 * states : infinity, dice.stage.between(3, 9) * 10), 1);
  if (dice.system.chance(30)) energy.emplace_back(sheet.variable(0, 5, -dice.stage.between(1, 40)), -1);
  sheet.constraint(energy, demand, demand);
  return sheet;
}

Sheet matrices(int states, Rolls dice) {
  Sheet sheet(states);
  const bool open = dice.system.chance(40);
  const int columns = 2 * states + dice.stage.between(1, 4);
  for (int j = states; j < columns; ++j) {
    const double lower = open && dice.stage.chance(15) ? -infinity : -dice.stage.between(0, 6);
    const double upper =
        open && dice.stage.chance(40) ? infinity : dice.stage.between(4, 12) + dice.luck.between(0, 2);
    const double cost = dice.stage.between(-4, 9) + (dice.stage.chance(30) ? dice.luck.between(-3, 3) : 0);
    if (j < 2 * states) {
      sheet.state(lower, upper, cost);
    } else {
      sheet.variable(lower, upper, cost);
    }
  }
  for (int rows = dice.stage.between(0, 6); rows > 0; --rows) {
    Terms terms;
    for (int j = 0; j < columns; ++j) {
      if (dice.stage.chance(55)) continue;
      terms.emplace_back(j,
                         dice.stage.between(-3, 3) + (dice.stage.chance(15) ? dice.luck.between(-1, 1) : 0));
    }
    const bool hard = dice.stage.chance(55);
    const int form = dice.stage.between(0, hard ? 3 : 6);
    const double side = dice.stage.between(-8, hard ? 20 : 3) + dice.luck.between(-3, 3);
    const double upper = form == 0 ? side : form == 1 ? side + 4 : infinity;
    const double weight = hard ? dice.stage.between(1, 3) : 0;
    if (form == 2) {
      sheet.hard(terms, -infinity, -side, weight);
    } else {
      sheet.hard(terms, side, upper, weight);
    }
  }
  sheet.add_constant_cost(dice.luck.between(-5, 5));
  return sheet;
}

std::vector<double> odds(int outcomes, Dice& dice, bool lopsided = false) {
  std::vector<double> shares(outcomes);
  for (double& share : shares) share = lopsided ? std::pow(dice.between(1, 7), 3) : dice.between(1, 6);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

// Each outcome of `before` becomes one of two nodes. The second has odds of its own, and may lack an outcome.
void add_memory(Stage& before, Stage& stage, Dice& dice) {
  if (before.outcomes.size() < 2) return;
  for (int k = 0; k < count(before.outcomes); ++k) before.outcomes[k].node = k % 2;
  const int skipped = stage.outcomes.size() > 1 && dice.chance(40) ? 1 : 0;
  const std::vector<double> shares = odds(count(stage.outcomes) - skipped, dice);
  stage.distributions.emplace_back();
  for (int k = 0; k < count(shares); ++k) stage.distributions.back().push_back({k + skipped, shares[k]});
}

// The last of the `most` tiers is that of the constraints without a priority.
void add_priorities(Problem& problem, int most, Dice& dice) {
  std::map<EntityIndex, std::optional<int>> priorities;
  for (const Stage& stage : problem.stages) {
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (stage.base.weight[i] == 0 || priorities.contains(stage.rows[i])) continue;
      const int priority = dice.between(1, most);
      priorities[stage.rows[i]] = priority < most ? std::optional(priority) : std::nullopt;
    }
  }
  set_tiers(problem, priorities);
}

}  // namespace

Recipe recipe_for(int seed) {
  return {.family = static_cast<Family>(seed % family_count),
          .stochastic = seed / family_count % 3 != 0,
          .maximize = seed / family_count / 3 % 2 == 1};
}

Problem random_problem(int seed, const Recipe& recipe) {
  Dice dice(seed);
  const Dice system = dice.fork();
  const int states = recipe.further_states + dice.between(1, 3);
  const int stages = dice.between(2, recipe.stochastic ? recipe.most_stages : 2 * recipe.most_stages);
  const double discount = dice.chance(30) ? 0.9 : 1;

  Problem problem;
  problem.measure = dice.chance(60) ? ViolationMeasure::worst : ViolationMeasure::expected;
  for (int k = 0; k < states; ++k)
    problem.initial_state.push_back(dice.between(0, recipe.family == Family::matrices ? 3 : 15));
  for (int t = 0; t < stages; ++t) {
    const Dice stage_dice = dice.fork();
    const bool certain = !recipe.stochastic || dice.chance(t == 0 ? 70 : 15);
    std::vector<Sheet> outcomes;
    for (int k = certain ? 1 : dice.between(2, 3); k > 0; --k) {
      const Rolls rolls{system, stage_dice, dice.fork()};
      outcomes.push_back(recipe.family == Family::matrices ? matrices(states, rolls)
                                                           : rivers(states, recipe.family, rolls));
    }
    Stage& stage = add_stage(problem, outcomes, odds(count(outcomes), dice, recipe.lopsided));
    stage.discount = std::pow(discount, t);
    if (recipe.markov && t > 0) add_memory(problem.stages[t - 1], stage, dice);
    if (recipe.risk && dice.chance(80)) stage.risk = {0.1 * dice.between(0, 8), 0.25 * dice.between(1, 4)};
  }
  if (recipe.most_tiers > 1) add_priorities(problem, recipe.most_tiers, dice);
  if (!recipe.maximize) return problem;
  problem.sense = Sense::maximize;
  return with_costs_scaled(problem, -1);
}

}  // namespace pfsddp::test
