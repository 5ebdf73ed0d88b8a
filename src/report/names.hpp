// The fixed words by which options and documents name the product's enums.
#pragma once

#include <string>
#include <string_view>

#include "engine/types/frontier.hpp"
#include "engine/types/result.hpp"
#include "engine/types/settings.hpp"
#include "problem/problem.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

std::string_view keyword(Method method);
std::string_view keyword(ViolationMeasure measure);
std::string_view keyword(Sense sense);
std::string_view keyword(SymbolKind kind);
std::string_view keyword(ConflictMember::Kind kind);
std::string_view keyword(Stop stop);
std::string_view keyword(IntegerCuts kind);
std::string_view keyword(Source source);
std::string_view keyword(Frontier::End end);

// The coarser `status` of a run that ended so.
std::string_view status_of(Stop stop);

// `priority 2`, or `no priority`.
std::string tier_name(const Problem& problem, int tier);

// `cost`, or `earnings` when maximising.
std::string_view objective_word(const Problem& problem);
// What a better objective does: `save` or `earn`.
std::string_view gain_word(const Problem& problem);

}  // namespace pfsddp::report
