// Runs the real program as a user would: from a shell, in a folder of its own.
#pragma once

#include <string>

#include "tests/support/parsed_json.hpp"
#include "tests/support/scratch.hpp"

namespace pfsddp::testing {

struct Run {
  int exit = 0;
  std::string out{};
  std::string err{};

  [[nodiscard]] ParsedJson json() const { return ParsedJson(out); }
};

// `pfsddp` is on its path. Its folder links to models/ and, as cases/, to tests/cli/models/.
class Shell : public Scratch {
 public:
  Shell();

  Run run(const std::string& script) const;

  [[nodiscard]] std::string read(const std::string& name) const { return read_file(path() / name); }
};

}  // namespace pfsddp::testing
