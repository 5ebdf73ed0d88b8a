#include "lp/version.hpp"

#include <Clp_C_Interface.h>

namespace pfsddp::lp {

std::string solver_version() {
  return std::string("Clp ") + Clp_Version();
}

}  // namespace pfsddp::lp
