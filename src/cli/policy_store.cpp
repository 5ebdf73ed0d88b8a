#include "cli/policy_store.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "cli/out_folder.hpp"
#include "formats/policy_json.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> assignments(const Options& options) {
  std::vector<std::string> all;
  all.reserve(options.overrides.size());
  for (const Override& setting : options.overrides) all.push_back(setting.name + '=' + setting.value);
  return all;
}

formats::PolicyReading read(const fs::path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) return {.failure = std::strerror(errno)};
  return formats::read_policy(stream);
}

}  // namespace

fs::path policy_path(const Options& options) {
  std::error_code ignored;
  return fs::is_directory(*options.policy, ignored) ? *options.policy / policy_name : *options.policy;
}

std::optional<SavedPolicy> load_policy(const Options& options, Reply& reply) {
  const fs::path path = policy_path(options);
  formats::PolicyReading reading = read(path);
  if (!reading.file) {
    fail(options, reply, Exit::invalid,
         {.code = "E805",
          .message = fmt::format("cannot read the policy {}: {}", path.string(), reading.failure),
          .help = reading.too_new ? "use the newer pfsddp that saved it"
                                  : "`pfsddp solve MODEL --out DIR` saves a policy as DIR/policy.json"});
    return std::nullopt;
  }
  std::vector<std::string> differences = adopt(*reading.file, *reply.findings.problem, assignments(options));
  if (!differences.empty()) {
    fail(options, reply, Exit::invalid,
         {.code = "E806",
          .message = fmt::format("the policy {} was trained on another model", path.string()),
          .notes = std::move(differences),
          .help = "use the model, data and --set values that it was trained with, or train a new one"});
    return std::nullopt;
  }
  reply.findings.context.trained = reading.file->policy.iterations;
  return std::move(reading.file->policy);
}

std::optional<Diagnostic> save_policy(const Options& options, const Problem& problem,
                                      const SavedPolicy& policy) {
  // A file that would be refused must not replace one that is good.
  if (const auto reason = misfit(policy, problem)) return write_error(*options.out / policy_name, *reason);
  OutFolder folder(*options.out, true);
  std::optional<Diagnostic> error;
  const std::string name = policy_name;
  write_policy(formats::card_of(problem, policy, assignments(options)), policy, [&](std::string_view text) {
    if (!error) error = folder.append(name, text);
  });
  return error ? error : folder.publish({});
}

}  // namespace pfsddp::cli
