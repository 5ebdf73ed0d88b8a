// What must hold of every reader's answer, whatever it was given.
#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "problem/problem.hpp"
#include "problem/scenario.hpp"

namespace pfsddp::fuzz {

struct BrokenPromise : std::logic_error {
  using std::logic_error::logic_error;
};

// Each throws BrokenPromise.
void require(bool holds, const char* promise);

// All that problem/problem.hpp states, and that its numbers are ones an LP solver can take.
void check_problem(const Problem& problem, const std::vector<Scenario>& scenarios = {});

// There is an error just if the input was not accepted, and each diagnostic renders as harmless text.
void check_diagnostics(const std::vector<Diagnostic>& diagnostics, bool accepted);

}  // namespace pfsddp::fuzz
