// How near two solves of one problem must come.
#pragma once

#include <doctest/doctest.h>

namespace pfsddp::test {

inline doctest::Approx about(double value) {
  return doctest::Approx(value).epsilon(1e-5);
}

}  // namespace pfsddp::test
