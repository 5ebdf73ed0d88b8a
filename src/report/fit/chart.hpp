// A small chart of a real series and a synthetic one, as inline SVG. The page's style colours it.
#pragma once

#include <string>

#include "fit/history.hpp"

namespace pfsddp::report {

struct PairChart {
  std::string title{};
  std::string axis{};  // What the positions 1, 2, ... are.
  fit::Vector real{};  // A gap breaks its line.
  fit::Vector synthetic{};
  bool is_wide = false;
};

std::string chart_html(const PairChart& chart);

}  // namespace pfsddp::report
