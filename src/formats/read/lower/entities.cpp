#include "formats/read/lower/entities.hpp"

#include <algorithm>

namespace pfsddp::reader {
namespace {

constexpr int most_indices = 8;

// Empty unless the name is of the form `a[b,c]`. name_of() spells it the same again.
std::vector<std::string> indices_in(std::string_view name) {
  const std::size_t bracket = name.find('[');
  if (bracket == 0 || bracket == std::string_view::npos || name.find(']') != name.size() - 1) return {};
  if (std::ranges::count(name, ',') >= most_indices) return {};
  std::vector<std::string> indices(1);
  for (const char byte : name.substr(bracket + 1, name.size() - bracket - 2)) {
    if (byte == ',') {
      indices.emplace_back();
    } else {
      indices.back() += byte;
    }
  }
  return std::ranges::any_of(indices, &std::string::empty) ? std::vector<std::string>() : indices;
}

}  // namespace

EntityIndex Entities::of(std::string_view name, SymbolKind kind, const Place& origin) {
  const auto keyed = [kind](std::string_view text) { return static_cast<char>(kind) + std::string(text); };
  const auto [entity, is_new] = entities_.add(keyed(name));
  if (is_new) {
    std::vector<std::string> indices = indices_in(name);
    const std::string_view stem = indices.empty() ? name : name.substr(0, name.find('['));
    const NameTable::Added symbol = symbols_.add(keyed(stem));
    if (symbol.is_new) problem_.symbols.push_back({std::string(stem), kind, origin.span()});
    problem_.entities.push_back({SymbolIndex(symbol.number), std::move(indices)});
  }
  return EntityIndex(entity);
}

void make_names_distinct(std::vector<Item>& items) {
  std::unordered_map<std::string, int> uses;
  for (Item& item : items) {
    const auto use = [&] { return ++uses[fmt::format("{} {}", item.stage, item.name)]; };
    for (int nth = use(); nth > 1; nth = use()) item.name += fmt::format("#{}", nth);
  }
}

}  // namespace pfsddp::reader
