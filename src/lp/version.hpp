// Which LP solver the program runs on.
#pragma once

#include <string>

namespace pfsddp::lp {

// As in `Clp 1.17.6`: the library that is loaded, which need not be the one it was built with.
std::string solver_version();

}  // namespace pfsddp::lp
