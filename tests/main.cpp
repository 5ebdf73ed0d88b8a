// doctest's main, but a program that had to skip a test (see support/needs.hpp) does not count as passed.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

namespace {

constexpr int skipped_exit_code = 77;  // Meson shows it as SKIP.

bool any_skipped = false;

// Writes the lines that .ci/run counts. doctest's own count also has the cases that a filter leaves out.
struct SkipReporter : doctest::ConsoleReporter {
  using ConsoleReporter::ConsoleReporter;

  void test_case_skipped(const doctest::TestCaseData& test) override {
    if (!test.m_skip) return;
    any_skipped = true;
    s << "[skipped] " << test.m_name;
    if (test.m_description != nullptr) s << " (it needs " << test.m_description << ')';
    s << '\n';
  }
};

}  // namespace

int main(int argc, char** argv) {
  doctest::registerReporter<SkipReporter>("skips", 1, true);
  doctest::Context context(argc, argv);
  context.addFilter("reporters", "skips");
  const int status = context.run();
  return status == 0 && any_skipped ? skipped_exit_code : status;
}
