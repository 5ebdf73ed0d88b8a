// What the tests of app/ share.
#pragma once

#include "app/failure.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {

template <class Call>
void check_failure(app::Cause cause, const std::string& words, const Call& call) {
  try {
    call();
    FAIL_CHECK("nothing was thrown, instead of: ", words);
  } catch (const app::Failure& failure) {
    CHECK(failure.cause == cause);
    CHECK_HAS(render(failure.diagnostics.at(0), false), words);
  }
}

}  // namespace pfsddp::testing
