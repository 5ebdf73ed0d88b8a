#include "formats/read/input/bytes.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <istream>
#include <utility>

#include "base/encoding.hpp"
#include "base/limits.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader {
namespace {

constexpr std::size_t piece_bytes = 1 << 16;
constexpr int gzip_window = 16 + MAX_WBITS;
constexpr std::size_t tar_mark_at = 257;

// 0 for a stream that cannot tell.
double bytes_left(std::istream& stream) {
  std::streambuf& buffer = *stream.rdbuf();
  const std::streamoff here = buffer.pubseekoff(0, std::ios::cur, std::ios::in);
  if (here < 0) return 0;
  const std::streamoff end = buffer.pubseekoff(0, std::ios::end, std::ios::in);
  buffer.pubseekpos(here, std::ios::in);
  return static_cast<double>(end - here);
}

}  // namespace

struct Bytes::Inflation {
  Inflation() {
    if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  }
  Inflation(const Inflation&) = delete;
  Inflation& operator=(const Inflation&) = delete;
  ~Inflation() { inflateEnd(&stream); }

  z_stream stream{};
};

Bytes::~Bytes() = default;

Bytes::Bytes(const NamedStream& file, double limit) : file_(file), limit_(limit), raw_(piece_bytes, '\0') {
  check_limit(bytes_left(file.bytes), limit, "bytes", {file.name});
  read_raw();
  if (!unread_.starts_with("\x1f\x8b")) return;
  inflated_.resize(piece_bytes);
  inflation_ = std::make_unique<Inflation>();
}

std::string_view Bytes::next() {
  if (!inflation_ && unread_.empty()) read_raw();
  const std::string_view piece = inflation_ ? inflate_some() : std::exchange(unread_, {});
  if (given_ == 0) refuse_archive(piece);
  given_ += static_cast<double>(piece.size());
  check_growing(given_, limit_, "bytes", {file_.name});
  if (inflation_ && given_ > limits::free_inflation) {
    check_limit(static_cast<int>(given_ / taken_), limits::inflation, "bytes of text for each gzipped byte",
                {file_.name});
  }
  return piece;
}

void Bytes::read_raw() {
  file_.bytes.read(raw_.data(), piece_bytes);
  if (file_.bytes.bad()) fail("reading it failed");
  unread_ = std::string_view(raw_).substr(0, file_.bytes.gcount());
}

// A gzip file is a series of members, and may be padded with zeros.
std::string_view Bytes::inflate_some() {
  z_stream& stream = inflation_->stream;
  stream.next_out = reinterpret_cast<Bytef*>(inflated_.data());
  stream.avail_out = piece_bytes;
  while (stream.avail_out == piece_bytes) {
    if (unread_.empty()) read_raw();
    if (between_members_) {
      if (unread_.empty()) break;
      unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
      if (unread_.empty()) continue;
      inflateReset(&stream);
    }
    stream.next_in = reinterpret_cast<const Bytef*>(unread_.data());
    stream.avail_in = unread_.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) fail("its gzip data is cut short");
    if (status != Z_OK && status != Z_STREAM_END) fail("its gzip data is damaged");
    between_members_ = status == Z_STREAM_END;
    taken_ += static_cast<double>(unread_.size() - stream.avail_in);
    unread_.remove_prefix(unread_.size() - stream.avail_in);
  }
  return std::string_view(inflated_).substr(0, piece_bytes - stream.avail_out);
}

void Bytes::refuse_archive(std::string_view start) const {
  if (start.starts_with("PK\x03\x04")) refuse(flaw::archive, {file_.name}, "ZIP", "unzip");
  if (start.size() > tar_mark_at && start[tar_mark_at - 1] == '\0' &&
      start.substr(tar_mark_at).starts_with("ustar"))
    refuse(flaw::archive, {file_.name}, "tar", "tar xf");
}

void Bytes::fail(std::string_view why) const {
  refuse(flaw::unreadable, {}, file_.name, why);
}

std::string whole_text(const NamedStream& file) {
  Bytes bytes(file, limits::file_bytes);
  std::string all;
  for (std::string_view piece = bytes.next(); !piece.empty(); piece = bytes.next()) all += piece;
  if (all.ends_with('\x1a')) all.pop_back();  // How DOS ended a file.
  std::optional<std::string> text = decode_text(all);
  if (!text) refuse(flaw::unreadable, {}, file.name, "it is not text");
  return std::move(*text);
}

}  // namespace pfsddp::reader
