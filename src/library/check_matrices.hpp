// All that can be wrong with a caller's matrices.
#pragma once

#include <pfsddp/matrices.hpp>
#include <string>

namespace pfsddp::library {

// Throws Error at the first mistake, and names its place as the caller's code would: `stages[1].rows[0]`.
void check_matrices(const matrices::Problem& problem);

// The name of the item at `index`, given or not.
std::string name_at(const matrices::Column& column, int index);
std::string name_at(const matrices::Row& row, int index);
std::string name_at(const matrices::Outcome& outcome, int index);
std::string name_at(const matrices::InitialState& state, int index);

}  // namespace pfsddp::library
