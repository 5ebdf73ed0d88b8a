// A caller's matrices -> problem.
#pragma once

#include "library/handles.hpp"

namespace pfsddp::library {

// Throws Error at the first mistake.
ModelData from_matrices(const matrices::Problem& given, const std::map<std::string, int>& priorities);

}  // namespace pfsddp::library
