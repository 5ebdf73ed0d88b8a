#include <fmt/format.h>

#include <algorithm>

#include "install/pages.hpp"

namespace pfsddp::install {
namespace {

using cli::CommandUsage;
using cli::OptionUsage;

// What a shell can offer for an option's value, or for an operand.
enum class Offer { no_value, nothing, choices, files, folders };

Offer offer_for(const OptionUsage& option) {
  const std::string& value = option.placeholder;
  if (option.name == "MODEL" || option.name == "HISTORY" || value == "FILE" || value == "PATH")
    return Offer::files;
  if (option.name == "NAME" || value == "DIR") return Offer::folders;
  if (value.find('|') != std::string::npos) return Offer::choices;
  return value.empty() ? Offer::no_value : Offer::nothing;
}

std::string choices_of(const OptionUsage& option) {
  std::string words = option.placeholder;
  std::ranges::replace(words, '|', ' ');
  return words;
}

std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char byte : text) {
    if (special.find(byte) != std::string_view::npos) result += '\\';
    result += byte;
  }
  return result;
}

// Bash splits `--method=pf` into three words, and `--set a=b` into four.
constexpr std::string_view bash_script =
    R"(# Completion of pfsddp for Bash, generated from the declarations of its options.
_pfsddp() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} command= each
  local -a offer options
  for each in "${{COMP_WORDS[@]:1:COMP_CWORD - 1}}"; do
    case $each in {0}) command=$each; break ;; esac
  done
  if [[ $word == = ]]; then
    word=
  elif [[ $before == = ]]; then
    before=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  case $command in
{1}  esac
  [[ $word == -* ]] && offer=(-W "${{options[*]}}")
  case "$command $before" in
{2}  esac
  COMPREPLY=()
  case ${{offer[0]-}} in
    -W) mapfile -t COMPREPLY < <(compgen "${{offer[@]}}" -- "$word") ;;
    -f) compopt -o default 2>/dev/null ;;
    -d) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}}
complete -F _pfsddp pfsddp
)";

std::string bash_offer(const OptionUsage& option) {
  const Offer offer = offer_for(option);
  if (offer == Offer::choices) return fmt::format("-W '{}'", choices_of(option));
  return offer == Offer::files ? "-f" : offer == Offer::folders ? "-d" : "";
}

std::string zsh_word(std::string_view text) {
  return '"' + escaped(text, "\\\"$`") + '"';
}

std::string zsh_action(const OptionUsage& option) {
  const Offer offer = offer_for(option);
  if (offer == Offer::choices) return fmt::format("({})", choices_of(option));
  return offer == Offer::files ? "_files" : offer == Offer::folders ? "_files -/" : " ";
}

// Each may be repeated: the last one counts, or they add up.
std::string zsh_options(const CommandUsage& command) {
  std::string lines;
  for (const OptionUsage& option : command.options) {
    const std::string help = escaped(option.help, "\\[]");
    const std::string spec = offer_for(option) == Offer::no_value
                                 ? fmt::format("{}[{}]", option.name, help)
                                 : fmt::format("*{}=[{}]:{}:{}", option.name, help,
                                               escaped(option.placeholder, ":"), zsh_action(option));
    lines += " \\\n      " + zsh_word(spec);
  }
  return lines;
}

constexpr std::string_view zsh_script = R"(#compdef pfsddp
# Generated from the declarations of the program's options.
local -a subcommands=({0}
)
local -i at=$words[(i)({3})]
if (( at >= CURRENT )); then
  _arguments{1} \
      '1:command:{{_describe command subcommands}}'
  return
fi
shift $(( at - 1 )) words
(( CURRENT -= at - 1 ))
case $words[1] in
{2}esac
)";

std::string fish_word(std::string_view text) {
  return '\'' + escaped(text, "\\'") + '\'';
}

std::string fish_offer(const OptionUsage& option) {
  switch (offer_for(option)) {
    case Offer::choices:
      return " -f -a " + fish_word(choices_of(option));
    case Offer::files:
      return " -F";
    case Offer::folders:
      return " -f -a '(__fish_complete_directories)'";
    default:
      return " -f";
  }
}

std::string fish_options(const std::string& opening, const CommandUsage& command) {
  std::string lines;
  for (const OptionUsage& option : command.options) {
    lines += fmt::format("{} -l {}{}{} -d {}\n", opening, option.name.substr(2),
                         option.letter.empty() ? "" : " -s " + option.letter,
                         offer_for(option) == Offer::no_value ? "" : " -r" + fish_offer(option),
                         fish_word(option.help));
  }
  return lines;
}

}  // namespace

std::string bash_completion(const cli::Usage& usage) {
  std::string operands;
  std::string values;
  const auto add = [&](const CommandUsage& command, const std::string& name, const std::string& offer) {
    std::vector<std::string> options;
    for (const OptionUsage& option : command.options) {
      options.push_back(option.name);
      if (offer_for(option) == Offer::no_value) continue;
      values += fmt::format("    '{} {}') offer=({}) ;;\n", name, option.name, bash_offer(option));
    }
    operands += fmt::format("    '{}') offer=({}) options=({}) ;;\n", name, offer, fmt::join(options, " "));
  };
  std::vector<std::string> names;
  for (const CommandUsage& command : usage.commands) {
    names.push_back(command.name);
    add(command, command.name, bash_offer(command.operand));
  }
  add(usage.program, "", fmt::format("-W '{}'", fmt::join(names, " ")));
  return fmt::format(bash_script, fmt::join(names, " | "), operands, values);
}

std::string zsh_completion(const cli::Usage& usage) {
  std::vector<std::string> names;
  std::string described;
  std::string cases;
  for (const CommandUsage& command : usage.commands) {
    names.push_back(command.name);
    described += "\n  " + zsh_word(command.name + ':' + command.help);
    cases += fmt::format("  {})\n    _arguments{} \\\n      {} ;;\n", command.name, zsh_options(command),
                         zsh_word(fmt::format("1:{}:{}", command.operand.name, zsh_action(command.operand))));
  }
  return fmt::format(zsh_script, described, zsh_options(usage.program), cases, fmt::join(names, "|"));
}

std::string fish_completion(const cli::Usage& usage) {
  const std::string before_command = "complete -c pfsddp -n __fish_use_subcommand";
  std::string script = "# Completion of pfsddp for fish, generated from the declarations of its options.\n";
  script += fish_options(before_command, usage.program);
  for (const CommandUsage& command : usage.commands) {
    const std::string after =
        fmt::format("complete -c pfsddp -n '__fish_seen_subcommand_from {}'", command.name);
    script += fmt::format("\n{} -f -a {} -d {}\n", before_command, command.name, fish_word(command.help));
    // Files are the default. To force them would offer them as the value of every option too.
    if (offer_for(command.operand) != Offer::files) script += after + fish_offer(command.operand) + '\n';
    script += fish_options(after, command);
  }
  return script;
}

}  // namespace pfsddp::install
