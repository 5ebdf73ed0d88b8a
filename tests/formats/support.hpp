// What the tests of written files share: other solvers, and the models of the gallery.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "tests/support/shell.hpp"

namespace pfsddp::testing {

inline doctest::Approx close_to(double value) {
  return doctest::Approx(value).epsilon(1e-6);
}

// The standard output of a command that must succeed.
std::string output_of(const Shell& shell, const std::string& command);

// The document of `pfsddp solve`, run to a tight gap.
ParsedJson solved(const Shell& shell, const std::string& arguments);

// The optimum of a .lp or .mps file in the shell's folder, which must have one.
double glpk_optimum(const Shell& shell, const std::string& file);

// The same through Clp's own readers, which negate an objective that is maximised.
double clp_minimum(const Shell& shell, const std::string& file);

// Every .sddp file under models/ that no other includes, as a path from that folder.
std::vector<std::string> gallery();
// Those without priorities, which no export can hold.
std::vector<std::string> exportable_gallery();

// Whether it takes too long to solve in a test.
bool is_large(const std::string& model);

}  // namespace pfsddp::testing
