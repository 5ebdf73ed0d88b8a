// What a misspelt word was meant to be.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pfsddp {

// The first candidate that the fewest slips turn into `word`, if they are few for its length. A slip adds,
// drops or changes a character, or swaps two. Case is free. `word` itself is no answer.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace pfsddp
