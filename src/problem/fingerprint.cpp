// An unordered collection is hashed as the sum of its items' hashes. An outcome's hash can then be updated
// from its changes alone, and does not depend on which outcome the stage keeps as its base.
#include "problem/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <optional>

#include "base/split_mix.hpp"
#include "base/text.hpp"
#include "problem/cycle.hpp"
#include "problem/domains.hpp"

namespace pfsddp {
namespace {

using Key = std::uint64_t;
using Keys = std::vector<Key>;

// Keeps 30 bits of the mantissa. The rounding threshold is at a third of the last bit kept and not at a half,
// because a number with few digits can lie exactly on a half, where noise would decide its hash.
Key rounded(double value) {
  constexpr double residue = 1e-14;  // Such as sin(pi), or 0.1 + 0.2 - 0.3.
  constexpr int dropped = 22;
  if (std::abs(value) < residue) return 0;
  return (std::bit_cast<Key>(value) + (Key{1} << dropped) / 3) >> dropped;
}

// Splits at each `separator` outside quotes and brackets. A label does not escape the quotes within a text,
// so only one that punctuation follows ends it.
std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (quoted) {
      quoted = byte != '"' || text.find_first_of(",)]", at + 1) != at + 1;
    } else if (byte == '"') {
      quoted = true;
    } else if (byte == '(' || byte == '[') {
      ++depth;
    } else if (byte == ')' || byte == ']') {
      --depth;
    } else if (byte == separator && depth == 0) {
      parts.push_back(trim(text.substr(start, at - start)));
      start = at + 1;
    }
  }
  if (start < text.size()) parts.push_back(trim(text.substr(start)));
  return parts;
}

std::string without_quotes(std::string_view text) {
  const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

// The label's draws in sorted order, with nine digits of each number.
std::vector<std::string> canonical_draws(std::string_view label) {
  std::vector<std::string> draws;
  for (const std::string_view part : split(label, ',')) {
    const std::vector<std::string_view> sides = split(part, '=');
    const std::optional<double> number = sides.size() == 2 ? read_number(sides[1]) : std::nullopt;
    draws.push_back(number ? fmt::format("{} = {:.9g}", sides[0], *number) : std::string(part));
  }
  std::ranges::sort(draws);
  return draws;
}

Keys label_keys(const Stage& stage) {
  Keys keys;
  for (const Outcome& outcome : stage.outcomes) {
    Digest digest;
    for (const std::string& draw : canonical_draws(outcome.label)) digest.text(draw);
    keys.push_back(digest.value());
  }
  return keys;
}

int nodes_after(const Problem& problem, int t) {
  const int next = stage_after(problem, t);
  if (next == count(problem.stages)) return 1;
  const bool enters_cycle = next > t && problem.cycle && next == problem.cycle->first;
  return enters_cycle ? problem.cycle->first_node : count(problem.stages[next].distributions);
}

// A node's key is a hash of the transitions into it (parent, outcome and probability), not of its number.
Keys child_keys(const Stage& stage, const Keys& parents, const Keys& outcomes, int nodes) {
  Keys children(nodes);
  for (int parent = 0; parent < count(stage.distributions); ++parent) {
    for (const Realization& realization : stage.distributions[parent]) {
      children[stage.outcomes[realization.outcome].node] += Digest()
                                                                .word(parents[parent])
                                                                .word(outcomes[realization.outcome])
                                                                .word(rounded(realization.probability))
                                                                .value();
    }
  }
  return children;
}

std::vector<std::string> shared_draws(const Stage& stage, int nodes) {
  std::vector<std::optional<std::vector<std::string>>> shared(nodes);
  for (const Outcome& outcome : stage.outcomes) {
    std::vector<std::string> draws = canonical_draws(outcome.label);
    if (const auto& known = shared[outcome.node]) {
      std::erase_if(draws,
                    [&](const std::string& draw) { return !std::ranges::binary_search(*known, draw); });
    }
    shared[outcome.node] = std::move(draws);
  }
  std::vector<std::string> names;
  names.reserve(nodes);
  for (const auto& draws : shared) names.push_back(draws ? joined(*draws) : "");
  return names;
}

Keys entity_keys(const Problem& problem) {
  Keys keys;
  for (const Entity& entity : problem.entities) {
    Digest digest;
    digest.text(problem.symbols[entity.symbol].name);
    for (const std::string& index : entity.indices) digest.text(index);
    if (entity.tier > 0) digest.word(entity.tier);
    if (entity.worst_only) digest.text("worst only");
    keys.push_back(digest.value());
  }
  return keys;
}

// What each number of a stage belongs to, by Field and position. Those of `expr`s are left out.
struct Places {
  Keys columns{}, rows{}, entries{}, parts{}, costs{};

  [[nodiscard]] const Keys* of(Field field) const {
    const std::array<const Keys*, 10> all{&columns, &columns, &rows,  &rows,   &rows,
                                          &entries, &costs,   &parts, nullptr, nullptr};
    return all[static_cast<std::size_t>(field)];
  }
};

Keys entry_keys(const SparsePattern& pattern, const Keys& rows, const Keys& columns) {
  Keys keys;
  keys.reserve(pattern.column.size());
  for (int row = 0; row + 1 < count(pattern.start); ++row) {
    for (int at = pattern.start[row]; at < pattern.start[row + 1]; ++at) {
      keys.push_back(Digest().word(rows[row]).word(columns[pattern.column[at].value]).value());
    }
  }
  return keys;
}

Places places_of(const Stage& stage, const Keys& entities) {
  Places places;
  for (const EntityIndex entity : stage.columns) {
    const bool incoming = count(places.columns) < stage.incoming;
    places.columns.push_back(Digest().word(entities[entity.value]).word(incoming ? 1 : 0).value());
  }
  for (const ColumnIndex j : stage.integers)
    places.columns[j.value] = Digest().word(places.columns[j.value]).text("integer").value();
  for (const EntityIndex entity : stage.rows) places.rows.push_back(entities[entity.value]);
  for (const EntityIndex entity : stage.cost_parts) places.parts.push_back(entities[entity.value]);
  places.entries = entry_keys(stage.matrix, places.rows, places.columns);
  places.costs = entry_keys(stage.costs, places.parts, places.columns);
  return places;
}

Key cell(const Places& places, Field field, int position, double value) {
  const Keys* keys = places.of(field);
  const Key number = rounded(value);
  if (keys == nullptr || number == 0) return 0;
  return Digest().word((*keys)[position]).word(static_cast<Key>(field)).word(number).value();
}

// By outcome: a hash of all the numbers of the stage.
Keys number_keys(const Stage& stage, const Places& places) {
  Key base = 0;
  for (const ColumnIndex j : stage.integers) base += places.columns[j.value];
  for (int k = 0; k <= static_cast<int>(Field::cost_constant); ++k) {
    const std::span<const double> values = field_of(stage.base, static_cast<Field>(k));
    for (int at = 0; at < count(values); ++at) base += cell(places, static_cast<Field>(k), at, values[at]);
  }
  Keys keys(stage.outcomes.size(), base);
  for (int k = 0; k < count(keys); ++k) {
    for (const auto& [field, at, value] : stage.outcomes[k].changes)
      keys[k] += cell(places, field, at, value) - cell(places, field, at, field_of(stage.base, field)[at]);
  }
  return keys;
}

Keys outcome_keys(const Stage& stage, const Places& places) {
  const Keys numbers = number_keys(stage, places);
  Keys keys = label_keys(stage);
  for (int k = 0; k < count(keys); ++k) keys[k] = Digest().word(keys[k]).word(numbers[k]).value();
  return keys;
}

void add_risk(Digest& digest, const Stage& stage) {
  const Risk risk = is_neutral(stage.risk) ? Risk{} : stage.risk;
  digest.word(rounded(risk.tail)).word(rounded(risk.share));
}

std::vector<std::string> told_apart(std::vector<std::string> names, const Keys& keys) {
  std::map<std::string, int> uses;
  for (const std::string& name : names) ++uses[name];
  for (int node = 0; node < count(names); ++node) {
    std::string& name = names[node];
    if (uses[name] > 1) name += fmt::format("{}#{:016x}", name.empty() ? "" : " ", keys[node]);
  }
  return names;
}

// Of the nodes that follow the last stage. Their past has no beginning to hash, so their numbers tell them
// apart.
std::vector<std::string> returning_names(const Problem& problem) {
  if (!problem.cycle) return {};
  std::vector<std::string> names =
      shared_draws(problem.stages.back(), nodes_after(problem, count(problem.stages) - 1));
  names.erase(names.begin(), names.begin() + problem.cycle->first_node);
  for (std::string& name : names)
    name = name.empty() || names.size() == 1 ? "again" : fmt::format("again, {}", name);
  Keys numbers(names.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return told_apart(std::move(names), numbers);
}

void add_returning_keys(const Problem& problem, int t, const std::vector<std::string>& returning,
                        Keys& keys) {
  if (!problem.cycle || t != problem.cycle->first) return;
  for (const std::string& name : returning) keys.push_back(Digest().text(name).value());
}

// The cuts of a stage with integers hold only within these.
Key key_of_domains(const Places& places, const std::vector<Domain>& domains) {
  Key sum = 0;
  for (int k = 0; k < count(domains); ++k) {
    const auto [lower, upper, whole] = domains[k];
    sum += Digest()
               .word(places.columns[k])
               .word(rounded(lower))
               .word(rounded(upper))
               .word(whole ? 1 : 0)
               .value();
  }
  return sum;
}

// `later` has a key for each node that the last stage leads to.
std::vector<std::vector<std::string>> fingerprints_before(const Problem& problem, Keys later, bool penalty) {
  const Keys entities = entity_keys(problem);
  std::vector<std::vector<std::string>> all(problem.stages.size());
  const auto domains = has_integers(problem) ? state_domains(problem) : std::vector<std::vector<Domain>>{};
  Keys receivers;  // The columns of the stage after.
  if (problem.cycle) receivers = places_of(problem.stages[problem.cycle->first], entities).columns;
  for (int t = count(problem.stages) - 1; t >= 0; --t) {
    const Stage& stage = problem.stages[t];
    const bool is_last = stage_after(problem, t) == count(problem.stages);
    Places places = places_of(stage, entities);
    Key links = 0;
    for (int k = 0; !is_last && k < count(stage.outgoing); ++k)
      links += Digest().word(receivers[k]).word(places.columns[stage.outgoing[k].value]).value();
    Digest shared;
    add_risk(shared.word(problem.sense == Sense::minimize ? 0 : 1).word(links), stage);
    shared.word(is_last ? 0 : rounded(discount_at(problem, t + 1) / stage.discount));
    if (penalty) shared.word(rounded(1 / stage.discount));
    if (!stage.integers.empty()) shared.word(key_of_domains(places, domains[t]));

    const Keys numbers = number_keys(stage, places);
    Keys nodes;
    for (const std::vector<Realization>& distribution : stage.distributions) {
      Key sum = 0;
      for (const auto& [outcome, probability] : distribution) {
        const Key successor = later[stage.outcomes[outcome].node];
        sum += Digest().word(numbers[outcome]).word(rounded(probability)).word(successor).value();
      }
      const Digest node = Digest(shared).word(sum);
      nodes.push_back(node.value());
      all[t].push_back(node.hex());
    }
    later = std::move(nodes);
    receivers = std::move(places.columns);
  }
  return all;
}

}  // namespace

Digest& Digest::word(std::uint64_t value) {
  // A bijection, so a change to any one word always changes the result.
  state_ = split_mix_64(state_ ^ value);
  return *this;
}

Digest& Digest::text(std::string_view value) {
  word(value.size());
  for (const char byte : value) word(static_cast<unsigned char>(byte));
  return *this;
}

Digest& Digest::number(double value) {
  return word(std::bit_cast<std::uint64_t>(value + 0.0));
}

std::string Digest::hex() const {
  return fmt::format("{:016x}", state_);
}

std::vector<DrawnValue> draws_in(std::string_view label) {
  std::vector<DrawnValue> draws;
  for (const std::string_view part : split(label, ',')) {
    const std::vector<std::string_view> sides = split(part, '=');
    if (sides.size() != 2) {
      draws.push_back({.value = std::string(part)});
      continue;
    }
    const std::string_view name = sides[0];
    const std::size_t bracket = name.ends_with(']') ? name.find('[') : std::string_view::npos;
    draws.push_back({.name = std::string(name.substr(0, bracket)), .value = without_quotes(sides[1])});
    if (bracket == std::string_view::npos) continue;
    for (const std::string_view index : split(name.substr(bracket + 1, name.size() - bracket - 2), ',')) {
      draws.back().indices.push_back(without_quotes(index));
    }
  }
  return draws;
}

std::vector<std::vector<std::string>> node_names(const Problem& problem) {
  std::vector<std::vector<std::string>> all(problem.stages.size(), {""});
  const std::vector<std::string> returning = returning_names(problem);
  Keys keys{0};
  for (int t = 0; t + 1 < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    add_returning_keys(problem, t, returning, keys);
    const int nodes = nodes_after(problem, t);
    if (nodes == 1) {
      keys = {0};
      continue;
    }
    keys = child_keys(stage, keys, label_keys(stage), nodes);
    all[t + 1] = told_apart(shared_draws(stage, nodes), keys);
  }
  if (problem.cycle) std::ranges::copy(returning, std::back_inserter(all[problem.cycle->first]));
  return all;
}

std::string fingerprint(const Problem& problem) {
  const Keys entities = entity_keys(problem);
  const std::vector<std::string> returning = returning_names(problem);
  Digest digest;
  digest.word(problem.sense == Sense::minimize ? 0 : 1);
  Keys received;  // What each incoming column is given: an initial value, or a column of the stage before.
  std::ranges::transform(problem.initial_state, std::back_inserter(received), rounded);
  const auto links_into = [&](const Places& places) {
    Key links = 0;
    for (int k = 0; k < count(received); ++k)
      links += Digest().word(places.columns[k]).word(received[k]).value();
    return links;
  };
  Keys nodes{0};
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const Places places = places_of(stage, entities);
    add_returning_keys(problem, t, returning, nodes);
    nodes = child_keys(stage, nodes, outcome_keys(stage, places), nodes_after(problem, t));
    Key distributions = 0;
    for (const Key node : nodes) distributions += Digest().word(node).value();
    add_risk(digest.word(stage.number).word(rounded(stage.discount)), stage);
    digest.word(links_into(places)).word(distributions);
    received.clear();
    for (const ColumnIndex column : stage.outgoing) received.push_back(places.columns[column.value]);
  }
  if (const std::optional<Cycle>& cycle = problem.cycle) {
    digest.word(cycle->first).word(rounded(cycle->discount));
    digest.word(links_into(places_of(problem.stages[cycle->first], entities)));
  }
  return digest.hex();
}

// Every stage of a cycle follows every other. So a first pass, in which the nodes after the last stage have
// only their names, gives a hash of the whole cycle. In the second they have that too.
std::vector<std::vector<std::string>> node_fingerprints(const Problem& problem, bool penalty) {
  if (!problem.cycle) return fingerprints_before(problem, {0}, penalty);
  const Cycle& cycle = *problem.cycle;
  const std::vector<std::string> returning = returning_names(problem);
  Keys later(cycle.first_node);
  add_returning_keys(problem, cycle.first, returning, later);
  const std::vector<std::string> of_turn = fingerprints_before(problem, later, false)[cycle.first];
  Key whole = 0;
  for (int node = cycle.first_node; node < count(later); ++node)
    whole += Digest().word(later[node]).text(of_turn[node]).value();
  for (Key& key : later) key = Digest().word(key).word(whole).value();
  return fingerprints_before(problem, std::move(later), false);
}

std::vector<std::vector<std::uint64_t>> row_fingerprints(const Problem& problem) {
  const Keys entities = entity_keys(problem);
  std::vector<Keys> all;
  for (const Stage& stage : problem.stages) {
    Keys& rows = all.emplace_back();
    for (const EntityIndex entity : stage.rows) rows.push_back(entities[entity.value]);
  }
  return all;
}

}  // namespace pfsddp
