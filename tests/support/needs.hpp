// Marks a test that needs another program: TEST_CASE("..." * needs("glpsol")). Where that is absent, the test
// is skipped, and tests/main.cpp says so.
#pragma once

#include <doctest/doctest.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <string>

namespace pfsddp::testing {

// A decorator of doctest, for a case or a suite.
struct Need {
  const char* name;
  bool met;

  template <class Test>
  void fill(Test& test) const {
    if (met) return;
    test.m_skip = true;
    test.m_description = name;
  }
};

inline Need needs(const char* program) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((folder + '/' + program).c_str(), X_OK) == 0) return {program, true};
  }
  return {program, false};
}

}  // namespace pfsddp::testing
