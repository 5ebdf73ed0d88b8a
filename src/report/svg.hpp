// What the SVG figures share.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp::report {

// A user's text as the content of an element.
std::string xml_text(std::string_view label);

// About three digits.
std::string brief(double amount);

// A text element of the class `kind`, on a line of its own.
std::string text_at(double x, double y, std::string_view kind, std::string_view markup);

}  // namespace pfsddp::report
