// --hard PATTERN[=WEIGHT]: which rows become hard constraints.
#pragma once

#include <string>
#include <vector>

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

struct HardPattern {
  std::string pattern{};
  double weight = 1;
};

std::vector<HardPattern> read_hard_patterns(const std::vector<std::string>& arguments);

// Sets the weight of every row of the sketch. Refuses a pattern that matches none.
void weigh_rows(Sketch& sketch, const std::vector<HardPattern>& patterns);

}  // namespace pfsddp::reader
