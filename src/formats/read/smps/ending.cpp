#include "formats/read/smps/ending.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::reader::smps {
namespace {

// Rounded probabilities miss 1 too, as 3 x 0.333 does. A shortfall passes for that only if they are all
// equal, and one more would bring the sum no nearer. Where the file went on to other things, any small one
// does.
template <class Cases>
std::optional<std::string> missing_probability(const Cases& cases, const std::string& owner,
                                               const Case* last) {
  constexpr double rounding = 0.002;
  double total = 0;
  for (const Case& one : cases) total += one.probability;
  const double each = cases.front().probability;
  const bool are_equal = std::ranges::all_of(cases, [&](const Case& one) { return one.probability == each; });
  const double shortfall = &cases.back() == last ? probability_tolerance : rounding;
  if (total >= 1 - shortfall && total <= 1 + rounding) return std::nullopt;
  if (are_equal && std::abs(total - 1) < std::min(each / 2, 10 * rounding)) return std::nullopt;
  return fmt::format("the probabilities of {} add up to {:.8g}", owner, total);
}

// Whether the last case lists only the start of what each of the others lists.
bool stops_short(const Case& last, const std::vector<const Case*>& others) {
  return !others.empty() && std::ranges::all_of(others, [&](const Case* other) {
    const auto [own, theirs] =
        std::ranges::mismatch(last.settings, other->settings, {}, &Setting::element, &Setting::element);
    return own == last.settings.end() && theirs != other->settings.end();
  });
}

}  // namespace

std::optional<std::string> sign_of_cut(const Stoch& stoch, const Case* last) {
  if (last == nullptr) return "its last section has no outcome";
  std::vector<const Case*> alike;
  for (const Distribution& distribution : stoch.distributions) {
    if (auto sign = missing_probability(distribution.cases, fmt::format("`{}`", distribution.name), last))
      return sign;
    if (&distribution.cases.back() != last) continue;
    for (const Case& one : distribution.cases) {
      if (&one != last) alike.push_back(&one);
    }
  }
  if (!stoch.paths.empty()) {
    if (auto sign = missing_probability(stoch.paths, "the scenarios", last)) return sign;
    for (const Path& path : stoch.paths) {
      if (&stoch.paths.back() == last && &path != last && path.period == stoch.paths.back().period &&
          !path.settings.empty())
        alike.push_back(&path);
    }
  }
  if (last->settings.empty() || stops_short(*last, alike))
    return "its last outcome has fewer entries than the others";
  return std::nullopt;
}

}  // namespace pfsddp::reader::smps
