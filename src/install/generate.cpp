// Prints the man page, or the completion for one shell.
#include <iostream>
#include <vector>

#include "install/pages.hpp"

int main(int argc, char** argv) {
  using namespace pfsddp::install;
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  const pfsddp::cli::Usage usage = pfsddp::cli::describe_usage();
  const std::string_view shell = words.size() == 1 ? words[0] : "";
  if (words.size() == 3 && words[0] == "man") {
    std::cout << man_page(usage, words[1], words[2]);
  } else if (shell == "bash") {
    std::cout << bash_completion(usage);
  } else if (shell == "zsh") {
    std::cout << zsh_completion(usage);
  } else if (shell == "fish") {
    std::cout << fish_completion(usage);
  } else {
    std::cerr << "Usage: generate bash | zsh | fish | man DATA_DIR DOC_DIR\n";
    return 2;
  }
  return std::cout.flush() ? 0 : 1;
}
