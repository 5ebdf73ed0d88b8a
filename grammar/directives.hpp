// The Spirit X3 directives that the grammar is written in.
//
// They build the tree on a stack, in place of X3's attributes. So every node gets its exact span in one
// place, with no semantic action to switch that off, and the grammar compiles in seconds.
#pragma once

#include <boost/spirit/home/x3.hpp>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "base/characters.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "grammar/rules.hpp"

namespace pfsddp::syntax {

namespace x3 = boost::spirit::x3;
using Iterator = const char*;

struct Builder {
  std::string_view text{};
  int file = 0;
  std::vector<Node> stack{};
  int depth = 0;

  [[nodiscard]] int offset(Iterator at) const { return static_cast<int>(at - text.data()); }
  [[nodiscard]] Iterator next_token(Iterator at) const { return text.data() + skip_blanks(text, offset(at)); }
};

struct TooDeep {
  Iterator where = nullptr;
};

struct Attributeless {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
};

// One letter of any script. X3's own character classes assert on UTF-8.
struct Letter : x3::parser<Letter>, Attributeless {
  template <class Context, class Rule, class Attribute>
  bool parse(Iterator& first, Iterator last, const Context&, Rule&, Attribute&) const {
    if (first == last) return false;
    const Character character = first_character({first, last});
    if (!is_letter(character.code)) return false;
    first += character.bytes;
    return true;
  }
};

// A keyword or a punctuation mark. Like every token, it takes the blanks before it only if it matches.
struct Token : x3::parser<Token>, Attributeless {
  std::string_view spelling;
  char unless_before;  // Tells `=` from `==`, and `.` from `..`.

  constexpr explicit Token(std::string_view text, char longer = 0) : spelling(text), unless_before(longer) {}

  template <class Context, class Rule, class Attribute>
  bool parse(Iterator& first, Iterator last, const Context& context, Rule&, Attribute&) const {
    const std::string_view rest(x3::get<Builder>(context).next_token(first), last);
    if (!rest.empty() && (rest.front() & 0x80) != 0 && plain_operator(rest) == spelling) {
      first = rest.data() + first_character(rest).bytes;
      return true;
    }
    if (!rest.starts_with(spelling) || rest.substr(spelling.size()).starts_with(unless_before)) return false;
    if (is_letter(spelling.front()) && word_at(rest, 0) != spelling) return false;
    first = rest.data() + spelling.size();
    return true;
  }
};

constexpr Token operator""_t(const char* spelling, std::size_t size) {
  return Token(std::string_view(spelling, size));
}

inline std::string leaf_text(Kind kind, std::string_view written) {
  if (kind == Kind::symbol && !plain_operator(written).empty()) return std::string(plain_operator(written));
  if (kind != Kind::string) return std::string(written);
  if (written.starts_with('"') && written.ends_with('"')) return unquote(written);
  written.remove_prefix(first_character(written).bytes);
  written.remove_suffix(written.ends_with('"') ? 1 : std::string_view("”").size());
  return std::string(written);
}

enum class Shape {
  leaf,    // Keeps the text that the subject matched.
  parent,  // Adopts the nodes that the subject made.
  chain,   // Likewise, but a single node stands for itself.
};

template <class Subject>
struct Make : x3::parser<Make<Subject>>, Attributeless {
  Kind kind;
  Shape shape;
  Subject subject;

  constexpr Make(Kind made, Shape how, const Subject& parser) : kind(made), shape(how), subject(parser) {}

  template <class Context, class Rule, class Attribute>
  bool parse(Iterator& first, Iterator last, const Context& context, Rule& rule, Attribute&) const {
    Builder& builder = x3::get<Builder>(context);
    const std::size_t mark = builder.stack.size();
    const Iterator begin = builder.next_token(first);
    Iterator end =
        shape == Shape::leaf ? begin : first;  // A failure is then placed right after the last token.
    if (!subject.parse(end, last, context, rule, x3::unused)) {
      builder.stack.resize(mark);
      return false;
    }
    if (shape != Shape::chain || builder.stack.size() != mark + 1) reduce(builder, mark, begin, end);
    first = end;
    return true;
  }

 private:
  void reduce(Builder& builder, std::size_t mark, Iterator begin, Iterator end) const {
    Node made{kind, {builder.file, builder.offset(begin), builder.offset(end)}};
    if (shape == Shape::leaf) made.text = leaf_text(kind, {begin, end});
    made.children.assign(std::make_move_iterator(builder.stack.begin() + static_cast<std::ptrdiff_t>(mark)),
                         std::make_move_iterator(builder.stack.end()));
    builder.stack.resize(mark);
    builder.stack.push_back(std::move(made));
  }
};

template <class Subject>
constexpr auto leaf(Kind kind, const Subject& subject) {
  return Make<Subject>(kind, Shape::leaf, subject);
}

template <class Subject>
constexpr auto node(Kind kind, const Subject& subject) {
  return Make<Subject>(kind, Shape::parent, subject);
}

template <class Subject>
constexpr auto chain(Kind kind, const Subject& subject) {
  return Make<Subject>(kind, Shape::chain, subject);
}

// Every cycle of rules passes through one of these, which keeps the stack from overflowing.
template <class Subject>
struct Nested : x3::parser<Nested<Subject>>, Attributeless {
  Subject subject;

  constexpr explicit Nested(const Subject& parser) : subject(parser) {}

  template <class Context, class Rule, class Attribute>
  bool parse(Iterator& first, Iterator last, const Context& context, Rule& rule, Attribute&) const {
    Builder& builder = x3::get<Builder>(context);
    if (++builder.depth > limits::nesting + 1) throw TooDeep{first};
    const bool matched = subject.parse(first, last, context, rule, x3::unused);
    --builder.depth;
    return matched;
  }
};

// Past this point there is no other reading. Only tokens and rules have a name to put in the message.
constexpr auto must(const Token& token) {
  return x3::expect[token];
}

template <class Id>
constexpr auto must(const x3::rule<Id>& rule) {
  return x3::expect[rule];
}

}  // namespace pfsddp::syntax

template <>
struct boost::spirit::x3::get_info<pfsddp::syntax::Token> {
  using result_type = std::string;
  std::string operator()(const pfsddp::syntax::Token& token) const {
    return '`' + std::string(token.spelling) + '`';
  }
};
