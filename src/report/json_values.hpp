// What the parts of the JSON document share.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "engine/types/comparison.hpp"
#include "problem/problem.hpp"

namespace pfsddp::report {

using Json = nlohmann::ordered_json;

inline Json number(std::optional<double> value) {
  return value && std::isfinite(*value) ? Json(*value + 0.0) : Json();  // Adding 0 turns -0 into 0.
}

inline Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

inline Json named(const Problem& problem, EntityIndex entity) {
  return {{"name", symbol_of(problem, entity).name}, {"indices", problem.entities[entity].indices}};
}

inline Json priority_json(const Problem& problem, int tier) {
  return problem.priorities[tier] ? Json(*problem.priorities[tier]) : Json();
}

inline Json difference_json(const std::optional<Difference>& difference) {
  if (!difference) return nullptr;
  return {{"mean", number(difference->mean)}, {"half_width", number(difference->half_width)}};
}

}  // namespace pfsddp::report
