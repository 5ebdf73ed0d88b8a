#include "report/csv/stage_tables.hpp"

#include <fmt/format.h>

#include <iterator>
#include <map>

#include "report/csv/cells.hpp"
#include "report/names.hpp"
#include "report/totals.hpp"

namespace pfsddp::report {
namespace {

// Lines of `stage,name,index_1,...`, any changes, `mean,min,max`, any quantiles, and then the cells that are
// the table's own.
class Sheet {
 public:
  Sheet(Table table, const Problem& problem, const Evaluation& evaluation,
        std::span<const Quantiles> quantiles, std::string_view own_columns)
      : problem_(problem), evaluation_(evaluation), quantiles_(quantiles) {
    text_ = "stage," + name_header(indices_) + change_header(problem, table) + "mean,min,max,";
    if (!quantiles.empty()) {
      for (const int percent : quantile_percents) text_ += fmt::format("p{:02},", percent);
    }
    text_ += fmt::format("{}{}\n", own_columns, display_.header());
  }

  [[nodiscard]] const std::vector<Series>& series() const { return series_; }

  void add(int k, std::string_view own_cells) { add(k, spread_of(series_[k], evaluation_), own_cells); }

  void add(int k, const Spread& spread, std::string_view own_cells) {
    const Series& series = series_[k];
    if (spread.min > spread.max) return;
    fmt::format_to(std::back_inserter(text_), "{},{}", problem_.stages[series.stage].number,
                   name_cells(problem_, series.entity, indices_));
    append_changes(text_, series_, k, [&](int change) {
      const Spread& own = spread_of(series_[change], evaluation_);
      return own.min <= own.max ? std::optional(own.mean) : std::nullopt;
    });
    for (const double value : {spread.mean, spread.min, spread.max}) add_number(value);
    if (!quantiles_.empty()) {
      for (const double value : quantiles_[k]) add_number(value);
    }
    text_.append(own_cells) +=
        display_.cells(problem_.stages[series.stage], unit_of(problem_, series)) + '\n';
  }

  std::string take() { return std::move(text_); }

 private:
  void add_number(double value) {
    append_number(text_, value);
    text_ += ',';
  }

  const Problem& problem_;
  const Evaluation& evaluation_;
  std::span<const Quantiles> quantiles_;
  std::vector<Series> series_ = series_of(problem_);
  int indices_ = index_columns(problem_);
  DisplayColumns display_{problem_};
  std::string text_;
};

// Only what is violated: broken ordinary constraints first, then hard constraints by their weighted total.
std::string violations_csv(const Problem& problem, const Evaluation& evaluation,
                           std::span<const Quantiles> quantiles) {
  const bool tiered = tier_count(problem) > 1;
  Sheet sheet(Table::violations, problem, evaluation, quantiles,
              fmt::format("probability,weight,found_by,search_max{}", tiered ? ",priority" : ""));
  std::map<std::pair<int, RowIndex>, int> series_at;
  const auto cell = [](std::optional<double> value) { return value ? csv_number(*value) : ""; };
  for (int k = 0; k < count(sheet.series()); ++k) {
    const Series& series = sheet.series()[k];
    if (series.table != Table::violations) continue;
    series_at[{problem.stages[series.stage].number, RowIndex(series.position)}] = k;
  }
  for (const auto& violations :
       {broken_constraints_of(problem, evaluation), violations_of(problem, evaluation)}) {
    for (const Violation& violation : violations) {
      const bool is_hard = symbol_of(problem, violation.entity).kind == SymbolKind::hard;
      const std::optional<int>& priority = problem.priorities[problem.entities[violation.entity].tier];
      std::string ending = tiered ? "," : "";
      if (tiered && is_hard && priority) ending += std::to_string(*priority);
      for (const StageViolation& in_stage : violation.stages) {
        sheet.add(series_at.at({in_stage.stage, in_stage.row}), in_stage.amount,
                  fmt::format("{},{},{},{}", csv_number(in_stage.probability), cell(in_stage.weight),
                              found_by(in_stage.search_only), cell(in_stage.search_max)) +
                      ending);
      }
    }
  }
  return sheet.take();
}

}  // namespace

std::string csv_text(Table table, const Problem& problem, const Evaluation& evaluation,
                     std::span<const Quantiles> quantiles) {
  if (table == Table::violations) return violations_csv(problem, evaluation, quantiles);
  Sheet sheet(table, problem, evaluation, quantiles, table == Table::costs ? "discount" : "kind");
  for (int k = 0; k < count(sheet.series()); ++k) {
    const Series& series = sheet.series()[k];
    if (series.table != table || series.change) continue;
    if (table == Table::costs) {
      sheet.add(k, csv_number(total_discount(problem, series.stage)));
    } else {
      sheet.add(k, keyword(symbol_of(problem, series.entity).kind));
    }
  }
  return sheet.take();
}

}  // namespace pfsddp::report
