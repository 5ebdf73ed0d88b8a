#include "data/units.hpp"

#include <algorithm>
#include <string>

#include "base/index.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

// All as skeleton() spells them, with a space on both sides.
constexpr std::string_view prefixed_units =
    " w wh wp va var v a j cal g t l m hz pa bar btu toe tep wmed wmes wa wavg wm ";
constexpr std::string_view plain_units =
    " % ‰ $ r$ us$ € £ ¥ usd eur brl gbp nok sek dkk chf nzd aud cad jpy cny inr pu ppm °c °f k s sec min h "
    "hr"
    " hour d day wk week month yr year hora dia semana mes ano ha acre af ft cfs cms cumec mcm bcm bbl gal lb"
    " ton tonne tco co mmbtu therm pc piece unit un unidade count fraction ratio share percent med masl ";
// What a row of units has below the name of a key.
constexpr std::string_view key_captions =
    " unit units unidade unidades unidad unite einheit uom name nome id code codigo label text texto string"
    " index key no # ";

bool is_listed(std::string_view list, const std::string& word) {
  return word.find(' ') == std::string::npos && list.find(' ' + word + ' ') != std::string_view::npos;
}

bool is_bracketed(std::string_view text) {
  return (text.starts_with('[') && text.ends_with(']')) || (text.starts_with('(') && text.ends_with(')'));
}

bool is_unit_word(const std::string& word) {
  if (is_listed(plain_units, word) || is_listed(prefixed_units, word)) return true;
  if (word.size() > 2 && word.ends_with('s') && is_listed(plain_units, word.substr(0, word.size() - 1)))
    return true;
  const std::string rest = word.substr(1);
  return std::string_view("kmgthc").find(word.front()) != std::string_view::npos &&
         (is_listed(prefixed_units, rest) || rest == "$" || rest == "€" || rest == "eur" || rest == "usd");
}

}  // namespace

bool is_unit(std::string_view text) {
  if (is_bracketed(text)) return true;
  std::string plain = skeleton(text);
  std::erase(plain, '.');
  // `12 MW` is a quantity, and `1000 t` a unit.
  const std::string factor = plain.substr(0, plain.find_first_not_of("0123456789"));
  if (!factor.empty() && (factor.front() != '1' || factor.find_first_not_of("0369", 1) != std::string::npos))
    return false;
  for (std::size_t at = 0; at < plain.size();) {
    const std::size_t end = std::min(plain.find_first_of(" /*^-0123456789", at), plain.size());
    if (end > at && is_unit_word(plain.substr(at, end - at))) return true;
    at = end + 1;
  }
  return false;
}

RowRole role_of(const TopRows& rows, int row, const TopRow& header, const std::vector<int>& key_columns,
                const Expectation& expectation) {
  const TopRow& line = rows[row];
  if (line.row.broken) return RowRole::data;
  if (line.texts == header.texts && line.filled() > 1) return RowRole::units;
  bool lacks_key = true;    // All its key cells are empty, or repeat their names.
  bool has_caption = true;  // They are that, or say what the column holds.
  bool has_unit = false;    // Above values.
  bool has_dash = false;
  bool has_other_word = false;
  bool has_label = false;  // It has a word that a row of data could have there too.
  for (int k = 0; k < line.row.used; ++k) {
    const std::string& text = line.text(k);
    const CellKind kind = line.kind(k);
    if (kind == CellKind::empty || text == header.text(k)) continue;
    if (kind == CellKind::value) return RowRole::data;
    const bool above_values = holds_values(rows, row + 1, k);
    if (std::ranges::find(key_columns, k) != key_columns.end()) {
      if (expectation.is_label && expectation.is_label(text)) return RowRole::data;
      const bool is_caption = kind == CellKind::dash || is_bracketed(text) ||
                              is_listed(key_captions, skeleton(text)) ||
                              caseless(text) == caseless(header.text(k));
      lacks_key = false;
      has_caption = has_caption && (is_caption || above_values);
      has_unit = has_unit || (above_values && is_unit(text) && line.filled() > 1 && line.has(CellKind::dash));
    } else if (kind == CellKind::dash) {
      has_dash = has_dash || above_values;
    } else if (kind == CellKind::word && (above_values || row + 1 == count(rows)) && is_unit(text)) {
      has_unit = true;
    } else if (kind == CellKind::word && above_values && (text.front() < '0' || text.front() > '9')) {
      has_other_word = true;
    } else {
      has_label = has_label || !is_bracketed(text);
    }
  }
  if (has_unit) return has_caption ? RowRole::units : RowRole::units_with_key;
  if (has_label) return RowRole::data;
  if (lacks_key) return has_dash || has_other_word ? RowRole::units : RowRole::data;
  const auto is_dash = [&](int column) { return line.kind(column) <= CellKind::dash; };
  return (has_dash || has_other_word) && std::ranges::all_of(key_columns, is_dash) ? RowRole::units
                                                                                   : RowRole::data;
}

}  // namespace pfsddp
