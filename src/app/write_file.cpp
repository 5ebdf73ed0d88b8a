#include "app/write_file.hpp"

#include <cerrno>

#include "app/failure.hpp"
#include "app/out_folder.hpp"

namespace pfsddp::app {

namespace fs = std::filesystem;

void replace_file(const fs::path& path, OverwriteGuard& guard, const Writer& write) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);  // A rename would replace a link.
  if (error) target = path;
  const std::string name = target.filename().string();
  OutFolder folder(target.parent_path());
  folder.prepare();
  folder.append(name, "");
  write([&](std::string_view text) { folder.append(name, text); });
  folder.publish(guard);
}

// Claims the name first, so that the rename replaces nothing but this call's own empty file.
void create_file(const fs::path& path, std::string_view text) {
  OutFolder folder(path.parent_path());
  folder.prepare();
  folder.draft(path.filename().string(), text);
  if (const File claim{std::fopen(path.c_str(), "wxe")}; !claim) {
    if (errno != EEXIST) fail_to_write(path);
    Diagnostic taken = write_error(path, "it exists already");
    taken.help = "choose another name, or remove that file first";
    throw Failure{Cause::users_file, {std::move(taken)}};
  }
  try {
    OverwriteGuard guard({}, is_empty_file);
    folder.publish(guard);
  } catch (const Failure&) {
    std::error_code ignored;
    if (is_empty_file(path)) fs::remove(path, ignored);
    throw;
  }
}

}  // namespace pfsddp::app
