#include "tests/compiler/support.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>
#include <fstream>
#include <set>

#include "base/text.hpp"

namespace pfsddp::test {
namespace {

void append(std::string& text, std::string_view separator, const std::string& part) {
  text.append(text.empty() ? "" : separator).append(part);
}

std::string column_name(const Problem& problem, const Stage& stage, ColumnIndex column) {
  return fmt::format("{}{}", column.value < stage.incoming ? "<" : "",
                     name_of(problem, stage.columns[column]));
}

std::string terms(const Problem& problem, const Stage& stage, const SparsePattern& pattern,
                  const std::vector<double>& coefficients, int line) {
  std::string text;
  for (int k = pattern.start[line]; k < pattern.start[line + 1]; ++k) {
    append(text, " + ",
           fmt::format("{:g} {}", coefficients[k], column_name(problem, stage, pattern.column[k])));
  }
  return text;
}

std::string affine(const Problem& problem, const Stage& stage, const std::vector<EntityIndex>& names,
                   const SparsePattern& pattern, const std::vector<double>& coefficients,
                   const std::vector<double>& constants) {
  std::string text;
  for (int k = 0; k < count(names); ++k) {
    std::string sum = terms(problem, stage, pattern, coefficients, k);
    if (constants[k] != 0 || sum.empty()) append(sum, " + ", fmt::format("{:g}", constants[k]));
    append(text, " | ", fmt::format("{}: {}", name_of(problem, names[k]), sum));
  }
  return text;
}

bool is_sound(const SparsePattern& pattern, std::size_t lines, const Stage& stage) {
  if (pattern.start.size() != lines + 1) return false;
  for (std::size_t line = 0; line < lines; ++line) {
    std::set<ColumnIndex> seen;
    for (int k = pattern.start[line]; k < pattern.start[line + 1]; ++k) {
      if (pattern.column[k] >= stage.columns.end_index() || !seen.insert(pattern.column[k]).second)
        return false;
    }
  }
  return true;
}

void check_promises(const Problem& problem) {
  int incoming = count(problem.initial_state);
  std::set<int> nodes{0};
  for (const Stage& stage : problem.stages) {
    REQUIRE(stage.incoming == incoming);
    REQUIRE(is_sound(stage.matrix, stage.rows.size(), stage));
    REQUIRE(is_sound(stage.costs, stage.cost_parts.size(), stage));
    REQUIRE(is_sound(stage.expressions, stage.expression_names.size(), stage));
    REQUIRE(stage.distributions.size() == nodes.size());
    REQUIRE(*nodes.rbegin() == count(nodes) - 1);
    std::set<int> reached;
    for (const std::vector<Realization>& distribution : stage.distributions) {
      double total = 0;
      for (const Realization& realization : distribution) {
        total += realization.probability;
        reached.insert(realization.outcome);
      }
      REQUIRE(total == doctest::Approx(1));
    }
    REQUIRE(reached.size() == stage.outcomes.size());
    for (const ColumnIndex column : stage.outgoing) REQUIRE(column.value >= stage.incoming);
    incoming = count(stage.outgoing);
    nodes.clear();
    for (const Outcome& outcome : stage.outcomes) nodes.insert(outcome.node);
  }
  REQUIRE(nodes == std::set{0});
}

}  // namespace

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "pfsddp-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Folder::write(const std::string& name, const std::string& text) {
  std::filesystem::path path = path_ / name;
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << text;
  return path;
}

std::string rendered(const Compilation& compilation) {
  std::string text;
  for (const Diagnostic& diagnostic : compilation.diagnostics) text += render(diagnostic, false);
  return text;
}

Problem problem_of(const std::filesystem::path& model, const std::vector<Override>& overrides) {
  Compilation compilation = compile(model, overrides);
  REQUIRE_MESSAGE(compilation.problem.has_value(), rendered(compilation));
  check_promises(*compilation.problem);
  return std::move(*compilation.problem);
}

Problem compiled(const std::string& model, const std::vector<Override>& overrides) {
  return problem_of(Folder().write("model.sddp", model), overrides);
}

std::string codes_of(const std::string& model) {
  Lines codes;
  for (const Diagnostic& diagnostic : compile(Folder().write("model.sddp", model)).diagnostics)
    codes.push_back(diagnostic.code);
  return joined(codes);
}

double value_of(const std::string& expression, const std::string& declarations,
                const std::vector<Override>& overrides) {
  const Problem problem =
      compiled(fmt::format("stages 3; {} minimize value: {};", declarations, expression), overrides);
  return problem.stages.front().base.cost_constant.at(0);
}

std::string rows(const Problem& problem, int stage, int outcome) {
  const Stage& shown = problem.stages.at(stage);
  const StageValues values = realize(shown, outcome);
  std::string text;
  for (RowIndex row; row < shown.rows.end_index(); ++row) {
    append(text, " | ",
           fmt::format("{}: {} in [{:g}, {:g}]", name_of(problem, shown.rows[row]),
                       terms(problem, shown, shown.matrix, values.coefficient, row.value),
                       values.row_lower[row], values.row_upper[row]));
    if (values.weight[row] != 0) text += fmt::format(" weight {:g}", values.weight[row]);
  }
  return text;
}

std::string costs(const Problem& problem, int stage, int outcome) {
  const Stage& shown = problem.stages.at(stage);
  const StageValues values = realize(shown, outcome);
  return affine(problem, shown, shown.cost_parts, shown.costs, values.cost_coefficient, values.cost_constant);
}

std::string expressions(const Problem& problem, int stage, int outcome) {
  const Stage& shown = problem.stages.at(stage);
  const StageValues values = realize(shown, outcome);
  return affine(problem, shown, shown.expression_names, shown.expressions, values.expression_coefficient,
                values.expression_constant);
}

std::string columns(const Problem& problem, int stage, int outcome) {
  const Stage& shown = problem.stages.at(stage);
  const StageValues values = realize(shown, outcome);
  std::string text;
  for (ColumnIndex column; column < shown.columns.end_index(); ++column) {
    append(text, " | ", column_name(problem, shown, column));
    if (values.column_lower[column] == -infinity && values.column_upper[column] == infinity) continue;
    text += fmt::format(" in [{:g}, {:g}]", values.column_lower[column], values.column_upper[column]);
  }
  return text;
}

std::string distribution(const Problem& problem, int stage, int node) {
  const Stage& shown = problem.stages.at(stage);
  std::string text;
  for (const Realization& realization : shown.distributions.at(node)) {
    append(text, " | ",
           fmt::format("{} @ {:g}", shown.outcomes[realization.outcome].label, realization.probability));
  }
  return text;
}

}  // namespace pfsddp::test
