#include <fmt/format.h>

#include <algorithm>

#include "install/pages.hpp"

namespace pfsddp::install {
namespace {

using cli::CommandUsage;
using cli::OptionUsage;

constexpr std::string_view description = R"(.SH DESCRIPTION
.B pfsddp
solves multistage linear problems under uncertainty by Penalty\-Free SDDP.
A model describes one stage, and marks the constraints that matter more than money as
.BR hard .
The solver meets them whenever that is possible.
When it is not, it violates them as little as possible, and says which, where, when and by how much.
Only then does it minimise cost.
.PP
Results go to standard output; progress, warnings and errors go to standard error.
)";

constexpr std::string_view closing = R"(.SH EXIT STATUS
.TP
.B 0
Finished; also at a limit, and also with violated hard constraints.
.TP
.B 1
The model or its data is invalid, or a file cannot be read or written.
.TP
.B 2
Wrong usage.
.TP
.B 3
The constraints cannot be met, or the cost is unbounded.
.TP
.B 4
Numerical failure.
.TP
.B 130
Interrupted. With \fB\-\-out\fR, what was learned so far has been saved.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, turns colour off, unless \fB\-\-color\fR asks for it.
.SH FILES
.TP
.I {0}/models
Example models.
.TP
.I {1}
The manual. Its docs/language.md describes the modeling language.
.SH EXAMPLES
Write a starter model, train a policy for it, and run that on 1000 sampled scenarios:
.PP
.EX
pfsddp new plan
pfsddp solve plan.sddp \-\-out trained
pfsddp simulate plan.sddp \-\-policy trained \-\-simulations 1000
.EE
.PP
Fit a process to a history of inflows, for a model to include as inflow\-fit/inflow.sddp:
.PP
.EX
pfsddp fit inflow.csv
.EE
.SH SEE ALSO
.BR mpirun (1)
)";

// Text that roff shows as it is, also at the start of a line.
std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char byte : text) {
    switch (byte) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      default:
        escaped += byte;
    }
  }
  return escaped;
}

std::string spelling(const OptionUsage& option) {
  return fmt::format("{}\\fB{}\\fR{}",
                     option.letter.empty() ? "" : fmt::format("\\fB\\-{}\\fR, ", option.letter),
                     roff(option.name),
                     option.placeholder.empty() ? "" : fmt::format(" \\fI{}\\fR", roff(option.placeholder)));
}

std::string entry(const std::string& title, const OptionUsage& option) {
  return fmt::format(".TP\n{}\n{}.\n", title, roff(option.help));
}

std::string synopsis(const CommandUsage& command) {
  std::string line = fmt::format("\\fBpfsddp {}\\fR \\fI{}\\fR", command.name, command.operand.name);
  for (const OptionUsage& option : command.options) {
    if (option.required) line += ' ' + spelling(option);
  }
  return line + " [\\fIOPTION\\fR]...\n";
}

}  // namespace

std::string man_page(const cli::Usage& usage, std::string_view data, std::string_view docs) {
  std::string page = fmt::format(
      ".TH PFSDDP 1 \"\" \"pfsddp {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\npfsddp \\- {}\n.SH "
      "SYNOPSIS\n",
      PFSDDP_VERSION, roff(usage.program.help));
  for (const CommandUsage& command : usage.commands) page += synopsis(command) + ".br\n";
  page += description;
  page += ".SH OPTIONS\nEvery command takes these.\n";
  const std::vector<OptionUsage>& shared = usage.program.options;
  for (const OptionUsage& option : shared) page += entry(spelling(option), option);
  page += ".SH COMMANDS\n";
  for (const CommandUsage& command : usage.commands) {
    page += fmt::format(".SS pfsddp {}\n{}.\n", command.name, roff(command.help));
    page += entry(".I " + command.operand.name, command.operand);
    for (const OptionUsage& option : command.options) {
      if (std::ranges::find(shared, option) == shared.end()) page += entry(spelling(option), option);
    }
  }
  return page + fmt::format(closing, roff(data), roff(docs));
}

}  // namespace pfsddp::install
