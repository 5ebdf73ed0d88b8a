// libFuzzer's entry points. It passes over options with two dashes, so `--target=NAME` picks the target.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "tests/fuzz/targets.hpp"

namespace {

const pfsddp::fuzz::Target* chosen = nullptr;

using Pieces = std::vector<std::string_view>;

// The longest runs of bytes that belong.
Pieces runs_in(std::string_view text, bool (*belongs)(char)) {
  Pieces runs;
  for (auto end = text.begin(); end != text.end();) {
    const auto begin = std::find_if(end, text.end(), belongs);
    end = std::find_if_not(begin, text.end(), belongs);
    if (begin != end) runs.emplace_back(begin, end);
  }
  return runs;
}

bool is_in_word(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || byte == '.';
}

bool is_number(std::string_view word) {
  return word.front() >= '0' && word.front() <= '9';
}

// Changed bytes seldom get past the syntax. This changes a number, a name or a line as a whole.
std::string edited(std::string_view text, std::minstd_rand& random) {
  constexpr std::array numbers{"0",    "1",     "2",    "3",     "-1",     "0.5",    "1e-17",     "5e-324",
                               "9e19", "-9e19", "1e20", "1e308", "-1e308", "1e-200", "2147483648"};
  const auto any_of = [&](const auto& items) { return items[random() % items.size()]; };
  const bool by_line = random() % 4 == 0;
  Pieces pieces = by_line ? runs_in(text, [](char byte) { return byte != '\n'; }) : runs_in(text, is_in_word);
  if (pieces.empty()) return std::string(text);
  const std::string_view old = any_of(pieces);
  std::string replacement;
  if (by_line) {
    if (random() % 3 != 0) replacement = fmt::format("{}\n{}", old, any_of(pieces));
  } else if (is_number(old)) {
    replacement = any_of(numbers);
  } else {
    // Names in the seeds are short, and keywords are long.
    std::erase_if(pieces, [&](std::string_view word) { return (word.size() < 3) != (old.size() < 3); });
    replacement = any_of(pieces);
  }
  return std::string(text).replace(old.data() - text.data(), old.size(), replacement);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are libFuzzer's.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  for (const std::string_view argument : std::span(*arguments, *count)) {
    for (const pfsddp::fuzz::Target& target : pfsddp::fuzz::targets()) {
      if (argument == fmt::format("--target={}", target.name)) chosen = &target;
    }
  }
  if (chosen != nullptr) return 0;
  fmt::print(stderr, "Give one of:\n");
  for (const pfsddp::fuzz::Target& target : pfsddp::fuzz::targets())
    fmt::print(stderr, "  --target={}\n", target.name);
  std::exit(2);
}

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* bytes, std::size_t size, std::size_t room);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* bytes, std::size_t size, std::size_t room,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 3 == 0) return LLVMFuzzerMutate(bytes, size, room);
  char* const text = reinterpret_cast<char*>(bytes);
  return edited({text, size}, random).copy(text, room);
}

// A broken promise is an exception that nothing catches, which libFuzzer reports as a crash.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  chosen->accepts({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
