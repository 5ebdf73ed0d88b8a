#include "tests/support/parsed_json.hpp"

#include <nlohmann/json.hpp>

namespace pfsddp::testing {
namespace {

void collect(const nlohmann::json& value, const std::string& pointer,
             std::map<std::string, std::string>& values) {
  if (value.is_structured() && !value.empty()) {
    for (const auto& item : value.items()) collect(item.value(), pointer + '/' + item.key(), values);
  } else {
    values[pointer] = value.is_string() ? value.get<std::string>() : value.dump();
  }
}

}  // namespace

ParsedJson::ParsedJson(const std::string& text) {
  collect(nlohmann::json::parse(text), "", values_);
}

std::map<std::string, std::string> ParsedJson::without_times() const {
  auto values = values_;
  std::erase_if(values, [](const auto& value) { return value.first.ends_with("/seconds"); });
  return values;
}

}  // namespace pfsddp::testing
