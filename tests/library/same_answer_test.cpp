// The library's summary and document against those that the program prints.
#include "tests/library/support.hpp"
#include "tests/support/shell.hpp"

namespace pfsddp::testing {
namespace {

std::string without_run_time(std::string summary) {
  const std::size_t end = summary.find('\n', summary.find("\n  run  ") + 1);
  const std::size_t start = summary.rfind(", ", end);
  return summary.erase(start, end - start);
}

void check_same_answer(const Shell& shell, const Training& training, const std::string& arguments) {
  INFO(arguments);
  const std::string command = "pfsddp solve --threads 1 " + arguments;
  CHECK(ParsedJson(training.json).without_times() == shell.run(command + " --json").json().without_times());
  CHECK(without_run_time(training.summary) == without_run_time(shell.run(command).out));
}

TEST_CASE_FIXTURE(Shell, "the summary and the document are the program's, with explanations and warnings") {
  const std::string model = path() / "models/reservoir.sddp";
  const Training explained = train(Model::compile(model), {.threads = 1});
  CHECK(ParsedJson(explained.json).has("/explanation/violations/0/name"));
  check_same_answer(*this, explained, model);
  check_same_answer(
      *this,
      train(Model::compile(model, {.set = {{"opening", "0"}}}), {.simulations = 30, .seed = 5, .threads = 1}),
      model + " --set opening=0 --simulations 30 --seed 5");

  const std::string idle = write("idle.sddp", "stages 2; var x >= 1; var unused; minimize cost: x;");
  const Training warned = train(Model::compile(idle), {.threads = 1});
  CHECK(ParsedJson(warned.json).at("/diagnostics/0/severity") == "warning");
  check_same_answer(*this, warned, idle);

  const Policy begun = train(Model::compile(model), {.iterations = 1, .threads = 1}).policy;
  begun.save(path() / "begun.json");
  check_same_answer(*this, train(begun, {.threads = 1}), model + " --resume begun.json");
}

TEST_CASE_FIXTURE(Shell, "the error of an infeasible model is the program's, with its remedy") {
  const std::string model = path() / "cases/empty_by_end.sddp";
  const Run refused = run("pfsddp solve --quiet --threads 1 --set opening=4000 " + model);
  REQUIRE(refused.exit == 3);
  check_refusal(Error::Kind::infeasible, refused.err.substr(0, refused.err.find_last_not_of('\n') + 1),
                [&] { return train(Model::compile(model, {.set = {{"opening", "4000"}}}), {.threads = 1}); });
}

}  // namespace
}  // namespace pfsddp::testing
