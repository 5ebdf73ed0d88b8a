#include "fit/read/time_words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.hpp"
#include "data/dates.hpp"

namespace pfsddp::fit {
namespace {

struct Synonyms {
  std::string_view words;  // Each between spaces.
  KeyWord meaning;
};

constexpr Synonyms synonyms[] = {
    {" path scenario simulation sim run replication realization realisation trajectory sample series serie "
     "cenario escenario ",
     {Role::path}},
    {" site station gauge gage area region zone location node river basin plant reservoir subsystem market "
     "name "
     "posto usina estacao estacion subsistema ",
     {Role::site}},
    {" date datetime timestamp data fecha yearmonth ", {Role::date}},
    {" year yr wateryear cycle ano ", {Role::year}},
    {" quarter trimestre ", {Role::quarter, 4}},
    {" month mon mes ", {Role::month, 12}},
    {" week wk semana ", {Role::week, 52}},
    {" day doy dayofyear dia ", {Role::day, 365}},
    {" hour hr hora ", {Role::hour, 24}},
    {" season ", {Role::season}},
    {" stage t time step timestep index period estagio etapa periodo ", {Role::index}},
};

bool is_figure(char byte) {
  return byte >= '0' && byte <= '9';
}

// Without case, accents and the marks between words.
std::string bare_word(std::string_view name) {
  std::string word = skeleton(name);
  std::erase_if(word,
                [](char byte) { return std::string_view(" _-.").find(byte) != std::string_view::npos; });
  return word;
}

}  // namespace

KeyWord key_word(std::string_view name) {
  std::string word = bare_word(name);
  if (word.size() > 4 && word.ends_with("id")) word.resize(word.size() - 2);
  for (const auto& [words, meaning] : synonyms) {
    if (words.find(' ' + word + ' ') != std::string_view::npos) return meaning;
  }
  return {};
}

bool is_numbered_path(std::string_view name) {
  const std::size_t number = name.find_last_not_of("0123456789") + 1;
  const std::string word = bare_word(name.substr(0, number));
  return number < name.size() && key_word(word).role == Role::path && !word.starts_with("serie");
}

std::optional<int> month_of_name(std::string_view text) {
  if (text.empty() || is_figure(text.front())) return std::nullopt;
  const std::optional<std::string> date = date_readings(fmt::format("1 {} 2000", text)).day_first;
  return date ? std::optional(std::stoi(date->substr(5, 2))) : std::nullopt;
}

std::string as_full_date(std::string text) {
  std::string shape = text;
  std::ranges::replace_if(shape, is_figure, '0');
  if (shape.starts_with("0000-00-00T00:00") || shape.starts_with("0000-00-00 00:00")) {
    text[10] = ' ';
    return text.substr(0, text.find_first_not_of("0123456789:", 11));
  }
  if (shape == "00000") return date_of_serial(std::stoi(text), false).value_or(text);
  if (shape == "000000" || shape == "00000000")
    return fmt::format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2),
                       text.size() == 8 ? text.substr(6) : "01");
  if (shape == "0000Q0" || shape == "0000-Q0")
    return fmt::format("{}-{}-01", text.substr(0, 4), 3 * (text.back() - '1') + 1);
  const std::size_t mark = text.find_first_of("-/ M", 1);
  if (mark == std::string::npos || text.find_first_of("-/ .", mark + 1) != std::string::npos) return text;
  if (mark == 4 && shape.starts_with("0000"))
    return fmt::format("{}-{}-01", text.substr(0, 4), text.substr(5));
  if (shape.substr(mark + 1) != "0000") return text;
  const std::string month = text.substr(0, mark);
  const std::optional<int> named = month_of_name(month);
  return fmt::format("{}-{}-01", text.substr(mark + 1), named ? std::to_string(*named) : month);
}

}  // namespace pfsddp::fit
