// Text as editors and spreadsheets save it -> UTF-8, and the little that the project knows of Unicode.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pfsddp {

// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Windows-1252 with any line end. None if it is not text.
std::optional<std::string> decode_text(std::string_view bytes);

struct TextFile {
  std::optional<std::string> text{};  // Decoded.
  std::string failure{};              // Why there is no text.
  bool doubtful = false;  // It was read as Windows-1252, but looks like the code page of another script.
};

TextFile read_text(const std::filesystem::path& path);

struct Character {
  char32_t code = 0;
  int bytes = 1;
  bool valid = true;  // If not, `code` is the one byte that is no UTF-8.
};

// `text` must not be empty.
Character first_character(std::string_view text);

int count_characters(std::string_view text);

// The columns that a terminal gives the character: 0, 1 or 2.
int display_width(char32_t code);

// Whether the character may start a name: an underscore, or a letter of any script.
bool is_letter(char32_t code);

// The text with every character that would steer a terminal spelled out, as in `\x1b`.
std::string printable(std::string_view text);

// Without the spaces, tabs and no-break spaces at its ends.
std::string_view trim(std::string_view text);

// With commas between them.
std::string joined(const std::vector<std::string>& parts);

// What stands between the quotes at the ends of `quoted`, where a doubled quote is one.
std::string unquote(std::string_view quoted);

// The number that the whole text spells: a decimal, or `inf` with an optional sign. Never NaN.
std::optional<double> read_number(std::string_view text);

}  // namespace pfsddp
