#include "formats/read/input/json_events.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "formats/read/input/bytes.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader {
namespace {

// The parser does not tell where a token is, so this watches the bytes that it takes.
class Cursor {
 public:
  Cursor(const NamedStream& file, double limit) : name_(file.name), bytes_(file, limit) {}

  bool at_end() {
    if (rest_.empty()) {
      // The parser keeps every byte since the last token.
      check_growing(static_cast<double>(since_token_), limits::token_bytes, "bytes in one value", here());
      rest_ = bytes_.next();
      exhausted_ = rest_.empty();
    }
    return exhausted_;
  }

  [[nodiscard]] char byte() const { return rest_.front(); }

  void advance() {
    const auto taken = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    ++since_token_;
    if (taken == '\n') {
      ++line_;
      column_ = 0;
    } else if ((taken & 0xc0) != 0x80) {
      ++column_;
    }
    if (!in_token_ && taken > ' ' && taken != ',' && taken != ':') {
      in_token_ = true;
      token_ = here();
    }
  }

  // Where the token that has just ended began.
  Place take_token() {
    in_token_ = false;
    since_token_ = 0;
    return token_;
  }

  [[nodiscard]] Place here() const {
    const auto narrow = [](std::int64_t value) {
      return static_cast<int>(std::min<std::int64_t>(value, std::numeric_limits<int>::max()));
    };
    return {name_, narrow(line_), narrow(column_), 1};
  }

  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  std::string_view name_;
  Bytes bytes_;
  std::string_view rest_;
  std::int64_t line_ = 1, column_ = 0, since_token_ = 0;
  bool in_token_ = false, exhausted_ = false;
  Place token_;
};

// Only ever compared with the end.
struct CursorIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  Cursor* cursor;

  char operator*() const { return cursor->byte(); }
  CursorIterator& operator++() {
    cursor->advance();
    return *this;
  }
  bool operator==(const CursorIterator&) const { return cursor->at_end(); }
};

// Has the members that nlohmann::json::sax_parse() calls.
class Relay {
 public:
  Relay(Cursor& cursor, JsonListener& listener) : cursor_(cursor), listener_(listener) {}

  bool null() { return pass(JsonKind::null); }
  bool boolean(bool value) { return pass(JsonKind::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return pass(JsonKind::number, static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return pass(JsonKind::number, static_cast<double>(value)); }
  bool number_float(double value, const std::string&) { return pass(JsonKind::number, value); }
  bool string(const std::string& text) { return pass(JsonKind::text, 0, text); }
  static bool binary(const nlohmann::json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(JsonKind::object); }
  bool start_array(std::size_t) { return open(JsonKind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& text) {
    key_ = text;
    key_place_ = cursor_.take_token();
    return true;
  }

  bool parse_error(std::size_t, const std::string&, const nlohmann::json::exception& error) {
    if (cursor_.exhausted() && depth_ > 0) refuse(flaw::bad_json, cursor_.here(), "it ends too early");
    // The library's text has its own code and place in front, and the bytes that it has read behind.
    constexpr std::size_t longest = 100;
    std::string_view why = error.what();
    why = why.substr(0, why.find("; last read"));
    const std::size_t dash = why.find(" - ");
    why.remove_prefix(dash != std::string_view::npos ? dash + 3 : why.find("] ") + 2);
    refuse(flaw::bad_json, cursor_.here(), why.substr(0, longest));
  }

 private:
  bool pass(JsonKind kind, double number = 0, std::string_view text = {}) {
    const Place place = cursor_.take_token();
    listener_.on_value({kind, key_, number, text, key_place_.line > 0 ? key_place_ : place});
    key_.clear();
    key_place_.line = 0;
    return true;
  }

  bool open(JsonKind kind) {
    check_growing(++depth_, limits::nesting, "levels of nesting", cursor_.here());
    return pass(kind);
  }

  bool close() {
    --depth_;
    cursor_.take_token();
    listener_.on_close();
    return true;
  }

  Cursor& cursor_;
  JsonListener& listener_;
  std::string key_;
  Place key_place_;
  int depth_ = 0;
};

}  // namespace

std::string_view spelled(JsonKind kind) {
  constexpr std::array<std::string_view, 6> names{"null",     "true or false", "a number",
                                                  "a string", "a list",        "an object"};
  return names[static_cast<std::size_t>(kind)];
}

void stream_json(const NamedStream& file, double byte_limit, JsonListener& listener) {
  Cursor cursor(file, byte_limit);
  Relay relay(cursor, listener);
  nlohmann::json::sax_parse(CursorIterator{&cursor}, CursorIterator{&cursor}, &relay);
  // The parser takes a zero byte for the end.
  if (!cursor.at_end()) refuse(flaw::bad_json, cursor.here(), "more follows its end");
}

void refuse_kind(const JsonEvent& found, std::string_view expected) {
  refuse(flaw::wrong_type, found.place, expected,
         found.key.empty() ? "" : fmt::format(" for `{}`", found.key), spelled(found.kind));
}

}  // namespace pfsddp::reader
