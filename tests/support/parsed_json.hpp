// A JSON document for tests to look into. It keeps the slow-to-compile JSON library in one file.
#pragma once

#include <map>
#include <string>

namespace pfsddp::testing {

class ParsedJson {
 public:
  // Throws unless `text` is exactly one valid document.
  explicit ParsedJson(const std::string& text);

  // The value at a pointer such as `/cost/bound`: a string without its quotes, anything else as JSON writes
  // it. Throws if there is none.
  [[nodiscard]] const std::string& at(const std::string& pointer) const { return values_.at(pointer); }
  [[nodiscard]] double number(const std::string& pointer) const { return std::stod(at(pointer)); }
  [[nodiscard]] bool has(const std::string& pointer) const { return values_.contains(pointer); }

  // All values but the timings, which differ from run to run.
  [[nodiscard]] std::map<std::string, std::string> without_times() const;

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace pfsddp::testing
