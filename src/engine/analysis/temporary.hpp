// The hard constraints that only a lack of foresight violated.
#pragma once

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

// Candidates are the hard constraints that the final policy meets, and that training saw violated or a policy
// with no cuts violates. One is dropped if its early violation proves to be a choice: it could have been met
// on the spot, or only at the expense of another. So is a rival in `attributions`. The result must have an
// evaluation.
std::vector<Temporary> find_temporary(const Inquiry& inquiry, const Settings& settings, const Result& result,
                                      const std::vector<Attribution>& attributions);

}  // namespace pfsddp::engine
