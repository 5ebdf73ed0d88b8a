#include "data/workbook/package.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <charconv>
#include <exception>
#include <new>
#include <vector>

#include "base/index.hpp"
#include "base/limits.hpp"

namespace pfsddp::workbook {
namespace {

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::string standard_name(std::string_view part) {
  std::string name;
  for (; !part.empty(); part.remove_prefix(1)) {
    unsigned byte = static_cast<unsigned char>(part.front());
    if (unsigned code = 0; byte == '%' && part.size() > 2 &&
                           std::from_chars(&part[1], &part[1] + 2, code, 16).ptr == &part[1] + 2) {
      byte = code;
      part.remove_prefix(2);
    }
    if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
    name += byte == '\\' ? '/' : static_cast<char>(byte);
    if (name == "/" || name == "./") name.clear();
  }
  return name;
}

// Content that is stored in several ways (ECMA-376, part 3) is read from its fallback, as if that stood
// alone.
bool is_wrapper(std::string_view name) {
  return name == "AlternateContent" || name == "Fallback";
}

Unreadable damaged(const std::string& part, std::string_view detail) {
  return {fmt::format("its part {} is damaged ({})", part, detail)};
}

// The state of one pass through a part.
struct Walk {
  const std::string& part;
  const Visitor& visitor;
  XML_Parser parser;
  std::vector<std::string> open{""};
  std::string text{};
  int skipped = 0;  // Open elements from an alternative's <Choice> on.
  std::exception_ptr failure{};
};

// No exception may pass through Expat's C frames.
template <class Step>
void take(void* data, const Step& step) {
  Walk& walk = *static_cast<Walk*>(data);
  if (walk.failure) return;
  try {
    step(walk);
  } catch (...) {
    walk.failure = std::current_exception();
    XML_StopParser(walk.parser, XML_FALSE);
  }
}

void on_open(void* data, const char* name, const char** attributes) {
  take(data, [&](Walk& walk) {
    if (is_wrapper(without_prefix(name))) return;
    if (walk.skipped > 0 || without_prefix(name) == "Choice") {
      ++walk.skipped;
      return;
    }
    if (count(walk.open) > limits::nesting) throw damaged(walk.part, "it nests too deeply");
    if (walk.visitor.open) walk.visitor.open({without_prefix(name), walk.open.back(), attributes});
    walk.open.emplace_back(without_prefix(name));
    walk.text.clear();
  });
}

void on_close(void* data, const char* name) {
  take(data, [&](Walk& walk) {
    if (is_wrapper(without_prefix(name))) return;
    if (walk.skipped > 0) {
      --walk.skipped;
      return;
    }
    walk.open.pop_back();
    if (walk.visitor.close) walk.visitor.close(without_prefix(name), walk.open.back(), walk.text);
    walk.text.clear();
  });
}

void on_text(void* data, const char* text, int size) {
  take(data, [&](Walk& walk) { walk.text.append(text, size); });
}

// The format has none, and its entities could blow a small part up.
void on_document_type(void* data, const char*, const char*, const char*, int) {
  take(data, [](Walk& walk) { throw damaged(walk.part, "it declares a document type"); });
}

}  // namespace

std::string_view Tag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute && !std::string_view(pair[0]).starts_with("xmlns:"))
      return pair[1];
  }
  return "";
}

Package::Package(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    throw Unreadable{"it is damaged or cut short"};
  }
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k) {
    if (const char* name = zip_get_name(archive_.get(), k, 0)) entries_.try_emplace(standard_name(name), k);
  }
}

bool Package::has(const std::string& part) const {
  return !part.empty() && entries_.contains(standard_name(part));
}

// Never unpacks more than the archive declares, so a false size gains nothing.
std::string Package::unpack(const std::string& part) {
  zip_stat_t entry;
  if (!has(part) || zip_stat_index(archive_.get(), entries_.at(standard_name(part)), 0, &entry) != 0)
    throw Unreadable{fmt::format("its part {} is missing", part)};
  unpacked_ += static_cast<double>(entry.size);
  if (unpacked_ > limits::workbook_bytes) {
    throw Unreadable{fmt::format("it unpacks to at least {:.0f} bytes, and the limit is {}", unpacked_,
                                 limits::workbook_bytes)};
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), entry.index, 0), zip_fclose);
  if (!file) throw damaged(part, zip_strerror(archive_.get()));
  std::string bytes(entry.size, '\0');
  char further = 0;
  // The read that meets the end also compares the checksum.
  if (zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(file.get(), &further, 1) != 0)
    throw damaged(part, "its size or checksum is wrong");
  return bytes;
}

void Package::visit(const std::string& part, const Visitor& visitor) {
  const std::string xml = unpack(part);
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Walk walk{part, visitor, parser.get()};
  XML_SetUserData(parser.get(), &walk);
  XML_SetElementHandler(parser.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser.get(), on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), on_document_type);
  const XML_Status status = XML_Parse(parser.get(), xml.data(), count(xml), XML_TRUE);
  if (walk.failure) std::rethrow_exception(walk.failure);
  if (status != XML_STATUS_OK) throw damaged(part, XML_ErrorString(XML_GetErrorCode(parser.get())));
}

}  // namespace pfsddp::workbook
