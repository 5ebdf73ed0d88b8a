// The case of ASCII letters, whatever the locale.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp::reader {

inline std::string with_alphabet(std::string_view text, char from, char to) {
  std::string result(text);
  for (char& byte : result) {
    if (byte >= from && byte <= from + ('z' - 'a')) byte = static_cast<char>(byte - from + to);
  }
  return result;
}

inline std::string upper_case(std::string_view text) {
  return with_alphabet(text, 'a', 'A');
}

inline std::string lower_case(std::string_view text) {
  return with_alphabet(text, 'A', 'a');
}

}  // namespace pfsddp::reader
