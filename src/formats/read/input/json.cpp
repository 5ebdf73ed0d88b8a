#include "formats/read/input/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader {

JsonEvent Json::event() const {
  const JsonDocument::Value& value = document_->values_[position_];
  return {value.kind,
          document_->strings_[value.key],
          value.number,
          document_->strings_[value.text],
          {document_->file_, value.line, value.column, 1}};
}

JsonEvent Json::as(JsonKind kind) const {
  const JsonEvent found = event();
  if (found.kind != kind) refuse_kind(found, spelled(kind));
  return found;
}

int Json::whole_number_of(const JsonEvent& event) {
  constexpr double largest = 1e9;
  if (event.kind != JsonKind::number || event.number < 0 || event.number > largest ||
      event.number != std::floor(event.number)) {
    refuse_kind(event, "a whole number from 0 to 1e9");
  }
  return static_cast<int>(event.number);
}

std::vector<Json> Json::children(JsonKind kind) const {
  const auto& values = document_->values_;
  if (values[position_].kind != kind) refuse_kind(event(), spelled(kind));
  std::vector<Json> all;
  for (int at = position_ + 1; at < values[position_].end; at = values[at].end)
    all.emplace_back(*document_, at);
  return all;
}

std::optional<Json> Json::find(std::string_view key) const {
  const auto& values = document_->values_;
  if (values[position_].kind != JsonKind::object) refuse_kind(event(), spelled(JsonKind::object));
  for (int at = position_ + 1; at < values[position_].end; at = values[at].end) {
    if (values[at].kind != JsonKind::null && document_->strings_[values[at].key] == key)
      return Json(*document_, at);
  }
  return std::nullopt;
}

Json Json::operator[](std::string_view key) const {
  const std::optional<Json> member = find(key);
  if (!member) refuse(flaw::missing_key, place(), key);
  return *member;
}

std::vector<Json> Json::items_of(std::string_view key) const {
  const std::optional<Json> member = find(key);
  return member ? member->items() : std::vector<Json>();
}

std::vector<Json> Json::members_of(std::string_view key) const {
  const std::optional<Json> member = find(key);
  return member ? member->members() : std::vector<Json>();
}

std::vector<Json> Json::members_besides(std::initializer_list<std::string_view> keys) const {
  std::vector<Json> others = members();
  std::erase_if(others,
                [&](const Json& member) { return std::ranges::find(keys, member.key()) != keys.end(); });
  return others;
}

void Json::allow_only(std::initializer_list<std::string_view> keys) const {
  const std::vector<Json> others = members_besides(keys);
  if (others.empty()) return;
  refuse(flaw::unsupported, others.front().place(), "the key", others.front().key(),
         fmt::format("{}", fmt::join(keys, ", ")));
}

JsonDocument::JsonDocument(const NamedStream& file) : file_(file.name) {
  strings_.add("");
  stream_json(file, limits::file_bytes, *this);
}

void JsonDocument::on_value(const JsonEvent& event) {
  const int position = count(values_);
  check_growing(position + 1, limits::json_values, "JSON values", event.place);
  const auto number_of = [&](std::string_view text) { return text.empty() ? 0 : strings_.add(text).number; };
  values_.push_back({event.number, number_of(event.key), number_of(event.text), position + 1,
                     event.place.line, event.place.column, event.kind});
  if (event.kind == JsonKind::list || event.kind == JsonKind::object) open_.push_back(position);
}

void JsonDocument::on_close() {
  const int position = open_.back();
  open_.pop_back();
  values_[position].end = count(values_);
  if (values_[position].kind != JsonKind::object) return;
  last_owner_.resize(strings_.size(), -1);
  for (int at = position + 1; at < count(values_); at = values_[at].end) {
    if (std::exchange(last_owner_[values_[at].key], position) == position)
      refuse(flaw::repeated, Json(*this, at).place(), "key", strings_[values_[at].key]);
  }
}

}  // namespace pfsddp::reader
