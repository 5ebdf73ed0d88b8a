// What options.cpp declares, as plain data: the source of the man page and of the shells' completion.
#pragma once

#include <string>
#include <vector>

namespace pfsddp::cli {

struct OptionUsage {
  std::string name{};         // With its dashes; or that of the operand, as in MODEL.
  std::string letter{};       // Of its short form, if it has one.
  std::string placeholder{};  // Empty if it takes no value. Choices have | between them.
  std::string help{};
  bool required = false;

  bool operator==(const OptionUsage&) const = default;
};

struct CommandUsage {
  std::string name{};
  std::string help{};
  OptionUsage operand{};
  std::vector<OptionUsage> options{};
};

struct Usage {
  CommandUsage program{};  // Its options are those that every command takes. It has no operand.
  std::vector<CommandUsage> commands{};
};

Usage describe_usage();

}  // namespace pfsddp::cli
