// The other programs that read what is installed. `./setup.sh test` installs them.
#pragma once

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {

inline bool has_tool(const Shell& shell, const std::string& name) {
  const bool found = shell.run("command -v " + name).exit == 0;
  if (!found) MESSAGE("Skipped: there is no ", name, " here.");
  return found;
}

}  // namespace pfsddp::testing
