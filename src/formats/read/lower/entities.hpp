// The names of a file -> symbols and entities.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/read/input/name_table.hpp"
#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

class Entities {
 public:
  explicit Entities(Problem& problem) : problem_(problem) {}

  // The same for the same name and kind. `flow[a,b]` is a member of the symbol `flow`.
  EntityIndex of(std::string_view name, SymbolKind kind, const Place& origin);

 private:
  Problem& problem_;
  NameTable symbols_, entities_;  // Each name has its kind in front.
};

// Adds `#2`, `#3` and so on to a name that its stage already has.
void make_names_distinct(std::vector<Item>& items);

}  // namespace pfsddp::reader
