#include "report/frontier/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/text.hpp"
#include "report/csv/cells.hpp"
#include "report/names.hpp"
#include "report/size.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_named = 3;  // Of the constraints that give way at one point.

std::vector<std::string> names_giving_way(const Problem& problem, const FrontierPoint& point) {
  std::vector<std::string> names;
  names.reserve(point.giving_way.size());
  for (const EntityIndex entity : point.giving_way) names.push_back(name_of(problem, entity));
  return names;
}

std::string giving_way_text(const Problem& problem, const FrontierPoint& point) {
  std::vector<std::string> names = names_giving_way(problem, point);
  const int more = count(names) - most_named;
  if (more <= 0) return printable(joined(names));
  names.resize(most_named);
  return fmt::format("{} and {} more", printable(joined(names)), more);
}

std::string figure_with(double value, double half_width) {
  return figure(value) + (half_width > 0 ? " +/- " + figure(half_width) : "");
}

// The names go last, where they lean left and their length disturbs nothing.
std::string points_table(const Problem& problem, const Frontier& frontier) {
  const bool minimizes = problem.sense == Sense::minimize;
  std::vector<std::vector<std::string>> rows{
      {"point", "violation", std::string(objective_word(problem)), minimizes ? "saving" : "gain", "price"}};
  std::vector<std::string> names{"begins to give way"};
  for (int k = 0; k < count(frontier.points); ++k) {
    const FrontierPoint& point = frontier.points[k];
    rows.push_back({std::to_string(k + 1), figure_with(point.violation, point.violation_half_width),
                    figure_with(point.cost, point.cost_half_width), figure(saving_at(frontier, k)),
                    figure(point.price)});
    names.push_back(giving_way_text(problem, point));
  }
  std::string text = aligned(rows, 1);
  std::size_t end = 0;
  for (const std::string& name : names) {
    end = text.find('\n', end);
    if (!name.empty()) text.insert(end, "  " + name);
    end = text.find('\n', end) + 1;
  }
  return text;
}

std::string_view end_text(Frontier::End end) {
  switch (end) {
    case Frontier::End::complete:
      return "converged.";
    case Frontier::End::point_limit:
      return "not converged: stopped at the limit of --points.";
    case Frontier::End::unproven:
      return "not converged: some point was not proven to the gap.";
    case Frontier::End::interrupted:
      return "not converged: interrupted.";
  }
  return {};
}

std::string status_table(const Problem& problem, const Frontier& frontier, const std::string& saved) {
  const Result& first = frontier.first;
  std::vector<std::vector<std::string>> rows{
      {"evaluation", first.evaluation->exact ? "exact" : "estimated on samples, with 95% intervals"}};
  // Finer figures are of the solver's tolerances.
  const double gap = frontier.gap.value_or(0) < 1e-6 ? 0 : *frontier.gap;
  rows.push_back(
      {"gap", frontier.gap
                  ? percent(gap) + ", at most, between the lines through the points and the proven bound"
                  : "unknown: there is no bound yet"});
  if (!first.violation_settled())
    rows.push_back({"", "the first point's violation is not proven to be the least"});
  std::vector<int> unproven;
  for (int k = 0; k < count(frontier.points); ++k) {
    if (frontier.points[k].stop != Stop::converged) unproven.push_back(k + 1);
  }
  if (!unproven.empty())
    rows.push_back({"it needs", "more training, or a larger --gap, for point " + ranges(unproven)});
  const std::string work =
      first.method == Method::extensive ? "" : ", " + counted(frontier.iterations, "iteration");
  rows.push_back({"run", fmt::format("method {}, {}{}, {:.2f} s", keyword(first.method),
                                     counted(frontier.runs, "run"), work, frontier.seconds)});
  if (!saved.empty()) {
    const std::string file = (std::filesystem::path(saved) / point_file_name(0)).string();
    rows.push_back({"saved", printable(file) +
                                 (frontier.points.size() > 1 ? " and so on: the policy of each point" : "")});
  }
  return aligned(rows, 2) + sample_note(problem);
}

}  // namespace

double saving_at(const Frontier& frontier, int k) {
  return std::abs(frontier.points[k].cost - frontier.points.front().cost);
}

std::string point_file_name(int k) {
  return fmt::format("point-{}.json", k + 1);
}

std::string violation_axis_text(const Problem& problem) {
  return fmt::format("{}weighted violation{}", is_deterministic(problem) ? "" : "expected ",
                     tier_count(problem) > 1 ? " with " + tier_name(problem, tier_count(problem) - 1) : "");
}

std::string frontier_text(const Problem& problem, const Frontier& frontier, const std::string& saved) {
  const bool minimizes = problem.sense == Sense::minimize;
  const std::string_view kind = is_risk_averse(problem)     ? "risk-adjusted "
                                : is_deterministic(problem) ? ""
                                                            : "expected ";
  const std::string_view verb = minimizes ? "saves" : "earns";
  std::string text = fmt::format("The {} {}{} at each {}\n", minimizes ? "least" : "greatest", kind,
                                 objective_word(problem), violation_axis_text(problem)) +
                     points_table(problem, frontier);
  text += fmt::format("  The price is what each further unit of violation {}, up to the next point.\n", verb);
  if (tier_count(problem) > 1)
    text += "  The higher priorities are kept to their least violation throughout.\n";
  if (frontier.endless)
    text +=
        fmt::format("  The curve has no end: past the last point, each unit {} at least its price.\n", verb);
  return fmt::format("{}\nStatus: {}\n{}", text, end_text(frontier.end),
                     status_table(problem, frontier, saved));
}

std::string frontier_csv(const Problem& problem, const Frontier& frontier) {
  std::string text =
      "point,violation,cost,saving,price,giving_way,violation_half_width,cost_half_width,cost_bound\n";
  for (int k = 0; k < count(frontier.points); ++k) {
    const FrontierPoint& point = frontier.points[k];
    text += fmt::format("{},{},{},{},{},{},{},{},{}\n", k + 1, csv_number(point.violation),
                        csv_number(point.cost), csv_number(saving_at(frontier, k)), csv_number(point.price),
                        csv_cell(fmt::format("{}", fmt::join(names_giving_way(problem, point), "; "))),
                        csv_number(point.violation_half_width), csv_number(point.cost_half_width),
                        point.cost_bound ? csv_number(*point.cost_bound) : "");
  }
  return text;
}

}  // namespace pfsddp::report
