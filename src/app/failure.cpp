#include "app/failure.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <system_error>

namespace pfsddp::app {

Diagnostic write_error(const std::filesystem::path& path, std::string_view reason) {
  return {.code = "E802", .message = fmt::format("cannot write {}: {}", path.string(), reason)};
}

void fail_to_write(const std::filesystem::path& path, std::string_view reason, Cause cause) {
  throw Failure{cause, {write_error(path, reason)}};
}

void fail_to_write(const std::filesystem::path& path) {
  fail_to_write(path, std::generic_category().message(errno));
}

}  // namespace pfsddp::app
