#include "tests/bench/baseline.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <memory>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace pfsddp::bench {
namespace {

std::string for_shell(const std::string& word) {
  std::string text = "'";
  for (const char letter : word) text += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return text + "'";
}

}  // namespace

std::vector<Point> solve_with_baseline(const Run& run) {
  const Settings& settings = run.settings;
  std::string command = fmt::format(
      "{} solve {} --json --quiet --explain 0 --simulations 0 --gap {} --iterations {} --threads {}",
      for_shell(run.baseline), for_shell(run.model), target_gap(settings), settings.iterations.value(),
      settings.threads);
  if (settings.violation == ViolationMeasure::expected) command += " --violation expected";
  for (const auto& [name, value] : run.overrides)
    command += " --set " + for_shell(fmt::format("{}={}", name, value));

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(popen(command.c_str(), "r"), pclose);
  if (!output) throw std::runtime_error("cannot run " + command);
  const nlohmann::json summary = nlohmann::json::parse(output.get(), nullptr, false);
  if (!summary.contains("history")) throw std::runtime_error("no summary came from " + command);
  std::vector<Point> history;
  for (const nlohmann::json& iteration : summary["history"]) {
    const nlohmann::json& bound = iteration.at("cost_bound");
    history.push_back({iteration.at("seconds"), bound.is_null() ? unknown : bound.get<double>()});
  }
  return history;
}

}  // namespace pfsddp::bench
