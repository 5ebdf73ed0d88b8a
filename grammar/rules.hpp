// The way into the Spirit grammar, free of Boost so that only rules.cpp pays for compiling it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "grammar/syntax.hpp"

namespace pfsddp::syntax {

struct Attempt {
  std::optional<Node> node{};
  int end = 0;             // Past the last token that was accepted.
  std::string expected{};  // What had to follow there. Empty if not even the first token fitted.
  bool too_deep = false;
};

// A statement up to its `;`, which is left to the caller.
Attempt match_statement(std::string_view text, int file, int from);
Attempt match_expression(std::string_view text, int file, int from);

// Past the spaces and comments at `from`.
int skip_blanks(std::string_view text, int from);

// The name or keyword at `from`. Empty if there is none.
std::string_view word_at(std::string_view text, int from);

// The ASCII operator for a typeset one such as `≤` that `text` starts with. Empty if there is none.
std::string_view plain_operator(std::string_view text);

bool is_operator_word(std::string_view candidate);

}  // namespace pfsddp::syntax
