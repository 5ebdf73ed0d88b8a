// The files of web/, which the build embeds.
#pragma once

#include <string_view>

namespace pfsddp::report::html {

extern const std::string_view frame;  // HTML with {{holes}}.
extern const std::string_view style;
extern const std::string_view script;
extern const std::string_view version;

}  // namespace pfsddp::report::html
