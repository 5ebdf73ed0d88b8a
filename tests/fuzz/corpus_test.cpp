// The fuzzers' seeds and past findings, through the same targets.
#include <doctest/doctest.h>

#include <cmath>

#include "tests/fuzz/promises.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/scratch.hpp"

namespace pfsddp::fuzz {
namespace {

namespace fs = std::filesystem;

const fs::path folder = PFSDDP_SOURCE_DIR "/tests/fuzz";

TEST_CASE("each target accepts the good files of its corpus, and refuses the bad ones") {
  for (const Target& target : targets()) {
    CHECK(fs::exists(folder / "words" / (std::string(target.name) + ".dict")));
    int good = 0;
    int bad = 0;
    for (const fs::path& file : fs::directory_iterator(folder / "corpus" / target.name)) {
      INFO(file.string());
      const bool is_good = file.filename().string().starts_with("good-");
      ++(is_good ? good : bad);
      CHECK(target.accepts(testing::read_file(file)) == is_good);
    }
    CHECK(good > 0);
    CHECK(bad > 0);
  }
}

TEST_CASE("a file that is cut short, or has lost a stretch, breaks no promise") {
  constexpr std::size_t cuts = 16;
  for (const Target& target : targets()) {
    for (const fs::path& file : fs::directory_iterator(folder / "corpus" / target.name)) {
      if (!file.filename().string().starts_with("good-")) continue;
      const std::string whole = testing::read_file(file);
      for (std::size_t k = 0; k < cuts; ++k) {
        const std::size_t at = whole.size() * k / cuts;
        INFO(file.string(), " at byte ", at);
        CHECK_NOTHROW(target.accepts(whole.substr(0, at)));
        CHECK_NOTHROW(target.accepts(std::string(whole).erase(at, 1 + k)));
      }
    }
  }
}

// x >= 1 or x >= 2.
Problem sound_problem() {
  Stage stage{.columns = {EntityIndex(0)}, .rows = {EntityIndex(0)}, .matrix = {{0, 1}, {ColumnIndex(0)}}};
  stage.base = {{0.0}, {infinity}, {1.0}, {infinity}, {0.0}, {1.0}};
  stage.outcomes = {{"d = 1"}, {"d = 2", 0, {{Field::row_lower, 0, 2}}}};
  stage.distributions = {{{0, 0.5}, {1, 0.5}}};
  return {.symbols = {Symbol{"x"}}, .entities = {Entity{}}, .stages = {stage}};
}

TEST_CASE("the checks notice an unsound problem") {
  CHECK_NOTHROW(check_problem(sound_problem()));
  const std::vector<void (*)(Stage&)> faults{
      [](Stage& stage) { stage.matrix.column[0] = ColumnIndex(1); },
      [](Stage& stage) { stage.rows.front() = EntityIndex(1); },
      [](Stage& stage) { stage.base.coefficient[0] = std::nan(""); },
      [](Stage& stage) { stage.base.row_upper.front() = 1.5; },
      [](Stage& stage) { stage.outcomes[1].changes[0].position = 1; },
      [](Stage& stage) { stage.outcomes[1].changes[0].field = Field::weight; },
      [](Stage& stage) { stage.outcomes[1].node = 1; },
      [](Stage& stage) { stage.distributions[0][0].probability = 0.49; },
      [](Stage& stage) { stage.distributions = {{{0, 1}}}; },
      [](Stage& stage) { stage.incoming = 1; }};
  for (const auto spoil : faults) {
    Problem problem = sound_problem();
    spoil(problem.stages.front());
    CHECK_THROWS_AS(check_problem(problem), BrokenPromise);
  }
}

TEST_CASE("the checks notice a refusal without an error, and an error without a refusal") {
  const Diagnostic error{.code = "E001", .message = "wrong"};
  CHECK_NOTHROW(check_diagnostics({error}, false));
  CHECK_THROWS_AS(check_diagnostics({error}, true), BrokenPromise);
  CHECK_THROWS_AS(check_diagnostics({}, false), BrokenPromise);
}

}  // namespace
}  // namespace pfsddp::fuzz
