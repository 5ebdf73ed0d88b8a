// How the library reports a failure.
#pragma once

#include <stdexcept>
#include <string>

namespace pfsddp {
inline namespace v1 {

// `what()` names the place and the cause.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    argument,    // The call itself is wrong.
    model,       // The model or its data is invalid.
    file,        // A policy cannot be read or written.
    mismatch,    // A policy was trained on another model.
    infeasible,  // The constraints cannot be met.
    unbounded,
    numerical,
  };

  Error(Kind kind, const std::string& message);
  ~Error() override;

  [[nodiscard]] Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

}  // namespace v1
}  // namespace pfsddp
