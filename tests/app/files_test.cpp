#include <unistd.h>

#include <array>
#include <future>

#include "app/out_folder.hpp"
#include "app/write_file.hpp"
#include "tests/app/support.hpp"

namespace pfsddp::testing {
namespace {

std::ptrdiff_t files_in(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

TEST_CASE_FIXTURE(Scratch, "two drafts of one file do not meet, and preparing the folder spares both") {
  app::OutFolder first(path());
  app::OutFolder second(path());
  first.append("a", "one");
  second.append("a", "two");
  write(".pfsddp-" + std::to_string(getpid()) + "-0-1.part", "of a killed process with this id");
  second.prepare();
  CHECK(files_in(path()) == 2);
  first.publish();
  CHECK(read_file(path() / "a") == "one");
  second.publish();
  CHECK(read_file(path() / "a") == "two");
  CHECK(files_in(path()) == 1);
}

TEST_CASE_FIXTURE(Scratch, "threads that replace one file only ever see it whole") {
  const auto torn_reads = [&](char letter) {
    int torn = 0;
    for (int round = 0; round < 50; ++round) {
      app::replace_file(path() / "a", [&](const auto& sink) {
        for (int piece = 0; piece < 10; ++piece) sink(std::string(1000, letter));
      });
      const std::string text = read_file(path() / "a");
      if (text != std::string(10'000, text[0])) ++torn;
    }
    return torn;
  };
  std::array<std::future<int>, 4> threads;
  char letter = 'a';
  for (auto& thread : threads) thread = std::async(std::launch::async, torn_reads, letter++);
  for (auto& thread : threads) CHECK(thread.get() == 0);
  CHECK(files_in(path()) == 1);
}

TEST_CASE_FIXTURE(Scratch, "a writer that fails leaves the earlier file, and no draft") {
  const auto file = write(std::string(250, 'n'), "earlier");
  check_failure(app::Cause::write, "gave up", [&] {
    app::replace_file(file, [&](const auto& sink) {
      sink("half");
      app::fail_to_write(file, "gave up");
    });
  });
  CHECK(read_file(file) == "earlier");
  CHECK(files_in(path()) == 1);
}

TEST_CASE_FIXTURE(Scratch,
                  "an output replaces no folder, no input under any name, and no file of the user's") {
  const std::array inputs{write("input", "")};
  std::filesystem::create_symlink("input", path() / "link");
  check_failure(app::Cause::write, "a folder", [&] { app::check_output(path(), inputs, true); });
  check_failure(app::Cause::input_file, "an input",
                [&] { app::check_output(path() / "link", inputs, true); });
  check_failure(app::Cause::users_file, "not a result",
                [&] { app::check_output(write("mine", ""), inputs, false); });
  CHECK_NOTHROW(app::check_output(path() / "mine", inputs, true));
  CHECK_NOTHROW(app::check_output(path() / "absent", inputs, false));
}

}  // namespace
}  // namespace pfsddp::testing
