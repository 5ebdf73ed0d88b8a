// Checks on a piece of text that show all of it when they fail.
#pragma once

#include <doctest/doctest.h>

#include <string>

namespace pfsddp::testing {

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace pfsddp::testing

#define CHECK_HAS(text, part) CHECK_MESSAGE(pfsddp::testing::contains(text, part), std::string(text))
#define CHECK_LACKS(text, part) CHECK_FALSE_MESSAGE(pfsddp::testing::contains(text, part), std::string(text))
