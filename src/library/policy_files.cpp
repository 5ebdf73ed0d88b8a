// Policy::load, save and with: all that ties a policy to its model.
#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <fstream>

#include "base/text.hpp"
#include "formats/policy_json.hpp"
#include "library/handles.hpp"

namespace pfsddp {
namespace {

namespace fs = std::filesystem;

using library::Access;
using library::ModelData;
using library::refuse;

fs::path policy_in(const fs::path& file_or_folder) {
  std::error_code ignored;
  return fs::is_directory(file_or_folder, ignored) ? file_or_folder / "policy.json" : file_or_folder;
}

std::string last_error() {
  return std::generic_category().message(errno);
}

formats::ModelCard card_of(const library::PolicyData& policy) {
  const ModelData& model = Access::data(policy.model);
  return formats::card_of(model.problem, policy.saved, model.assignments);
}

Policy adopted(formats::PolicyFile file, const Model& model, const std::string& subject) {
  const ModelData& data = Access::data(model);
  const std::vector<std::string> differences = adopt(file, data.problem, data.assignments);
  if (!differences.empty()) {
    refuse(Error::Kind::mismatch, "{} was trained on another model: {}", subject,
           printable(fmt::format("{}", fmt::join(differences, "; "))));
  }
  return Access::policy(model, std::move(file.policy));
}

// A file beside `target` that takes its name only when it is whole and on the disk.
class Draft {
 public:
  explicit Draft(fs::path target) : target_(std::move(target)), path_(target_) {
    static std::atomic<int> drafts;
    path_.replace_filename(fmt::format(".pfsddp-{}-policy-{}.part", getpid(), ++drafts));
    unlink(path_.c_str());  // A killed run with our process id may have left it.
    file_ = std::fopen(path_.c_str(), "wxe");
    check(file_ != nullptr);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (file_ != nullptr) std::fclose(file_);
    unlink(path_.c_str());
  }

  void append(std::string_view text) {
    check(text.empty() || std::fwrite(text.data(), 1, text.size(), file_) == text.size());
  }

  void publish() {
    // EINVAL: the file system has no such thing as syncing.
    check(std::fflush(file_) == 0 && (fsync(fileno(file_)) == 0 || errno == EINVAL));
    check(std::fclose(std::exchange(file_, nullptr)) == 0);
    check(std::rename(path_.c_str(), target_.c_str()) == 0);
  }

 private:
  void check(bool succeeded) const {
    if (succeeded) return;
    const std::string reason = last_error();
    refuse(Error::Kind::file, "cannot write {}: {}", printable(target_.string()), reason);
  }

  fs::path target_;
  fs::path path_;
  std::FILE* file_ = nullptr;
};

}  // namespace

Policy Policy::load(const fs::path& file, const Model& model) {
  const fs::path path = policy_in(file);
  const std::string subject = "the policy " + printable(path.string());
  std::ifstream stream(path, std::ios::binary);
  formats::PolicyReading reading =
      stream ? formats::read_policy(stream) : formats::PolicyReading{.failure = last_error()};
  if (!reading.file) refuse(Error::Kind::file, "cannot read {}: {}", subject, printable(reading.failure));
  return adopted(std::move(*reading.file), model, subject);
}

void Policy::save(const fs::path& file) const {
  if (file.empty()) refuse(Error::Kind::argument, "the name of the policy's file is empty");
  // A file that would be refused must not replace one that is good.
  if (const auto reason = misfit(data_->saved, Access::data(data_->model).problem)) {
    refuse(Error::Kind::numerical, "the policy cannot be saved: {}", *reason);
  }
  Draft draft(policy_in(file));
  write_policy(card_of(*data_), data_->saved, [&](std::string_view text) { draft.append(text); });
  draft.publish();
}

Policy Policy::with(const Model& model) const {
  return adopted({card_of(*data_), data_->saved}, model, "the policy");
}

}  // namespace pfsddp
