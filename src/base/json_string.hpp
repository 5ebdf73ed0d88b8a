// For the writers that stream their JSON, with no document tree.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp {

// Saved policies must keep their bytes, so the escapes must not change.
//
// In quotes. Whatever could steer a terminal is escaped, and a byte that is no UTF-8 is taken for Latin-1.
std::string json_string(std::string_view text);

}  // namespace pfsddp
