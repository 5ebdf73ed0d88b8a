// Knows the exports and stage listings of release 0.1.0, which have no mark, by their layout.
#pragma once

#include <iosfwd>

namespace pfsddp::app {

// Every line must be one that the release could have written in that place. So an added comment, or a pass
// through another program, is noticed, but a changed number is not.
bool is_unmarked_export(std::istream& text);

}  // namespace pfsddp::app
