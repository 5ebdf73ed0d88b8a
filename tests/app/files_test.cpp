#include <unistd.h>

#include <array>
#include <future>

#include "app/export_mark.hpp"
#include "app/out_folder.hpp"
#include "app/write_file.hpp"
#include "tests/app/support.hpp"

namespace pfsddp::testing {
namespace {

std::ptrdiff_t files_in(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

app::OverwriteGuard lenient_guard() {
  return {{}, [](const std::filesystem::path&) { return true; }};
}

TEST_CASE_FIXTURE(Scratch, "two drafts of one file do not meet, and preparing the folder spares both") {
  app::OutFolder first(path());
  app::OutFolder second(path());
  first.append("a", "one");
  second.append("a", "two");
  write(".pfsddp-" + std::to_string(getpid()) + "-0-1.part", "of a killed process with this id");
  second.prepare();
  CHECK(files_in(path()) == 2);
  app::OverwriteGuard guard = lenient_guard();
  first.publish(guard);
  CHECK(read_file(path() / "a") == "one");
  second.publish(guard);
  CHECK(read_file(path() / "a") == "two");
  CHECK(files_in(path()) == 1);
}

TEST_CASE_FIXTURE(Scratch, "threads that replace one file only ever see it whole") {
  const auto torn_reads = [&](char letter) {
    int torn = 0;
    app::OverwriteGuard guard = lenient_guard();
    for (int round = 0; round < 50; ++round) {
      app::replace_file(path() / "a", guard, [&](const auto& sink) {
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
    app::OverwriteGuard guard = lenient_guard();
    app::replace_file(file, guard, [&](const auto& sink) {
      sink("half");
      app::fail_to_write(file, "gave up");
    });
  });
  CHECK(read_file(file) == "earlier");
  CHECK(files_in(path()) == 1);
}

TEST_CASE_FIXTURE(Scratch,
                  "an output replaces no folder, no input under any name, and no file of the user's") {
  namespace fs = std::filesystem;
  app::OverwriteGuard guard({write("input", "ours")},
                            [](const fs::path& file) { return read_file(file) == "ours"; });
  fs::create_symlink("input", path() / "link");
  fs::create_hard_link(path() / "input", path() / "twin");
  fs::create_symlink("absent", path() / "dangling");
  write("mine", "mine");
  check_failure(app::Cause::users_file, "a folder", [&] { guard.check(path()); });
  for (const char* name : {"input", "link", "twin"}) {
    check_failure(app::Cause::input_file, "an input", [&] { guard.check(path() / name); });
    CHECK_FALSE(guard.may_remove(path() / name));
  }
  for (const char* name : {"mine", "dangling"}) {
    check_failure(app::Cause::users_file, "not a result", [&] { guard.check(path() / name); });
    CHECK_FALSE(guard.may_remove(path() / name));
  }
  CHECK_NOTHROW(guard.check(path() / "absent"));
  CHECK(guard.may_remove(write("result", "ours")));
  CHECK_FALSE(guard.may_remove(write("result", "ours, and edited")));
}

TEST_CASE_FIXTURE(Scratch, "a file that appears while its replacement is drafted stays") {
  app::OverwriteGuard guard({}, app::is_own_export);
  check_failure(app::Cause::users_file, "not a result", [&] {
    app::replace_file(path() / "a.lp", guard, [&](const auto&) { write("a.lp", "mine"); });
  });
  CHECK(read_file(path() / "a.lp") == "mine");
  CHECK(files_in(path()) == 1);
}

TEST_CASE("a digest is the CRC-32 and the length, however the text is cut") {
  app::ContentDigest digest;
  for (const std::string_view piece :
       {std::string_view("1234"), std::string_view(), std::string_view("56789")})
    digest.add(piece);
  CHECK(digest.text() == "cbf43926000000000009");
}

TEST_CASE_FIXTURE(Scratch, "a change to any byte of a marked export is noticed") {
  for (const char* text : {"Minimize\n x: y\nEnd\n", "NAME a\nENDATA\n", "{\n  \"a\": 1\n}\n"}) {
    const std::string whole = app::marked_text(text);
    CHECK(app::is_own_export(write("a", whole)));
    CHECK_FALSE(app::is_own_export(write("a", text)));
    CHECK_FALSE(app::is_own_export(write("a", whole + '\n')));
    for (std::size_t at = 0; at < whole.size(); ++at)
      CHECK_FALSE(app::is_own_export(write("a", std::string(whole).replace(at, 1, "~"))));
  }
}

}  // namespace
}  // namespace pfsddp::testing
