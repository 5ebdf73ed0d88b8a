#include "tests/formats/support.hpp"

#include <ClpSimplex.hpp>
#include <filesystem>
#include <set>
#include <sstream>

namespace pfsddp::testing {

namespace fs = std::filesystem;

std::string output_of(const Shell& shell, const std::string& command) {
  const Run run = shell.run(command);
  REQUIRE_MESSAGE(run.exit == 0, command, '\n', run.out, run.err);
  return run.out;
}

ParsedJson solved(const Shell& shell, const std::string& arguments) {
  return ParsedJson(output_of(shell, "pfsddp solve --json --threads 1 --gap 1e-8 " + arguments));
}

double glpk_optimum(const Shell& shell, const std::string& file) {
  const std::string log = output_of(
      shell, (file.ends_with(".lp") ? "glpsol -w solution --lp " : "glpsol -w solution --freemps ") + file);
  // The line is `s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE`, where a status of f means feasible. With integer
  // columns it is `s mip ROWS COLUMNS STATUS OBJECTIVE`, where o means optimal.
  const std::string solution = shell.read("solution");
  std::istringstream line(solution.substr(solution.find("\ns ") + 3));
  std::string kind;
  int size = 0;
  char primal = 0;
  char dual = 0;
  double objective = 0;
  line >> kind >> size >> size >> primal;
  if (kind == "bas") line >> dual;
  line >> objective;
  REQUIRE_MESSAGE((line && (kind == "bas" ? primal == 'f' && dual == 'f' : primal == 'o')), log);
  return objective;
}

double clp_minimum(const Shell& shell, const std::string& file) {
  const std::string path = (shell.path() / file).string();
  ClpSimplex solver;
  solver.setLogLevel(0);
  REQUIRE((file.ends_with(".lp") ? solver.readLp(path.c_str()) : solver.readMps(path.c_str())) == 0);
  solver.dual();
  REQUIRE(solver.isProvenOptimal());
  return solver.objectiveValue() * solver.optimizationDirection();
}

std::vector<std::string> gallery() {
  const fs::path folder = PFSDDP_SOURCE_DIR "/models";
  std::set<fs::path> files;
  std::set<fs::path> included;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".sddp") continue;
    files.insert(entry.path().lexically_normal());
    std::istringstream text(read_file(entry.path()));
    for (std::string line; std::getline(text, line);) {
      if (!line.starts_with("include \"")) continue;
      const std::size_t start = line.find('"') + 1;
      included.insert((entry.path().parent_path() / line.substr(start, line.find('"', start) - start))
                          .lexically_normal());
    }
  }
  std::vector<std::string> models;
  for (const fs::path& file : files) {
    if (!included.contains(file))
      models.push_back(file.lexically_relative(folder.lexically_normal()).string());
  }
  REQUIRE(models.size() >= 10);
  return models;
}

std::vector<std::string> exportable_gallery() {
  std::vector<std::string> models = gallery();
  std::erase_if(models, [](const std::string& model) {
    return read_file(PFSDDP_SOURCE_DIR "/models/" + model).find(" priority ") != std::string::npos;
  });
  return models;
}

bool is_large(const std::string& model) {
  return model.starts_with("national_grid/");
}

}  // namespace pfsddp::testing
