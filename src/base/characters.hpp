// The characters of UTF-8 text, one at a time.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp {

struct Character {
  char32_t code = 0;
  int bytes = 1;
  bool valid = true;  // If not, `code` is the one byte that is no UTF-8.
};

// `text` must not be empty.
Character first_character(std::string_view text);

// `code` must be a Unicode scalar value.
void append_character(std::string& text, char32_t code);

int count_characters(std::string_view text);

// The columns that a terminal gives the character: 0, 1 or 2.
int display_width(char32_t code);

// Whether the character may start a name: an underscore, or a letter of any script.
bool is_letter(char32_t code);

}  // namespace pfsddp
