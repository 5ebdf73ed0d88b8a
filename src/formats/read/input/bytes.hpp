// A file's content piece by piece, inflated if it is gzipped.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "formats/read/input/refusal.hpp"
#include "formats/read/read.hpp"

namespace pfsddp::reader {

class Bytes {
 public:
  // Refuses an archive. `limit` is on the inflated size.
  Bytes(const NamedStream& file, double limit);
  ~Bytes();

  // Empty at the end. It is valid until the next call.
  std::string_view next();

 private:
  struct Inflation;

  void read_raw();
  std::string_view inflate_some();
  void refuse_archive(std::string_view start) const;
  [[noreturn]] void fail(std::string_view why) const;

  const NamedStream& file_;
  double limit_;
  std::string raw_, inflated_;
  std::string_view unread_;               // Of `raw_`.
  std::unique_ptr<Inflation> inflation_;  // Null unless the file is gzipped.
  bool between_members_ = false;
  double taken_ = 0, given_ = 0;
};

// The whole file, decoded as by decode_text().
std::string whole_text(const NamedStream& file);

}  // namespace pfsddp::reader
