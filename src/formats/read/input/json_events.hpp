// JSON as a stream of events that know their place.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/read/input/refusal.hpp"
#include "formats/read/read.hpp"

namespace pfsddp::reader {

enum class JsonKind : std::uint8_t { null, boolean, number, text, list, object };

// As in "expected a list".
std::string_view spelled(JsonKind kind);

// A value, or the start of a list or an object. Its views last until the next event.
struct JsonEvent {
  JsonKind kind = JsonKind::null;
  std::string_view key{};  // Empty outside an object.
  double number = 0;       // Finite. Also 0 or 1 for a boolean.
  std::string_view text{};
  Place place{};  // Of its key, if it has one.
};

class JsonListener {
 public:
  virtual ~JsonListener() = default;
  virtual void on_value(const JsonEvent& event) = 0;
  virtual void on_close() = 0;  // Of the innermost list or object.
};

void stream_json(const NamedStream& file, double byte_limit, JsonListener& listener);

[[noreturn]] void refuse_kind(const JsonEvent& found, std::string_view expected);

}  // namespace pfsddp::reader
