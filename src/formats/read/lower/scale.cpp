#include "formats/read/lower/scale.hpp"

#include <map>

namespace pfsddp::reader {

void scale_outcomes(Sketch& sketch) {
  // By stage: the numbers to multiply, as the base has them.
  std::vector<std::map<std::pair<Field, int>, double>> counted(sketch.periods.size());
  const auto note = [&](int stage, Field field, int position) {
    if (!sketch.periods[stage].factors.empty())
      counted[stage][{field, position}] = sketch.at(field, position);
  };
  for (int t = 0; t < count(counted); ++t) note(t, Field::cost_constant, t);
  for (int k = 0; k < count(sketch.costs); ++k) note(sketch.costs[k].row, Field::cost_coefficient, k);
  for (int i = 0; i < count(sketch.rows); ++i) {
    if (sketch.at(Field::weight, i) > 0) note(sketch.rows[i].stage, Field::weight, i);
  }
  for (int t = 0; t < count(counted); ++t) {
    for (const auto& [outcome, factor] : sketch.periods[t].factors) {
      sketch.count_numbers(count(counted[t]), sketch.objective.origin);
      std::vector<Change>& changes = sketch.periods[t].outcomes[outcome].changes;
      // Of two changes to one number, the later counts.
      std::vector<Change> scaled;
      for (const auto& [cell, value] : counted[t])
        scaled.push_back({cell.first, cell.second, factor * value});
      for (Change change : changes) {
        if (counted[t].contains({change.field, change.position})) change.value *= factor;
        scaled.push_back(change);
      }
      changes = std::move(scaled);
    }
  }
}

}  // namespace pfsddp::reader
