// An .xlsx file as what it is: a zip archive of XML parts. The only place that includes libzip and Expat.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace pfsddp::workbook {

// Thrown inside this folder, and caught by read_sheet().
struct Unreadable {
  std::string reason{};
};

// An opening tag. Its names are without their namespace prefixes.
struct Tag {
  std::string_view name{};
  std::string_view parent{};
  const char** attributes = nullptr;

  // Empty if it has no such attribute.
  std::string_view operator[](std::string_view attribute) const;
};

struct Visitor {
  std::function<void(const Tag&)> open{};
  // `text` is what stands after the element's last child.
  std::function<void(std::string_view name, std::string_view parent, std::string_view text)> close{};
};

class Package {
 public:
  // The bytes must outlive it.
  explicit Package(std::string_view bytes);

  // A part is found in any letter case, with either slash, and with or without percent-encoding.
  [[nodiscard]] bool has(const std::string& part) const;

  // All parts that are visited count together against limits::workbook_bytes.
  void visit(const std::string& part, const Visitor& visitor);

 private:
  std::string unpack(const std::string& part);

  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t>
      entries_;  // Positions in the archive, by a standard form of their names.
  double unpacked_ = 0;
};

}  // namespace pfsddp::workbook
