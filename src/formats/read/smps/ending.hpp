// Whether a stoch file without ENDATA is whole.
#pragma once

#include <optional>
#include <string>

#include "formats/read/smps/stoch.hpp"

namespace pfsddp::reader::smps {

// Why the file looks cut off, if it does. `stoch` is as it was written: not sorted, and not rescaled. `last`
// is the case that was read last, or null. A cut between two distributions leaves no sign.
std::optional<std::string> sign_of_cut(const Stoch& stoch, const Case* last);

}  // namespace pfsddp::reader::smps
