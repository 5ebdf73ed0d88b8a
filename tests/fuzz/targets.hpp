// The readers as functions of one string of bytes, for libFuzzer and for the replay of its corpus.
#pragma once

#include <span>
#include <string_view>

namespace pfsddp::fuzz {

struct Target {
  std::string_view name{};
  // Whether the reader accepts the input, in which a line `====` parts one file from the next. Throws
  // BrokenPromise if its answer is unsound.
  bool (*accepts)(std::string_view input) = nullptr;
};

std::span<const Target> targets();

}  // namespace pfsddp::fuzz
