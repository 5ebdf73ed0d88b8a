// Names, numbered in the order of their first mention.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/index.hpp"

namespace pfsddp::reader {

class NameTable {
 public:
  struct Added {
    int number;
    bool is_new;
  };

  Added add(std::string_view name) {
    if (const std::optional<int> known = find(name)) return {*known, false};
    const int number = size();
    numbers_.emplace(*names_.emplace_back(std::make_unique<std::string>(name)), number);
    return {number, true};
  }

  [[nodiscard]] std::optional<int> find(std::string_view name) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
  }

  const std::string& operator[](int number) const { return *names_[number]; }
  [[nodiscard]] int size() const { return count(names_); }

 private:
  std::vector<std::unique_ptr<std::string>> names_;  // They never move: `numbers_` views them.
  std::unordered_map<std::string_view, int> numbers_;
};

}  // namespace pfsddp::reader
