// Compiles models given as text, and writes the result back as algebra that a test can state.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compiler/compile.hpp"

namespace pfsddp::test {

using Lines = std::vector<std::string>;

// A temporary folder for a model's files.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  // Returns the file's path.
  std::filesystem::path write(const std::string& name, const std::string& text);

 private:
  std::filesystem::path path_;
};

std::string rendered(const Compilation& compilation);

// Fails the test if the model has an error, or if its problem breaks a promise of problem.hpp.
Problem problem_of(const std::filesystem::path& model, const std::vector<Override>& overrides = {});
Problem compiled(const std::string& model, const std::vector<Override>& overrides = {});

// The codes of the model's diagnostics, joined by commas.
std::string codes_of(const std::string& model);

// The value of an expression in stage 1, after `declarations`.
double value_of(const std::string& expression, const std::string& declarations = "",
                const std::vector<Override>& overrides = {});

// `stage` is a position in Problem::stages. A row reads `name: 2 x + -1 <s in [0, inf] weight 3`, where `<s`
// is an incoming column. A cost part or an expression reads `name: 2 x + 5`, and a column `x in [0, inf]`.
// Bars separate them.
std::string rows(const Problem& problem, int stage, int outcome = 0);
std::string costs(const Problem& problem, int stage, int outcome = 0);
std::string expressions(const Problem& problem, int stage, int outcome = 0);
std::string columns(const Problem& problem, int stage, int outcome = 0);

// The outcomes that follow a node: `w = 1 @ 0.5 | w = 2 @ 0.5`.
std::string distribution(const Problem& problem, int stage, int node = 0);

}  // namespace pfsddp::test
