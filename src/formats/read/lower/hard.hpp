// --hard PATTERN[=WEIGHT]: which rows become hard constraints.
#pragma once

#include <string>
#include <vector>

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

struct HardRule {
  std::string pattern{};
  double weight = 1;
};

std::vector<HardRule> read_hard_rules(const std::vector<std::string>& arguments);

// Sets the weight of every row of the sketch. Refuses a rule that matches none.
void weigh_rows(Sketch& sketch, const std::vector<HardRule>& rules);

}  // namespace pfsddp::reader
