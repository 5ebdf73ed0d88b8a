#include "formats/read/smps/schedule.hpp"

#include <algorithm>

namespace pfsddp::reader::smps {
namespace {

using Kind = Element::Kind;

bool is_in_row(const Element& element) {
  return element.kind == Kind::coefficient || element.kind == Kind::rhs || element.kind == Kind::range;
}

// One setting for each element that the cases set.
template <class Cases>
std::vector<const Setting*> first_settings(const Cases& cases) {
  std::vector<const Setting*> all;
  for (const Case& one : cases) {
    for (const Setting& setting : one.settings) all.push_back(&setting);
  }
  std::ranges::stable_sort(all, {}, &Setting::element);
  all.erase(std::ranges::unique(all, {}, &Setting::element).begin(), all.end());
  return all;
}

void claim(const std::vector<const Setting*>& settings, const Stoch& stoch,
           std::vector<const Setting*>& claims) {
  for (const Setting* setting : settings) {
    const Setting*& earlier = claims[setting->element];
    if (earlier != nullptr &&
        (earlier->modifier == Modifier::replace || earlier->modifier != setting->modifier)) {
      Diagnostic diagnostic =
          diagnose(flaw::drawn_twice, setting->origin.span(), stoch.elements[setting->element].name);
      diagnostic.related.push_back({earlier->origin.span(), phrase(note::first_here)});
      throw Refusal{std::move(diagnostic)};
    }
    earlier = setting;
  }
}

// The first period is decided before anything else is known, so a label that says otherwise is a slip.
void choose_period(Distribution& distribution, const std::vector<const Setting*>& settings,
                   const Stoch& stoch, const Timeline& time, DiagnosticLog& log) {
  if (settings.empty()) {
    distribution.period = distribution.period.value_or(0);
    return;
  }
  const auto stage_of = [&](const Setting* setting) { return stoch.elements[setting->element].stage; };
  const Setting* first = std::ranges::min(settings, {}, stage_of);
  const int needed = stage_of(first);
  const int written = distribution.period.value_or(needed);
  distribution.period = written == 0 ? needed : written;
  if (written >= needed || stoch.elements[first->element].kind == Kind::constant) return;
  if (written == 0) {
    warn(log, flaw::shared_start, distribution.origin);
  } else {
    warn(log, flaw::other_period, first->origin, stoch.elements[first->element].name, time.periods[needed],
         time.periods[written]);
  }
}

void postpone(Element& element, int period, const Place& place, Timeline& time, DiagnosticLog& log) {
  if (element.kind == Kind::lower || element.kind == Kind::upper)
    refuse(flaw::known_too_late, place, element.name, time.periods[element.stage], time.periods[period]);
  warn(log, flaw::other_period, place, element.name, time.periods[element.stage], time.periods[period]);
  element.stage = period;
  if (is_in_row(element)) time.of_row[element.row] = std::max(time.of_row[element.row], period);
}

}  // namespace

void schedule(Stoch& stoch, Timeline& time, DiagnosticLog& log) {
  for (Element& element : stoch.elements) {
    element.stage = is_in_row(element)               ? time.of_row[element.row]
                    : element.kind == Kind::constant ? time.periods.size() - 1
                                                     : time.of_column[element.column];
  }
  std::vector<const Setting*> claims(stoch.elements.size());
  claim(first_settings(stoch.paths), stoch, claims);
  for (Distribution& distribution : stoch.distributions) {
    const std::vector<const Setting*> settings = first_settings(distribution.cases);
    claim(settings, stoch, claims);
    choose_period(distribution, settings, stoch, time, log);
    for (const Setting* setting : settings) {
      Element& element = stoch.elements[setting->element];
      if (element.stage < *distribution.period)
        postpone(element, *distribution.period, setting->origin, time, log);
    }
  }
  for (Element& element : stoch.elements) {
    if (is_in_row(element)) element.stage = time.of_row[element.row];
  }
}

}  // namespace pfsddp::reader::smps
