#include "report/html/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/json_string.hpp"
#include "base/text.hpp"

namespace pfsddp::report::html {

// Without a `<`, no text can end the element or open a comment in it.
Json json_string(std::string_view text) {
  Json json;
  for (const char byte : pfsddp::json_string(printable(text))) {
    if (byte == '<') {
      json += "\\u003c";
    } else {
      json += byte;
    }
  }
  return json;
}

Json json_number(std::optional<double> value, int digits) {
  if (!value || !std::isfinite(*value)) return "null";
  if (*value == 0) return "0";
  std::array<char, 32> text{};
  Json json(
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), *value, std::chars_format::general, digits).ptr);
  if (const std::size_t plus = json.find('+'); plus != Json::npos) {
    json.erase(plus, json[plus + 1] == '0' ? 2 : 1);  // 1e+07 is 1e7.
  }
  return json;
}

Json json_bool(bool value) {
  return value ? "true" : "false";
}

Json json_array(const std::vector<Json>& items) {
  return fmt::format("[{}]", fmt::join(items, ","));
}

Json json_strings(const std::vector<std::string>& texts) {
  std::vector<Json> items(texts.size());
  std::ranges::transform(texts, items.begin(), json_string);
  return json_array(items);
}

Json json_object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json json = "{";
  for (const auto& [key, value] : members) {
    json.append(json.size() > 1 ? ",\"" : "\"").append(key).append("\":").append(value);
  }
  return json + '}';
}

}  // namespace pfsddp::report::html
