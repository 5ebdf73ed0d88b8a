#include "tests/support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>

namespace pfsddp::testing {
namespace {

namespace fs = std::filesystem;

std::string shell_word(const fs::path& path) {
  std::string word = "'";
  for (const char byte : path.string()) word += byte == '\'' ? "'\\''" : std::string(1, byte);
  return word + '\'';
}

}  // namespace

Shell::Shell() {
  const fs::path source = PFSDDP_SOURCE_DIR;
  fs::create_directory_symlink(source / "models", path() / "models");
  fs::create_directory_symlink(source / "tests/cli/models", path() / "cases");
}

Run Shell::run(const std::string& script) const {
  const Scratch streams;
  const std::string setting = "cd " + shell_word(path()) + " && PATH=" + shell_word(PFSDDP_BUILD_DIR) +
                              ":$PATH TERM=xterm && export TERM && unset NO_COLOR || exit 98\n";
  const std::string command = "sh " + shell_word(streams.write("script", setting + script + '\n')) +
                              " </dev/null >" + shell_word(streams.path() / "out") + " 2>" +
                              shell_word(streams.path() / "err");
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(streams.path() / "out"),
          read_file(streams.path() / "err")};
}

}  // namespace pfsddp::testing
