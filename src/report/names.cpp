#include "report/names.hpp"

#include <array>

namespace pfsddp::report {

std::string_view keyword(Method method) {
  switch (method) {
    case Method::pf:
      return "pf";
    case Method::paper:
      return "paper";
    case Method::penalty:
      return "penalty";
    case Method::extensive:
      return "extensive";
  }
  return {};
}

std::string_view keyword(ViolationMeasure measure) {
  return measure == ViolationMeasure::worst ? "worst" : "expected";
}

std::string_view keyword(Sense sense) {
  return sense == Sense::minimize ? "minimize" : "maximize";
}

std::string_view keyword(SymbolKind kind) {
  switch (kind) {
    case SymbolKind::state:
      return "state";
    case SymbolKind::variable:
      return "var";
    case SymbolKind::expression:
      return "expr";
    case SymbolKind::constraint:
      return "constraint";
    case SymbolKind::hard:
      return "hard";
    case SymbolKind::cost:
      return "cost";
    case SymbolKind::internal:
      return "internal";
  }
  return {};
}

std::string_view keyword(ConflictMember::Kind kind) {
  constexpr std::array<std::string_view, 7> words{"row",   "lower_bound", "upper_bound", "initial_state",
                                                  "rises", "falls",       "integer"};
  return words.at(static_cast<int>(kind));
}

std::string_view keyword(Stop stop) {
  switch (stop) {
    case Stop::converged:
      return "converged";
    case Stop::gap_estimated:
      return "gap_estimated";
    case Stop::simulated:
      return "simulated";
    case Stop::iteration_limit:
      return "iteration_limit";
    case Stop::time_limit:
      return "time_limit";
    case Stop::stalled:
      return "stalled";
    case Stop::integer_gap:
      return "integer_gap";
    case Stop::dead_end:
      return "dead_end";
    case Stop::too_noisy:
      return "too_noisy";
    case Stop::interrupted:
      return "interrupted";
    case Stop::infeasible:
      return "infeasible";
    case Stop::unbounded:
      return "unbounded";
    case Stop::numerical_failure:
      return "numerical_failure";
    case Stop::too_large:
      return "too_large";
  }
  return {};
}

std::string_view keyword(IntegerCuts kind) {
  constexpr std::array<std::string_view, 4> words{"relaxation", "strengthened", "lagrangian", "l-shaped"};
  return words.at(static_cast<int>(kind));
}

std::string_view keyword(Source source) {
  if (source == Source::given) return "given";
  return source == Source::tree ? "tree" : "sample";
}

std::string_view keyword(Frontier::End end) {
  switch (end) {
    case Frontier::End::complete:
      return "converged";
    case Frontier::End::point_limit:
      return "point_limit";
    case Frontier::End::unproven:
      return "unproven";
    case Frontier::End::interrupted:
      return "interrupted";
  }
  return {};
}

std::string tier_name(const Problem& problem, int tier) {
  const std::optional<int>& priority = problem.priorities[tier];
  return priority ? "priority " + std::to_string(*priority) : "no priority";
}

std::string_view objective_word(const Problem& problem) {
  return problem.sense == Sense::minimize ? "cost" : "earnings";
}

std::string_view gain_word(const Problem& problem) {
  return problem.sense == Sense::minimize ? "save" : "earn";
}

std::string_view status_of(Stop stop) {
  switch (stop) {
    case Stop::simulated:
      return "ok";
    case Stop::iteration_limit:
    case Stop::time_limit:
    case Stop::stalled:
    case Stop::integer_gap:
    case Stop::too_noisy:
    case Stop::gap_estimated:
      return "limit";
    case Stop::numerical_failure:
    case Stop::dead_end:
    case Stop::too_large:
      return "error";
    default:
      return keyword(stop);
  }
}

}  // namespace pfsddp::report
