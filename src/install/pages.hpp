// The files that are made, at build time, from the declarations of the options.
#pragma once

#include <string>
#include <string_view>

#include "cli/usage.hpp"

namespace pfsddp::install {

// `data` is the folder of the installed models, and `docs` that of the manual.
std::string man_page(const cli::Usage& usage, std::string_view data, std::string_view docs);

std::string bash_completion(const cli::Usage& usage);
std::string zsh_completion(const cli::Usage& usage);
std::string fish_completion(const cli::Usage& usage);

}  // namespace pfsddp::install
