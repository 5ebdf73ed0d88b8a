// What the library's tests share. They see only its installed headers.
#pragma once

#include <doctest/doctest.h>

#include <pfsddp/pfsddp.hpp>

#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {

inline doctest::Approx near(double value) {
  return doctest::Approx(value).epsilon(1e-6);
}

inline Training trained(const Model& model) {
  return train(model, {.gap = 1e-8, .threads = 1});
}

template <class Call>
void check_refusal(Error::Kind kind, const std::string& words, const Call& call) {
  try {
    static_cast<void>(call());
    FAIL_CHECK("nothing was thrown, instead of: ", words);
  } catch (const Error& error) {
    CHECK_MESSAGE(error.kind() == kind, words);
    CHECK_HAS(std::string(error.what()), words);
  }
}

}  // namespace pfsddp::testing
