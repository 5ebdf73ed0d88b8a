// The stoch file: which numbers of the core are random, and how.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/read/smps/timeline.hpp"

namespace pfsddp::reader::smps {

// One number of the core. It need not be written there.
struct Element {
  enum class Kind { coefficient, cost, rhs, constant, range, lower, upper };

  Kind kind = Kind::rhs;
  int row = 0, column = 0;  // 0 where the kind has none.
  std::string name{};       // For labels and messages.
  Place origin{};           // Its first mention.
  // The stoch file leaves these two to the caller.
  int stage = 0;  // The one that needs it.
  double core_value = 0;
};

enum class Modifier { replace, add, multiply };

struct Setting {
  int element = 0;
  Modifier modifier = Modifier::replace;
  double value = 0;
  Place origin{};

  [[nodiscard]] double applied_to(double number) const {
    return modifier == Modifier::replace ? value
           : modifier == Modifier::add   ? number + value
                                         : number * value;
  }
};

// Its settings are sorted by element, and none repeats.
struct Case {
  double probability = 0;
  std::vector<Setting> settings{};
};

// An INDEP variable or a block. It is independent of all else.
struct Distribution {
  std::string name{};
  bool is_block = false;
  std::optional<int> period{};
  Place origin{};
  std::vector<Case> cases{};
};

inline constexpr int root = -1;

// A scenario. Its probability is that of the whole path.
struct Path : Case {
  std::string_view name{};
  int parent = root;
  int period = 0;  // The first in which it differs from its parent.
  Place origin{};
};

struct Stoch {
  std::vector<Element> elements{};
  std::vector<Distribution> distributions{};
  std::vector<Path> paths{};
};

Stoch read_stoch(const File& file, const Core& core, const Timeline& time, DiagnosticLog& log);

}  // namespace pfsddp::reader::smps
