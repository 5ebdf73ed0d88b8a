// A whole JSON file, whose values know their place. Asking a value for what it is not refuses the file.
#pragma once

#include <deque>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/read/input/json_events.hpp"
#include "formats/read/input/name_table.hpp"

namespace pfsddp::reader {

class JsonDocument;

class Json {
 public:
  Json(const JsonDocument& document, int position) : document_(&document), position_(position) {}

  [[nodiscard]] JsonKind kind() const { return event().kind; }
  [[nodiscard]] std::string_view key() const { return event().key; }
  [[nodiscard]] Place place() const { return event().place; }
  [[nodiscard]] JsonEvent event() const;

  [[nodiscard]] bool boolean() const { return as(JsonKind::boolean).number != 0; }
  [[nodiscard]] double number() const { return as(JsonKind::number).number; }
  [[nodiscard]] int whole_number() const { return whole_number_of(event()); }
  [[nodiscard]] std::string_view text() const { return as(JsonKind::text).text; }
  [[nodiscard]] std::vector<Json> items() const { return children(JsonKind::list); }
  [[nodiscard]] std::vector<Json> members() const { return children(JsonKind::object); }

  // A null counts as absent.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  Json operator[](std::string_view key) const;

  // None if the key is absent.
  [[nodiscard]] std::vector<Json> items_of(std::string_view key) const;
  [[nodiscard]] std::vector<Json> members_of(std::string_view key) const;

  [[nodiscard]] std::vector<Json> members_besides(std::initializer_list<std::string_view> keys) const;
  void allow_only(std::initializer_list<std::string_view> keys) const;

  // Not negative.
  static int whole_number_of(const JsonEvent& event);

 private:
  [[nodiscard]] JsonEvent as(JsonKind kind) const;
  [[nodiscard]] std::vector<Json> children(JsonKind kind) const;

  const JsonDocument* document_;
  int position_;
};

class JsonDocument : private JsonListener {
 public:
  explicit JsonDocument(const NamedStream& file);

  [[nodiscard]] Json root() const { return {*this, 0}; }

 private:
  friend class Json;

  // What a value holds follows it, up to `end`.
  struct Value {
    double number;
    int key, text, end, line, column;
    JsonKind kind;
  };

  void on_value(const JsonEvent& event) override;
  void on_close() override;

  std::string_view file_;
  std::deque<Value> values_;
  NameTable strings_;
  std::vector<int> open_;
  std::vector<int> last_owner_;  // By string: the latest closed object that has it as a key.
};

}  // namespace pfsddp::reader
