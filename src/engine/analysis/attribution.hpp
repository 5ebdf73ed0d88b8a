// Attributes the violation of each hard constraint to its causes, on the largest part of the problem that can
// be afforded.
#pragma once

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

// Of each hard constraint that the evaluation saw violated: the mean of weight x amount, summed.
std::map<EntityIndex, double> mean_violations(const Problem& problem, const Evaluation& evaluation);

// The result has an evaluation.
std::vector<Attribution> attribute_violations(const Inquiry& inquiry, const Result& result);

}  // namespace pfsddp::engine
