// Text as editors and spreadsheets save it -> UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pfsddp {

// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Windows-1252 with any line end. None if it is not text.
std::optional<std::string> decode_text(std::string_view bytes);

struct TextFile {
  std::optional<std::string> text{};  // Decoded.
  std::string failure{};              // Why there is no text.
  bool doubtful = false;  // It was read as Windows-1252, but looks like the code page of another script.
};

// The same for a whole file, with the reason for a refusal.
TextFile text_in(std::string_view bytes);

}  // namespace pfsddp
