// Two ranks on this machine, over shared memory and loopback.
#include <unistd.h>

#include "tests/support/needs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

constexpr bool has_mpi = PFSDDP_MPI != 0;

// Open MPI leaks, so leak detection is off. Its hardware probe would look for a display.
std::string mpirun(const std::string& ranks) {
  return std::string("ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 HWLOC_COMPONENTS=-gl mpirun ") +
         (geteuid() == 0 ? "--allow-run-as-root " : "") +
         "--timeout 100 --oversubscribe --bind-to none --mca plm isolated --mca oob_tcp_if_include lo "
         "--mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none "
         "--mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0 " +
         ranks;
}

std::string on_two(const std::string& command) {
  return mpirun("-n 2 " + command);
}

std::string on_each(const std::string& first, const std::string& second) {
  return mpirun("-n 1 " + first + " : -n 1 " + second);
}

// A run that goes on until `action`, which comes after its first checkpoint. Rank 1's process id is in `pid`.
std::string endless_until(const std::string& action) {
  const std::string solve = "pfsddp solve cases/endless.sddp --gap 0 --checkpoint 0 --out p --json";
  return on_each(solve, "sh -c 'echo $$ >pid; exec " + solve + "'") +
         " &\nwhile [ ! -e p/policy.json ] && kill -0 $!; do sleep 0.02; done\n" + action + "; wait $!";
}

std::map<std::string, std::string> numbers_in(const Run& run) {
  std::map<std::string, std::string> values = run.json().without_times();
  std::erase_if(values, [](const auto& value) { return value.first.starts_with("/diagnostics"); });
  return values;
}

int occurrences(const std::string& text, const std::string& part) {
  int found = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

// Returns the run on two ranks. Its output parses only if it is exactly one document.
Run check_same_as_alone(const Shell& shell, const std::string& arguments, int exit = 0) {
  const std::string solve = "pfsddp solve --json --out p " + arguments;
  const Run alone = shell.run(solve + "; code=$?; rm -rf alone; mv p alone; exit $code");
  Run shared = shell.run(on_two(solve));
  REQUIRE_MESSAGE(alone.exit == exit, alone.err);
  REQUIRE_MESSAGE(shared.exit == exit, shared.err);
  CHECK(numbers_in(shared) == numbers_in(alone));
  CHECK(shell.read("p/policy.json").empty() == (exit != 0));
  CHECK(shell.read("p/policy.json") == shell.read("alone/policy.json"));
  CHECK(shell.run("ls -A p").out == shell.run("ls -A alone").out);
  return shared;
}

TEST_SUITE("two ranks" * (has_mpi ? needs("mpirun") : Need{"a build with Open MPI", false})) {
  TEST_CASE_FIXTURE(Shell, "two ranks give the numbers and the policy of one process") {
    SUBCASE("stochastic, with violated hard constraints") {
      const Run shared = check_same_as_alone(*this, "models/reservoir.sddp --set opening=0");
      CHECK(shared.json().number("/violation/worst") > 0);
      CHECK_LACKS(shared.err, "W802");
    }
    SUBCASE("sampled, and resumed") {
      REQUIRE(run("pfsddp solve cases/endless.sddp --iterations 2 --simulations 0 --out first").exit == 0);
      check_same_as_alone(*this,
                          "cases/endless.sddp --resume first --iterations 2 --paths 3 --simulations 20");
    }
    SUBCASE("deterministic") {
      CHECK(occurrences(check_same_as_alone(*this, "cases/tie.sddp").err, "W802") == 1);
    }
    SUBCASE("infeasible") {
      const Run shared = check_same_as_alone(*this, "cases/empty_by_end.sddp --set opening=4000", 3);
      CHECK(occurrences(shared.err, "E701") == 1);
    }
  }

  TEST_CASE_FIXTURE(Shell, "work that cannot be shared is done once") {
    for (const std::string command : {"check", "solve --method extensive"}) {
      const std::string line = "pfsddp " + command + " models/reservoir.sddp --json";
      const Run shared = run(on_two(line));
      REQUIRE_MESSAGE(shared.exit == 0, shared.err);
      CHECK(numbers_in(shared) == numbers_in(run(line)));
    }
  }

  TEST_CASE_FIXTURE(Shell, "commands that need no ranks leave the job's MPI start to the solve") {
    // Rank 1 reaches the solve before rank 0 has written the model.
    write("job.sh",
          "set -e\n"
          "[ $OMPI_COMM_WORLD_RANK = 1 ] || sleep 0.5\n"
          "pfsddp --version; pfsddp solve --help; pfsddp check --absent || true\n"
          "pfsddp new plan; pfsddp check plan.sddp; pfsddp compile plan.sddp --out lps\n"
          "pfsddp solve plan.sddp --method extensive\n"
          "pfsddp solve plan.sddp --out p\n"
          "pfsddp simulate plan.sddp --policy p --out s\n");
    for (const std::string& job : {on_two("sh job.sh"), on_each("sh job.sh", "sh job.sh")}) {
      const Run script = run("rm -rf plan.sddp p s; " + job);
      REQUIRE_MESSAGE(script.exit == 0, script.err);
      CHECK(occurrences(script.out, "The model is valid") == 1);
      CHECK(ParsedJson(read("s/summary.json")).at("/reason") == "simulated");
    }
  }

  TEST_CASE_FIXTURE(Shell, "output under mpirun has no escape codes, unless they are asked for") {
    for (const std::string ranks : {"-n 1", "-n 2"}) {
      const Run solved = run(mpirun(ranks + " sh -c 'pfsddp solve cases/tie.sddp 2>&1'"));
      CHECK_HAS(solved.out, "Hard constraints");
      CHECK_HAS(solved.out, "violation bound");
      CHECK_LACKS(solved.out, "\x1b");
    }
    CHECK_HAS(run(on_two("pfsddp solve cases/tie.sddp --color always")).out, "\x1b[1m");
  }

  TEST_CASE_FIXTURE(Shell, "a rank that is not ready ends the job with one message") {
    const std::string solve = "pfsddp solve models/reservoir.sddp --json";
    const auto check_fails = [&](const std::string& script, int exit, const std::string& message) {
      const Run failed = run(script);
      CHECK_MESSAGE(failed.exit == exit, failed.err);
      CHECK_MESSAGE(occurrences(failed.err, message) == 1, failed.err);
      CHECK(failed.json().at("/status") == "error");
    };
    check_fails(on_two(solve + " --gap -1"), 2, "E801");
    check_fails(on_two(solve + " --out models/reservoir.sddp/p"), 1, "E802");
    check_fails(on_each(solve, "pfsddp solve absent.sddp"), 1, "rank 1 cannot start");
    check_fails(on_each(solve, solve + " --set opening=59"), 1, "rank 1 has another model or data");
    check_fails(on_each(solve, "pfsddp check models/reservoir.sddp"), 1, "rank 1 has another command");
    check_fails(on_two("sh -c '" + solve + " --seed 1$(echo $OMPI_COMM_WORLD_RANK | tr 1 x)'"), 2,
                "rank 1 cannot start");
    check_fails(on_each(solve, solve + " --seed 2"), 1, "rank 1 has another set of options");
    REQUIRE(run(solve + " --out p").exit == 0);
    check_fails(on_each(solve + " --resume p", solve), 1, "rank 1 has another resumed policy");
  }

  TEST_CASE_FIXTURE(Shell, "more threads than solver slots draw a warning") {
    CHECK_HAS(run(on_two("pfsddp solve models/reservoir.sddp --threads 6")).err, "use --paths 12");
  }

  TEST_CASE_FIXTURE(Shell, "a lost rank ends the job, and leaves a policy that resumes") {
    CHECK(run(endless_until("kill -9 $(cat pid)")).exit == 137);
    const Run resumed =
        run(on_two("pfsddp solve cases/endless.sddp --resume p --iterations 1 --simulations 0 --json"));
    REQUIRE_MESSAGE(resumed.exit == 0, resumed.err);
    CHECK(resumed.json().number("/iterations") == 1);
  }

  TEST_CASE_FIXTURE(Shell, "SIGUSR1 to mpirun ends the run cleanly") {
    const Run stopped = run(endless_until("kill -USR1 $!"));
    CHECK_MESSAGE(stopped.exit == 130, stopped.err);
    CHECK(stopped.json().at("/status") == "interrupted");
  }
}

#if !PFSDDP_MPI
TEST_CASE_FIXTURE(Shell, "a build without MPI refuses several ranks") {
  const std::string solve = " OMPI_COMM_WORLD_SIZE=2 pfsddp solve models/reservoir.sddp";
  const Run first = run("OMPI_COMM_WORLD_RANK=0" + solve);
  CHECK(first.exit == 2);
  CHECK_HAS(first.err, "E808");
  const Run second = run("OMPI_COMM_WORLD_RANK=1" + solve);
  CHECK(second.exit == 0);
  CHECK((second.out + second.err).empty());
}
#endif

TEST_CASE_FIXTURE(Shell, "without mpirun, no MPI library is loaded") {
  const Run alone = run("LD_DEBUG=files pfsddp solve models/reservoir.sddp --quiet");
  CHECK(alone.exit == 0);
  CHECK_HAS(alone.err, "libc.so");
  CHECK_LACKS(alone.err, "libmpi");
}

}  // namespace
}  // namespace pfsddp::testing
