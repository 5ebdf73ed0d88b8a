// What the writers produce is read back with CoinUtils, and must be the LP that was meant.
#include "formats/write/stage_lp.hpp"

#include <CoinLpIO.hpp>
#include <CoinMpsIO.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <cmath>
#include <set>

#include "formats/write/name_stock.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::formats {
namespace {

EntityIndex declare(Problem& problem, const std::string& name, std::vector<std::string> indices = {}) {
  problem.symbols.push_back({name});
  problem.entities.push_back({SymbolIndex(count(problem.symbols) - 1), std::move(indices)});
  return EntityIndex(count(problem.entities) - 1);
}

void add_column(Problem& problem, EntityIndex entity, double lower, double upper) {
  Stage& stage = problem.stages.front();
  stage.columns.push_back(entity);
  stage.base.column_lower.push_back(lower);
  stage.base.column_upper.push_back(upper);
}

void add_row(Problem& problem, const std::string& name, double lower, double upper, double weight,
             const std::vector<std::pair<int, double>>& terms) {
  Stage& stage = problem.stages.front();
  stage.rows.push_back(declare(problem, name));
  stage.base.row_lower.push_back(lower);
  stage.base.row_upper.push_back(upper);
  stage.base.weight.push_back(weight);
  for (const auto& [column, coefficient] : terms) {
    stage.matrix.column.emplace_back(column);
    stage.base.coefficient.push_back(coefficient);
  }
  stage.matrix.start.push_back(count(stage.matrix.column));
}

Problem empty_problem() {
  return {.stages = {Stage{.outcomes = {Outcome{}}}}};
}

// Every kind of row and bound, under names that the formats dislike.
Problem awkward_problem() {
  Problem problem = empty_problem();
  const EntityIndex volume = declare(problem, "volume", {"São Simão"});
  add_column(problem, volume, -infinity, infinity);
  add_column(problem, volume, 0, 0.1 + 0.2);
  add_column(problem, declare(problem, "free"), -infinity, infinity);
  add_column(problem, declare(problem, "budget"), -infinity, -2);
  add_column(problem, declare(problem, "inflow", {"a\nEnd", std::string(300, 'x')}), -7, infinity);
  add_column(problem, declare(problem, "unused"), 0, infinity);
  add_column(problem, declare(problem, "e1"), -5, -1e-7);
  add_row(problem, "water", 1.0 / 3, 1.0 / 3, 0, {{0, -1}, {1, 1}, {2, 2.5e-7}});
  add_row(problem, "end", 1, 4, 0, {{2, 1}, {3, -1}, {6, 3}});
  add_row(problem, "off", -infinity, infinity, 1, {{2, 1}});
  add_row(problem, "nothing", -1, infinity, 0, {{2, 0}});
  add_row(problem, "band", 2, 3, 5, {{4, 1}});
  add_row(problem, "target", 6, 6, 7, {{4, 1e10}});
  add_row(problem, "cap", -infinity, 9, 0.5, {});
  problem.initial_state = {12};
  Stage& stage = problem.stages.front();
  stage.incoming = 1;
  stage.discount = 0.5;
  stage.costs = {{0, 1, 3}, {ColumnIndex(2), ColumnIndex(2), ColumnIndex(3)}};
  stage.base.cost_coefficient = {4, 2, -8};
  stage.base.cost_constant = {10, 4};
  stage.outcomes.push_back({"rain = 5", 0, {{Field::row_lower, 4, 2.5}, {Field::weight, 4, 11}}});
  return problem;
}

// CoinUtils' own number parser is a few bits short of exact.
bool same(double read, double meant) {
  return std::isinf(meant) ? read * meant > 0 && std::abs(read) > 1e29
                           : std::abs(read - meant) <= 1e-14 * std::abs(meant);
}

// Both readers turn a maximisation into a minimisation.
template <class Reader>
void check_same(const Reader& reader, const NamedLp& program) {
  REQUIRE(reader.getNumCols() == count(program.columns));
  REQUIRE(reader.getNumRows() == count(program.rows));
  for (const NamedColumn& column : program.columns) {
    CAPTURE(column.name);
    const int j = reader.columnIndex(column.name.c_str());
    REQUIRE(j >= 0);
    CHECK(same(reader.getColLower()[j], column.lower));
    CHECK(same(reader.getColUpper()[j], column.upper));
    CHECK(
        same(reader.getObjCoefficients()[j], program.sense == Sense::minimize ? column.cost : -column.cost));
  }
  for (const NamedRow& row : program.rows) {
    CAPTURE(row.name);
    const int i = reader.rowIndex(row.name.c_str());
    REQUIRE(i >= 0);
    CHECK(same(reader.getRowLower()[i], row.relation == Relation::at_most ? -infinity : row.right_hand_side));
    CHECK(same(reader.getRowUpper()[i], row.relation == Relation::at_least ? infinity : row.right_hand_side));
    for (const Term& term : row.terms) {
      const int j = reader.columnIndex(program.columns[term.column].name.c_str());
      CHECK(same(reader.getMatrixByRow()->getCoefficient(i, j), term.coefficient));
    }
  }
}

void check_round_trip(const NamedLp& program) {
  const testing::Scratch scratch;
  CoinLpIO lp;
  lp.messageHandler()->setLogLevel(0);
  lp.readLp(scratch.write("a.lp", lp_text(program)).c_str());
  check_same(lp, program);
  CoinMpsIO mps;
  mps.messageHandler()->setLogLevel(0);
  REQUIRE(mps.readMps(scratch.write("a.mps", mps_text(program)).c_str(), "") == 0);
  check_same(mps, program);
}

TEST_CASE("both steps survive both formats, minimised and maximised") {
  for (Problem problem : {awkward_problem(), empty_problem()}) {
    for (const Sense sense : {Sense::minimize, Sense::maximize}) {
      problem.sense = sense;
      for (const StageObjective objective : {StageObjective::violation, StageObjective::cost})
        check_round_trip(stage_lp(problem, 0, 0, objective));
    }
  }
}

TEST_CASE("step 1 minimises the weighted slacks, whatever the model's sense") {
  Problem problem = awkward_problem();
  problem.sense = Sense::maximize;
  const std::string text = lp_text(stage_lp(problem, 0, 0, StageObjective::violation));
  CHECK_HAS(text, "Minimize\n");
  CHECK_HAS(text, "5 under(band) + 5 over(band) + 7 under(target) + 7 over(target)");
  CHECK_HAS(text, "0.5 over(cap) + future_violation\nSubject To");
  CHECK_HAS(text, " cap: - over(cap) <= 9\n");
  CHECK_HAS(text, "+ under(target) - over(target) = 6\n");
  CHECK_HAS(text, " end.lower: free_ - budget + 3 _e1 >= 1\n end.upper: free_ - budget + 3 _e1 <= 4\n");
  CHECK_HAS(text, " prev(volume(Sao_Simao)) = 12\n");
  CHECK_HAS(text, "volume(Sao_Simao) stands for volume[São Simão]");
  CHECK_LACKS(text, "off");
}

TEST_CASE("step 2 adds up the discounted cost parts under a budget that does not take the user's name") {
  const std::string text = lp_text(stage_lp(awkward_problem(), 0, 0, StageObjective::cost));
  CHECK_HAS(text, " objective: 3 free_ - 4 budget + 0 unused + 7 constant + future_cost\n");
  CHECK_HAS(text, "+ future_violation - budget~2 <= 0\n");
  CHECK_HAS(text, "Fix the column budget~2");
}

TEST_CASE("an outcome's own numbers are written, each to its last digit") {
  const NamedLp program = stage_lp(awkward_problem(), 0, 1, StageObjective::violation);
  CHECK_HAS(lp_text(program), "Outcome 2 of 2: rain = 5");
  CHECK_HAS(lp_text(program), "11 under(band)");
  CHECK_HAS(mps_text(program), " RHS band.lower 2.5\n");
  for (const std::string& text : {lp_text(program), mps_text(program)}) {
    CHECK_HAS(text, "0.30000000000000004");
    CHECK_HAS(text, "0.3333333333333333");
  }
}

TEST_CASE("names are legal and unique whatever was asked for") {
  NameStock stock;
  CHECK(stock.take("flow[SE,S]") == "flow(SE,S)");
  CHECK(stock.take("水[Ita\xcc\x81]") == "u6c34(Ita)");
  const std::string long_name(200, 'y');
  const CoinLpIO reader;
  std::set<std::string> taken;
  for (const std::string& wanted :
       std::vector<std::string>{"a b", "a-b", "a_b", "a_b~2", "END", "END_", "Inf", "st", "", "1", ".5",
                                "\xff", "\xe6", "x: y", "\\", long_name, long_name + "z"}) {
    const std::string name = stock.take(wanted);
    CAPTURE(name);
    CHECK(reader.is_invalid_name(name.c_str(), false) == 0);
    CHECK(taken.insert(name).second);
  }
}

}  // namespace
}  // namespace pfsddp::formats
