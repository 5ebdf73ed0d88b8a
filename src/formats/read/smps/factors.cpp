#include "formats/read/smps/factors.hpp"

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "formats/read/limits.hpp"
#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader::smps {
namespace {

int element_of(const Setting* setting) {
  return setting->element;
}

// What both kinds of factor need: settings by stage, and inherited within a limit.
class Inheritance {
 public:
  explicit Inheritance(const Stoch& stoch) : elements_(stoch.elements) {}

  [[nodiscard]] std::map<int, Settings> by_stage(const Case& one) const {
    std::map<int, Settings> stages;
    for (const Setting& setting : one.settings) stages[elements_[setting.element].stage].push_back(&setting);
    return stages;
  }

  Settings over(const Settings& inherited, const Settings& own, const Place& place) {
    Settings all;
    std::ranges::set_union(own, inherited, std::back_inserter(all), {}, element_of, element_of);
    check_growing(numbers_ += count(all) + outcome_size, limits::imported_numbers, "numbers in all stages",
                  place);
    return all;
  }

 private:
  static constexpr int outcome_size = sizeof(FactorOutcome) / sizeof(double);

  const std::vector<Element>& elements_;
  double numbers_ = 0;
};

// A block's later cases list only what differs from its first. If some of its elements belong to later
// stages, the case is remembered until then.
void add_distribution(const Distribution& distribution, const Stoch& stoch, Inheritance& inheritance,
                      std::vector<std::vector<Level>>& levels) {
  const int cases = count(distribution.cases);
  const int first = *distribution.period;
  int last = first;
  for (const Case& one : distribution.cases) {
    for (const Setting& setting : one.settings) last = std::max(last, stoch.elements[setting.element].stage);
  }
  for (int t = first; t <= last; ++t)
    levels[t].push_back({.nodes = t < last ? cases : 1, .origin = distribution.origin});
  std::map<int, Settings> basis = inheritance.by_stage(distribution.cases.front());
  for (int k = 0; k < cases; ++k) {
    const Case& one = distribution.cases[k];
    std::map<int, Settings> own = inheritance.by_stage(one);
    std::string label;
    if (cases > 1)
      add_draw(label, distribution.name, distribution.is_block ? k + 1 : one.settings.front().value);
    for (int t = first; t <= last; ++t) {
      Level& level = levels[t].back();
      level.outcomes.push_back(
          {label, t < last ? k : 0, inheritance.over(basis[t], own[t], distribution.origin)});
      if (k == 0 || t > first) level.distributions.emplace_back();
      level.distributions.back().push_back({k, t == first ? one.probability : 1});
    }
  }
}

// A scenario shares its parent's outcomes before its own period. From there on it has its parent's numbers,
// but for those that it lists. ROOT has the numbers of the core.
class TreeBuilder {
 public:
  TreeBuilder(const Stoch& stoch, const Timeline& time, Inheritance& inheritance, DiagnosticLog& log)
      : stoch_(stoch),
        time_(time),
        inheritance_(inheritance),
        log_(log),
        stages_(time.periods.size()),
        tree_(stages_) {}

  std::vector<Level> build() && {
    const Place& origin = stoch_.paths.front().origin;
    check_limit(count(stoch_.paths), limits::outcomes, "scenarios", origin);
    check_limit(1.0 * count(stoch_.paths) * stages_, limits::imported_numbers, "numbers in all stages",
                origin);
    for (const Path& path : stoch_.paths) add_path(path);
    std::vector<Level> levels(stages_, Level{.origin = origin});
    for (int t = 0; t < stages_; ++t) {
      const bool is_last = t + 1 == stages_;
      Level& level = levels[t];
      level.nodes = is_last ? 1 : count(tree_[t]);
      level.distributions.resize(t == 0 ? 1 : tree_[t - 1].size());
      for (Node& node : tree_[t]) {
        const int k = count(level.outcomes);
        level.distributions[node.parent].push_back({k, node.probability});
        level.outcomes.push_back(
            {tree_[t].size() > 1 ? label_of(node) : "", is_last ? 0 : k, std::move(node.settings)});
      }
    }
    return levels;
  }

 private:
  struct Node {
    int parent = 0;
    std::string_view scenario{};  // The first that passes it.
    Settings settings{};
    double probability = 0;
  };

  using Values = std::vector<std::pair<int, double>>;

  [[nodiscard]] double value_of(const Setting& setting) const {
    return setting.applied_to(stoch_.elements[setting.element].core_value);
  }

  [[nodiscard]] std::string label_of(const Node& node) const {
    std::string label;
    if (node.settings.empty() || count(node.settings) > most_draws_shown) {
      add_draw(label, "scenario", node.scenario);
    } else {
      for (const Setting* setting : node.settings)
        add_draw(label, stoch_.elements[setting->element].name, value_of(*setting));
    }
    return label;
  }

  int add_node(int t, const std::vector<int>& before, std::string_view scenario, Settings settings) {
    tree_[t].push_back({t == 0 ? 0 : before[t - 1], scenario, std::move(settings)});
    return count(tree_[t]) - 1;
  }

  // Scenarios that agree in the first period share its decisions, even if they are said to branch there.
  int first_node(const Path& path, Settings settings) {
    Values changed;
    for (const Setting* setting : settings) {
      if (value_of(*setting) != stoch_.elements[setting->element].core_value)
        changed.emplace_back(setting->element, value_of(*setting));
    }
    const auto [node, is_new] = first_nodes_.try_emplace(std::move(changed), count(tree_[0]));
    if (is_new) return add_node(0, {}, path.name, std::move(settings));
    if (path.parent != root) warn(log_, flaw::shared_start, path.origin);
    return node->second;
  }

  int shared_node(const Path& path, int t) {
    if (path.parent != root) return routes_[path.parent][t];
    if (t == count(root_route_)) root_route_.push_back(add_node(t, root_route_, "ROOT", {}));
    return root_route_[t];
  }

  // A scenario may repeat what it shares, and no more.
  void check_agreement(const Path& path, const Settings& own, const Node& shared) const {
    for (const Setting* setting : own) {
      const Element& element = stoch_.elements[setting->element];
      const auto found = std::ranges::lower_bound(shared.settings, setting->element, {}, element_of);
      const bool is_set = found != shared.settings.end() && (*found)->element == setting->element;
      if (value_of(*setting) != (is_set ? value_of(**found) : element.core_value))
        refuse(flaw::known_too_late, setting->origin, element.name, time_.periods[element.stage],
               time_.periods[path.period]);
    }
  }

  // The first scenario has none to share with, and lays the route that ROOT takes until it branches.
  void add_path(const Path& path) {
    std::map<int, Settings> own = inheritance_.by_stage(path);
    const Settings nothing;
    std::vector<int> route;
    for (int t = 0; t < stages_; ++t) {
      if (t < path.period && !routes_.empty()) {
        route.push_back(shared_node(path, t));
        check_agreement(path, own[t], tree_[t][route.back()]);
      } else {
        const Settings& inherited =
            path.parent == root ? nothing : tree_[t][routes_[path.parent][t]].settings;
        Settings settings = inheritance_.over(inherited, own[t], path.origin);
        route.push_back(t == 0 ? first_node(path, std::move(settings))
                               : add_node(t, route, path.name, std::move(settings)));
      }
      tree_[t][route.back()].probability += path.probability;
    }
    if (routes_.empty()) root_route_.assign(route.begin(), route.begin() + std::max(1, path.period));
    routes_.push_back(std::move(route));
  }

  const Stoch& stoch_;
  const Timeline& time_;
  Inheritance& inheritance_;
  DiagnosticLog& log_;
  int stages_;
  std::vector<std::vector<Node>> tree_;   // By stage.
  std::vector<std::vector<int>> routes_;  // By scenario: its node in each stage.
  std::vector<int> root_route_;           // As far as it is needed.
  std::map<Values, int> first_nodes_;
};

}  // namespace

std::vector<std::vector<Level>> levels_by_stage(const Stoch& stoch, const Timeline& time,
                                                DiagnosticLog& log) {
  std::vector<std::vector<Level>> levels(time.periods.size());
  Inheritance inheritance(stoch);
  if (!stoch.paths.empty()) {
    std::vector<Level> tree = TreeBuilder(stoch, time, inheritance, log).build();
    for (int t = 0; t < count(tree); ++t) levels[t].push_back(std::move(tree[t]));
  }
  for (const Distribution& distribution : stoch.distributions)
    add_distribution(distribution, stoch, inheritance, levels);
  return levels;
}

}  // namespace pfsddp::reader::smps
