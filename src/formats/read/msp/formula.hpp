// A number of an MSPFormat problem: a constant, a random variable, or a chain of sums and products of them.
#pragma once

#include <optional>
#include <vector>

#include "formats/read/input/json.hpp"

namespace pfsddp::reader::msp {

class Formula {
 public:
  // Adds the random variables that it names to `random`.
  Formula(const Json& written, NameTable& random);

  // `values` are those of the random variables.
  [[nodiscard]] double value(const std::vector<double>& values) const;

  // Appends those that it reads.
  void list_variables(std::vector<int>& variables) const;

 private:
  double constant_ = 0;  // What a chain starts from.
  std::optional<int> variable_;
  std::vector<Formula> chain_;  // Applied from left to right.
  bool multiplies_ = false;     // As a link of a chain.
};

}  // namespace pfsddp::reader::msp
