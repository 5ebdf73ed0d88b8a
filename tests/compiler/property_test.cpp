// Random small models, from text to optimum. Decomposition must agree with the extensive form. As both share
// the compiler, each model is also written without `prev(x, k)` and `ahead`, and must keep its optimum.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <random>

#include "engine/run/solve.hpp"
#include "tests/compiler/support.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

// The standard's distributions differ between libraries, and its engines do not.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  int between(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  bool flip() { return between(0, 1) == 1; }
  std::string one_of(const Lines& choices) { return filled(choices[between(0, count(choices) - 1)]); }

  // Replaces each `$2:5` by a whole number from 2 to 5.
  std::string filled(std::string text) {
    for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$', at)) {
      const std::size_t colon = text.find(':', at);
      const std::size_t end = text.find_first_not_of("0123456789", colon + 1);
      const int value = between(std::stoi(text.substr(at + 1)), std::stoi(text.substr(colon + 1)));
      text.replace(at, end - at, std::to_string(value));
    }
    return text;
  }

 private:
  std::mt19937 engine_;
};

// A store that is filled by orders, which take `lag` stages, by rush orders and by chance. The texts count
// stages with `now`, which leaves room for an explicit stage 0.
struct Recipe {
  bool markov = false;
  bool conditional = false;
  bool sampled = false;
  bool ahead = false;
  bool known_start = false;
  bool maximize = false;
  bool expected = false;
  int lag = 1;
  int stages = 2;
  std::string data{};
  std::string family{};
  std::string risk{};
  std::string constraints{};
};

Recipe random_recipe(int seed) {
  Dice dice(seed);
  Recipe recipe{dice.flip(), dice.flip(), dice.flip(), dice.flip(),
                dice.flip(), dice.flip(), dice.flip(), dice.between(1, 3)};
  recipe.conditional = recipe.conditional && (recipe.markov || recipe.sampled);
  const int longest = recipe.markov && recipe.sampled ? 2 : recipe.markov || recipe.sampled ? 3 : 4;
  recipe.stages = longest + (recipe.known_start ? 1 : 0);
  recipe.data = dice.filled(R"(param factor = $8:10 / 10;
discount factor;
param stay[1..2] = [$0:4 / 4, $1:4 / 4];
param odds[0..1] = [$1:9 / 10, $0:5 / 5];
param ordered[1..3] = [$0:3, $0:3, $0:3];
param stocked[1..2] = [$0:4, $0:4];
param rush_limit[k in 0..last + 1] = $1:4 + k mod 2;
param room = $5:12;
param order_limit = $3:6;
)");
  recipe.family = dice.one_of({"normal($0:1, $1:2)", "uniform(-$0:2, $1:4)", "lognormal(0, $3:9 / 10)"});
  recipe.risk = dice.one_of({"", "", "risk cvar($1:9 / 10, $1:10 / 10);\n", "risk worst;\n",
                             "risk when now == 2 worst;\nrisk when now != 2 cvar(1 / (now + $1:3), 0.5);\n"});
  recipe.constraints = dice.filled(R"(var sold in [0, $3:8];
var wasted in [0, $0:6];
constraint balance when now >= 1: stock == (1 - level / $8:20) * prev(stock) + $0:1 / 4 * older_stock
    + arriving + rush + $0:2 * regime + shock - sold - wasted;
constraint closing when now == last: stock >= $0:7;
hard demand when now >= 1 weight $1:3: sold >= $0:3 + $0:3 * level;
)");
  recipe.constraints +=
      dice.one_of({"", "hard band when now >= 1 and regime == 1: $1:3 <= stock <= $4:8;\n",
                   "hard steady when now >= 2 weight level / 2: rush + arriving == $1:6;\n"});
  recipe.constraints +=
      dice.filled(R"(expr outlay = $1:4 * order + ($1:6 + $0:3 * level) * rush + stock / $1:5 + $0:2 * wasted
    + arriving / 2 - ($0:4 + regime + shock) * sold + $0:3;
)");
  return recipe;
}

std::string draws_of(const Recipe& recipe, bool has_stage_zero) {
  // After an explicit stage 0, a known start is spelled as a probability of 1.
  const auto first = [&](int value) {
    return has_stage_zero || recipe.known_start ? fmt::format(" first {}", value) : "";
  };
  const std::string opening = recipe.known_start ? "[1, 0]" : "[0.4, 0.6]";
  std::string text = "param regime = 1;\n";
  if (recipe.markov) {
    text = fmt::format(
        "random regime in 1..2{} probability if now == 1 then {}\n"
        "    else if regime == prev(regime) then stay[regime] else 1 - stay[prev(regime)];\n",
        first(1), opening);
  }
  if (recipe.sampled) text += fmt::format("random noise ~ {} samples 2{};\n", recipe.family, first(0));
  text += fmt::format("param shock = {};\n", !recipe.sampled ? "0"
                                             : has_stage_zero && recipe.known_start
                                                 ? "if now == 1 then 0 else noise"
                                                 : "noise");
  return text +
         fmt::format(
             "random level in 1..2{0} probability if now == 1 then {1} else [odds[{2}], 1 - odds[{2}]];\n",
             first(1), opening, recipe.conditional ? "regime == 2 or shock > 1" : "0");
}

std::string opening_of(const Recipe& recipe, bool has_stage_zero) {
  return fmt::format("param last = {0};\nstages last + {1};\nparam now = t - {1};\nviolation {2};\n",
                     recipe.stages, has_stage_zero ? 1 : 0, recipe.expected ? "expected" : "worst") +
         recipe.data + draws_of(recipe, has_stage_zero) + recipe.risk;
}

std::string objective_of(const Recipe& recipe, bool has_stage_zero) {
  return fmt::format("{}outlay{};\n",
                     recipe.maximize ? "maximize net when now >= 1: -" : "minimize net when now >= 1: ",
                     has_stage_zero ? " / factor" : "");
}

std::string concise_model(const Recipe& recipe) {
  return opening_of(recipe, false) +
         fmt::format(R"(state order in [0, order_limit] initial [ordered[1], ordered[2], ordered[3]];
state stock in [0, room] initial [stocked[1], stocked[2]];
var rush in [0, rush_limit[now]]{};
expr arriving = prev(order, {});
expr older_stock = prev(stock, 2);
)",
                     recipe.ahead ? " ahead" : "", recipe.lag) +
         recipe.constraints + objective_of(recipe, false);
}

std::string explicit_model(const Recipe& recipe) {
  std::string text = opening_of(recipe, recipe.ahead) +
                     fmt::format(R"(state order in [0, order_limit] initial ordered[1];
state stock in [0, room] initial stocked[1];
state orders[k in 2..3] initial ordered[k];
state old_stock initial stocked[2];
constraint age_orders[k in 2..3] when now >= 1: orders[k] == if k == 2 then prev(order) else prev(orders[2]);
constraint age_stock when now >= 1: old_stock == prev(stock);
expr arriving = prev({});
expr older_stock = prev(old_stock);
)",
                                 recipe.lag == 1 ? "order" : fmt::format("orders[{}]", recipe.lag));
  text += !recipe.ahead ? "var rush in [0, rush_limit[now]];\n"
                        : R"(state plan in [0, rush_limit[now + 1]] initial 0;
expr rush = prev(plan);
constraint keep_order when now == 0: order == prev(order);
constraint keep_orders[k in 2..3] when now == 0: orders[k] == prev(orders[k]);
constraint keep_stock when now == 0: stock == prev(stock);
constraint keep_old_stock when now == 0: old_stock == prev(old_stock);
)";
  return text + recipe.constraints + objective_of(recipe, recipe.ahead);
}

Lines features_of(const Recipe& recipe, const Problem& problem, const Result& trained) {
  Lines features{recipe.maximize ? "maximize" : "minimize", recipe.expected ? "expected" : "worst path"};
  const auto add = [&](bool present, const char* name) {
    if (present) features.emplace_back(name);
  };
  const auto has_nodes = [](const Stage& stage) { return stage.distributions.size() > 1; };
  const auto has_induced_constraints = [](const SavedValueFunction& future) {
    return std::ranges::any_of(future.nodes, [](const NodeCuts& node) { return !node.induced.empty(); });
  };
  add(std::ranges::any_of(problem.stages, has_nodes), "Markov nodes");
  add(recipe.conditional, "conditional draw");
  add(recipe.sampled, "distribution");
  add(recipe.lag == 2, "lag 2");
  add(recipe.lag == 3, "lag 3");
  add(recipe.ahead && recipe.known_start, "ahead");
  add(problem.stages.front().number == 0, "ahead of a random stage 1");
  add(recipe.risk.starts_with("risk cvar"), "cvar");
  add(recipe.risk.starts_with("risk worst"), "worst outcome");
  add(recipe.risk.starts_with("risk when"), "risk by stage");
  add(trained.policy && std::ranges::any_of(trained.policy->futures, has_induced_constraints),
      "missing recourse");
  return features;
}

doctest::Approx near(double value) {
  return doctest::Approx(value).epsilon(1e-5);
}

void check_same_optimum(const Result& result, const Result& reference) {
  CHECK(result.stop == reference.stop);
  if (result.stop != Stop::converged || reference.stop != Stop::converged) return;
  const Evaluation& found = result.evaluation.value();
  const Evaluation& best = reference.evaluation.value();
  CHECK(found.cost == near(best.cost));
  CHECK(result.cost_bound.value() == near(best.cost));
  CHECK(found.tiers.front().expected == near(best.tiers.front().expected));
  if (reference.measure == ViolationMeasure::worst)
    CHECK(found.tiers.front().worst == near(best.tiers.front().worst));
}

TEST_CASE("random models have one optimum, whatever the method and however lags and `ahead` are written") {
  const Settings single{.method = Method::extensive, .threads = 1};
  const Settings decomposed{.gap = 1e-7, .iterations = 1000, .threads = 1};
  std::map<std::string, int> with_violation;
  int infeasible = 0;
  int unviolated = 0;
  for (int seed = 1; seed <= 220; seed += testing::seed_step) {
    const Recipe recipe = random_recipe(seed);
    const std::string model = concise_model(recipe);
    INFO("seed ", seed, "\n", model);
    const Problem problem = compiled(model);
    const Result reference = solve(problem, single);
    const Result trained = solve(problem, decomposed);
    check_same_optimum(trained, reference);
    {
      const std::string spelled_out = explicit_model(recipe);
      INFO("spelled out:\n", spelled_out);
      check_same_optimum(solve(compiled(spelled_out), single), reference);
    }
    if (reference.stop != Stop::converged) {
      CHECK(reference.stop == Stop::infeasible);
      ++infeasible;
    } else if (reference.evaluation->tiers.front().expected < 1e-4) {
      ++unviolated;
    } else {
      for (const std::string& feature : features_of(recipe, problem, trained)) ++with_violation[feature];
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(infeasible >= 10);
  CHECK(unviolated >= 15);
  CHECK(with_violation.size() == 15);
  for (const auto& seen : with_violation) CHECK_MESSAGE(seen.second >= 10, seen.first);
}

}  // namespace
}  // namespace pfsddp::test
