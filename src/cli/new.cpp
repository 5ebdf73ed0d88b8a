// pfsddp new: a starter model.
#include <fmt/format.h>

#include "app/write_file.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view starter =
    R"(# A starter model: a warehouse buys ahead of an uncertain demand. Change it into your own.
# You describe one stage, and pfsddp repeats it. `t` is the current stage, and `T` the last.
stages 4;

# Data. A param without an index can be replaced for one run, as in --set capacity=10.
# Larger data belongs in a CSV file:  table prices[month] from "prices.csv";
param capacity = 100;
param price[Stage] = [10, 14, 22, 12];

# Uncertainty. Each stage draws one value, and then decides. Stage 1 is known.
random demand in {30, 50, 80} first 50 probability [0.3, 0.5, 0.2];

# Decisions. A state is carried into the next stage, and a var belongs to its own.
state stock in [0, capacity] initial 20;
var bought in [0, 75];
var sold >= 0;

# A constraint always holds. prev(stock) is the stock at the end of the stage before.
constraint balance: stock == prev(stock) + bought - sold;
constraint market: sold <= demand;

# A hard constraint holds whenever that is possible, at any cost. Where it is not, it is violated by as
# little as possible, and the summary says where. Weights are exchange rates between violations;
# `priority 1` before the weight would put this one ahead of any amount of the others.
# These two can always be met, but not with a capacity of 10: try it.
hard service weight 10: sold >= demand;
hard reserve when t == T: stock >= 10;

# The cost, in named parts that add up. It is minimised only after the violation.
minimize purchases: price[t] * bought;
minimize storage: 0.5 * stock;
)";

// The path as it must be typed in a shell.
std::string typed(const fs::path& path) {
  std::string text = printable(path.string());
  if (text.starts_with('-')) text.insert(0, "./");
  if (text.find_first_of(" !\"#$&'()*;<=>?[\\]^`{|}~") == std::string::npos) return text;
  std::string quoted = "'";
  for (const char byte : text) quoted += byte == '\'' ? "'\\''" : std::string(1, byte);
  return quoted + '\'';
}

}  // namespace

void run_new(const Options& options, Reply& reply) {
  Options created = options;
  fs::path& path = created.model;
  if (const fs::path name = path.filename(); name.empty() || name == "." || name == ".." || name == ".sddp") {
    return reply.fail(Exit::usage, usage_error(fmt::format("`{}` is not a name for a file", path.string()),
                                               "`pfsddp new plan` writes plan.sddp"));
  }
  if (path.extension() != ".sddp") path += ".sddp";
  app::create_file(path, starter);
  load_model(created, reply);  // For the document, which then gives the model's size.
  reply.text = fmt::format(
      "Wrote {0}. It solves as it is, and its comments explain each line. Next:\n"
      "  pfsddp solve {1}\n"
      "  pfsddp solve {1} --out results\n",
      printable(path.string()), typed(path));
}

}  // namespace pfsddp::cli
