#include "base/text.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "base/characters.hpp"
#include "base/encoding.hpp"
#include "base/file_bytes.hpp"
#include "base/formula_guard.hpp"
#include "base/json_string.hpp"
#include "base/spelling.hpp"
#include "base/split_mix.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

using namespace std::string_view_literals;

TEST_CASE("every encoding decodes to the same UTF-8") {
  CHECK(decode_text("S\xC3\xA3o €") == "São €");
  CHECK(decode_text("\xEF\xBB\xBFS\xC3\xA3o €") == "São €");
  CHECK(decode_text("S\xE3o \x80") == "São €");
  CHECK(decode_text("\xFF\xFES\0\xE3\0o\0"sv) == "São");
  CHECK(decode_text("\xFE\xFF\0S\0\xE3\0o"sv) == "São");
  CHECK(decode_text("S\0\xE3\0o\0"sv) == "São");
  CHECK(decode_text("\xFF\xFE\x35\xD8\x65\xDC"sv) == "𝑥");
}

TEST_CASE("texts that look the same decode to the same") {
  CHECK(decode_text("Sa\u0303o\u00A0Jo\u200Ba\u0303o \u1112\u1161\u11AB") == "São João 한");
  CHECK(decode_text("m² ﬁ") == "m² ﬁ");
  CHECK(caseless("ÁGUA Ж") == "água ж");
  CHECK(skeleton("Ｓão") == "sao");
}

TEST_CASE("a label that a spreadsheet would run is guarded, and reads back") {
  for (const std::string label : {"=1+1", "+a", "-a", "@a", "\ta", "\ra", " =a", "'=a"}) {
    CHECK(guarded(label) == "'" + label);
    CHECK(unguarded(guarded(label)) == label);
  }
  for (const std::string label : {"-1", "a=b", "'tis", "'", ""}) {
    CHECK(guarded(label) == label);
    CHECK(unguarded(label) == label);
  }
}

TEST_CASE("every line end becomes one newline") {
  CHECK(decode_text("a\r\nb\rc\n\r\nd") == "a\nb\nc\n\nd");
}

TEST_CASE("what is not text is refused") {
  CHECK_FALSE(decode_text("PK\3\4\0\0"sv));
  CHECK_FALSE(decode_text("\xFF\xFES"sv));
  CHECK_FALSE(decode_text("\xFF\xFE\x35\xD8"sv));
  CHECK(read_bytes(PFSDDP_SOURCE_DIR, 100).failure == "it is a folder");
}

TEST_CASE("a number is the whole text, and never NaN") {
  CHECK(read_number("+1.5e3") == 1500);
  CHECK(read_number("0.30000000000000004") == 0.1 + 0.2);
  CHECK(std::isinf(read_number("-inf").value()));
  for (const char* text : {"", "nan", "inflow", "1,5", "1 000", "0x10", "+-1", "1e999"})
    CHECK_FALSE(read_number(text));
}

TEST_CASE("letters of any script are letters, and symbols are not") {
  for (const char32_t code : U"aZ_ãλж水ก"sv) CHECK(is_letter(code));
  for (const char32_t code : U"1-≤−×“\u00A0；"sv) CHECK_FALSE(is_letter(code));
}

TEST_CASE("names keep the characters that are no letters to Unicode") {
  for (const char32_t code : U"\u0301\u093F\u0964\u200D₂℃\uE000\U000E0100"sv) CHECK(is_letter(code));
}

TEST_CASE("every character is read as it was written, and malformed UTF-8 byte by byte") {
  int wrong = 0;
  for (char32_t code = 0; code <= 0x10FFFF; code = code == 0xD7FF ? 0xE000 : code + 1) {
    std::string text;
    append_character(text, code);
    const Character read = first_character(text);
    if (!read.valid || read.code != code || read.bytes != std::ssize(text)) ++wrong;
  }
  CHECK(wrong == 0);
  // Cut short, overlong, a surrogate, and beyond the last plane.
  for (const std::string_view bytes :
       {"\x80", "\xE2\x82", "\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
    CHECK_FALSE(first_character(bytes).valid);
    CHECK(count_characters(bytes) == std::ssize(bytes));
  }
}

TEST_CASE("a character takes the columns that a terminal gives it") {
  for (const char32_t code : U"\u0301\u0E34\u200D"sv) CHECK(display_width(code) == 0);
  for (const char32_t code : U"aãж€\u093F"sv) CHECK(display_width(code) == 1);
  for (const char32_t code : U"水한Ｓ🌊"sv) CHECK(display_width(code) == 2);
}

TEST_CASE("a JSON string has the escapes of saved policies") {
  CHECK(json_string("é<\"\\\n\u200B\xff") == "\"é<\\\"\\\\\\u000a\\u200b\\u00ff\"");
}

TEST_CASE("SplitMix64 gives its known first outputs") {
  CHECK(split_mix_64(0) == 0xe220a8397b1dcdafU);
  CHECK(split_mix_64(0, 1) == 0x6e789e6aa1b965f4U);
}

TEST_CASE("characters that steer a terminal are spelled out") {
  CHECK(printable("é\x1b[2J\n\u009b\xff") == "é\\x1b[2J\\x0a\\x9b\\xff");
  CHECK(printable("a\u200Bb") == "a\\u200bb");
}

TEST_CASE("the nearest word is a few slips away") {
  const std::vector<std::string> words{"volume", "spill", "Plant", "x"};
  CHECK(nearest("volmue", words) == "volume");
  CHECK(nearest("spil", words) == "spill");
  CHECK(nearest("PLANT", words) == "Plant");
  CHECK_FALSE(nearest("thermal", words));
  CHECK_FALSE(nearest("y", words));
}

}  // namespace
}  // namespace pfsddp
