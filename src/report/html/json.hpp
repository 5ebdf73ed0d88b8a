// JSON text that is safe inside a <script> element, with no more digits than a chart needs.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pfsddp::report::html {

using Json = std::string;

// Any bytes. What is invisible or no UTF-8 is spelled out, as on a terminal.
Json json_string(std::string_view text);

// `null` unless it is finite.
Json json_number(std::optional<double> value, int digits = 10);

Json json_bool(bool value);
Json json_array(const std::vector<Json>& items);
Json json_strings(const std::vector<std::string>& texts);
Json json_object(std::initializer_list<std::pair<std::string_view, Json>> members);

}  // namespace pfsddp::report::html
