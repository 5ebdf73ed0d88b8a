#include "formats/read/smps/stoch.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/text.hpp"
#include "formats/read/input/letters.hpp"
#include "formats/read/smps/ending.hpp"

namespace pfsddp::reader::smps {
namespace {

using Kind = Element::Kind;

class StochReader {
 public:
  StochReader(const File& file, const Core& core, const Timeline& time, DiagnosticLog& log)
      : core_(core),
        time_(time),
        record_(file, core.spaced_names, log),
        log_(log),
        rhs_name_(upper_case(core.rhs.first)) {}

  Stoch read() && {
    while (record_.next()) {
      if (record_.is_header()) {
        begin_section();
      } else if (record_.section() == "INDEP") {
        read_independent();
      } else if (!opens_case()) {
        read_settings();
      } else if (record_.section() == "BLOCKS") {
        read_block();
      } else {
        read_path();
      }
    }
    if (const auto sign = record_.lacks_endata() ? sign_of_cut(stoch_, open_) : std::nullopt)
      record_.refuse_as_cut(*sign);
    record_.accept_ending();
    for (Distribution& distribution : stoch_.distributions)
      finish(distribution.cases, fmt::format("`{}`", distribution.name), distribution.origin);
    if (!stoch_.paths.empty()) finish(stoch_.paths, "the scenarios", stoch_.paths.front().origin);
    return std::move(stoch_);
  }

 private:
  void begin_section() {
    const std::string& section = record_.section();
    if (section != "INDEP" && section != "BLOCKS" && section != "SCENARIOS")
      record_.refuse_section("INDEP, BLOCKS, SCENARIOS");
    const std::map<std::string, Modifier> modifiers{
        {"REPLACE", Modifier::replace}, {"ADD", Modifier::add}, {"MULTIPLY", Modifier::multiply}};
    modifier_ = Modifier::replace;
    for (int field = 1; field < record_.size(); ++field) {
      if (const auto found = modifiers.find(record_.word(field)); found != modifiers.end()) {
        modifier_ = found->second;
      } else if (record_.word(field) != "DISCRETE") {
        refuse(flaw::unsupported, record_.place(field), field == 1 ? "the distribution" : "the modifier",
               record_[field], "DISCRETE, with REPLACE, ADD or MULTIPLY");
      }
    }
    open_ = nullptr;
    variables_.clear();
  }

  // A column may be called BL or SC too.
  [[nodiscard]] bool opens_case() const {
    if (record_.word(0) != (record_.section() == "BLOCKS" ? "BL" : "SC")) return false;
    return !names_coefficient() ||
           (record_.size() > 2 &&
            time_.periods.find(record_[record_.section() == "BLOCKS" ? 2 : record_.size() - 1]));
  }

  [[nodiscard]] bool names_coefficient() const {
    return record_.size() > 1 && core_.column_names.find(record_[0]) && core_.row_names.find(record_[1]);
  }

  [[nodiscard]] bool names_bound() const {
    if (record_.size() < 4 || record_[0].size() != 2 || names_coefficient()) return false;
    const std::string type = record_.word(0);
    return type == "UP" || type == "LO" || type == "FX" || type == "UI" || type == "LI" || type == "BV";
  }

  // Files of two periods often call the second by another name than the time file does.
  [[nodiscard]] int period_in(int field) {
    if (const std::optional<int> exact = time_.periods.find(record_[field])) return *exact;
    for (int t = 0; t < time_.periods.size(); ++t) {
      if (upper_case(time_.periods[t]) == record_.word(field)) return t;
    }
    if (time_.periods.size() != 2 || time_.lacks_endata || read_number(record_[field]).value_or(2) != 2)
      refuse(flaw::unknown_name, record_.place(field), "period", record_[field]);
    if (other_names_.add(record_[field]).is_new)
      warn(log_, flaw::taken_as_second, record_.place(field), record_[field], time_.periods[1]);
    return 1;
  }

  [[nodiscard]] double probability_in(int field) const {
    return checked_probability(record_.number(field), record_.place(field));
  }

  [[nodiscard]] std::string name_of(Kind kind, int row, int column) const {
    const std::string& row_name = core_.row_names[row];
    const std::string& column_name = core_.column_names[column];
    if (kind == Kind::rhs || kind == Kind::constant) return row_name;
    if (kind == Kind::range) return fmt::format("range[{}]", row_name);
    if (kind == Kind::lower || kind == Kind::upper)
      return fmt::format("{}[{}]", kind == Kind::lower ? "lower" : "upper", column_name);
    return fmt::format("{}[{}]", column_name, row_name);
  }

  Setting setting(Kind kind, int row, int column, int value_field) {
    const Place place = record_.place(value_field - 1);
    const auto [element, is_new] = elements_.try_emplace({kind, row, column}, count(stoch_.elements));
    if (is_new) stoch_.elements.push_back({kind, row, column, name_of(kind, row, column), place});
    const bool multiplies = kind == Kind::coefficient || kind == Kind::cost;
    return {element->second, modifier_,
            multiplies ? record_.coefficient(value_field) : record_.number(value_field), place};
  }

  // Whether the field names a vector that the core has and does not use, which is then told. The two files
  // may differ in case, so the exact spelling decides first.
  bool skips_vector(int field, std::initializer_list<const Vectors*> sections) {
    for (const bool exact : {true, false}) {
      const auto is_named = [&](std::string_view name) {
        return exact ? name == record_[field] : upper_case(name) == record_.word(field);
      };
      if (std::ranges::any_of(sections, is_named, &Vectors::first)) return false;
      const auto lists_it = [&](const Vectors* vectors) {
        return exact ? vectors->others.contains(record_[field])
                     : std::ranges::any_of(vectors->others, is_named);
      };
      if (std::ranges::none_of(sections, lists_it)) continue;
      warn(log_, flaw::not_read, record_.place(field),
           fmt::format("this entry of the vector `{}`", record_[field]), flaw::first_vector);
      return true;
    }
    return false;
  }

  void add_bound(std::vector<Setting>& settings) {
    const int column = record_.look_up(2, core_.column_names, "column");
    if (skips_vector(1, {&core_.bounds})) return;
    if (!core_.bounds.others.empty() && record_.word(1) != upper_case(core_.bounds.first))
      refuse(flaw::unknown_name, record_.place(1), "vector of bounds", record_[1]);
    const std::string type = record_.word(0);
    if (type == "BV" || (type.ends_with('I') && !core_.columns[column].is_integer))
      refuse(flaw::random_integrality, record_.place(), type, record_[2]);
    if (!type.starts_with('U')) settings.push_back(setting(Kind::lower, 0, column, 3));
    if (!type.starts_with('L')) settings.push_back(setting(Kind::upper, 0, column, 3));
  }

  // What the first field stands for. The two files often spell the right-hand side differently.
  Kind kind_of_record() {
    if (core_.column_names.find(record_[0])) {
      if (record_[0] == core_.rhs.first || record_[0] == core_.ranges.first)
        warn(log_, flaw::column_and_vector, record_.place(), record_[0]);
      return Kind::coefficient;
    }
    const std::string name = record_.word(0);
    if (name == rhs_name_) return Kind::rhs;
    if (name == upper_case(core_.ranges.first) || name == "RANGES") return Kind::range;
    if (name == "RHS" || name == "RHS1" || name == "RIGHT") return Kind::rhs;
    if (!rhs_name_.empty()) refuse(flaw::unknown_name, record_.place(), "column or vector", record_[0]);
    warn(log_, flaw::taken_as_rhs, record_.place(), record_[0]);
    rhs_name_ = name;
    return Kind::rhs;
  }

  // The row is in `field`, and the value after it.
  void add_value(std::vector<Setting>& settings, int field) {
    if (!core_.column_names.find(record_[0]) && skips_vector(0, {&core_.rhs, &core_.ranges})) return;
    Kind kind = kind_of_record();
    const int row = record_.look_up(field, core_.row_names, "row");
    const int column = kind == Kind::coefficient ? *core_.column_names.find(record_[0]) : 0;
    if (core_.is_free(row)) {
      warn(log_, flaw::not_read, record_.place(field),
           fmt::format("this entry of the row `{}`", record_[field]), flaw::first_objective);
      return;
    }
    if (row == core_.objective) {
      record_.require(kind != Kind::range, "a constraint, since the objective has no range");
      kind = kind == Kind::coefficient ? Kind::cost : Kind::constant;
    }
    settings.push_back(setting(kind, row, column, field + 1));
  }

  void read_settings() {
    record_.require(open_ != nullptr, record_.section() == "BLOCKS" ? "a `BL` record" : "an `SC` record");
    record_.drop_comment(3, core_.row_names);
    if (record_.size() == 4 && names_bound()) {
      add_bound(open_->settings);
      return;
    }
    record_.require(record_.size() == 3 || record_.size() == 5,
                    "a column, and one or two rows with a value each");
    for (int field = 1; field < record_.size(); field += 2) add_value(open_->settings, field);
  }

  void add_case(int number, const Distribution& first, Case added) {
    if (number == count(stoch_.distributions)) stoch_.distributions.push_back(first);
    Distribution& distribution = stoch_.distributions[number];
    if (!distribution.period) distribution.period = first.period;
    if (first.period && first.period != distribution.period)
      refuse(flaw::two_periods, first.origin, first.name, time_.periods[*distribution.period],
             time_.periods[*first.period]);
    open_ = &distribution.cases.emplace_back(std::move(added));
  }

  void read_independent() {
    const bool is_bound = names_bound();
    const int value = is_bound ? 3 : 2;
    record_.require(record_.size() == value + 2 || record_.size() == value + 3,
                    "a column, a row, a value, a period and a probability");
    Case added{probability_in(record_.size() - 1)};
    if (is_bound) {
      add_bound(added.settings);
    } else {
      add_value(added.settings, 1);
    }
    if (added.settings.empty()) return;
    const std::optional<int> period =
        record_.size() == value + 3 ? std::optional(period_in(value + 1)) : std::nullopt;
    const int element = added.settings.front().element;
    const int number =
        variables_.try_emplace({element, added.settings.back().element}, count(stoch_.distributions))
            .first->second;
    add_case(number, {stoch_.elements[element].name, false, period, record_.place(value - 1)},
             std::move(added));
  }

  void read_block() {
    record_.require(record_.size() == 3 || record_.size() == 4, "`BL`, a name, a period and a probability");
    const std::optional<int> period = record_.size() == 4 ? std::optional(period_in(2)) : std::nullopt;
    // Some files use one name in every period.
    const int number = blocks_.try_emplace({record_[1], period}, count(stoch_.distributions)).first->second;
    add_case(number, {std::string(record_[1]), true, period, record_.place(1)},
             {probability_in(record_.size() - 1)});
  }

  void read_path() {
    record_.require(record_.size() == 5, "`SC`, a name, a parent, a probability and a period");
    const bool from_root = record_.word(2) == "ROOT" && !path_names_.find(record_[2]);
    const int parent = from_root ? root : record_.look_up(2, path_names_, "earlier scenario");
    if (!path_names_.add(record_[1]).is_new) refuse(flaw::repeated, record_.place(1), "scenario", record_[1]);
    open_ = &stoch_.paths.emplace_back(
        Path{{probability_in(3)}, record_[1], parent, period_in(4), record_.place(1)});
  }

  void sort_settings(std::vector<Setting>& settings) {
    std::ranges::stable_sort(settings, {}, &Setting::element);
    std::vector<Setting> distinct;
    for (const Setting& next : settings) {
      if (!distinct.empty() && distinct.back().element == next.element) {
        if (distinct.back().value != next.value)
          warn(log_, flaw::value_replaced, next.origin, stoch_.elements[next.element].name);
        distinct.pop_back();
      }
      distinct.push_back(next);
    }
    settings = std::move(distinct);
  }

  template <class Cases>
  void finish(Cases& cases, const std::string& owner, const Place& place) {
    double total = 0;
    for (Case& one : cases) {
      sort_settings(one.settings);
      total += one.probability;
    }
    check_total(total, owner, place, log_);
    for (Case& one : cases) one.probability /= total;
  }

  const Core& core_;
  const Timeline& time_;
  Records record_;
  DiagnosticLog& log_;
  Stoch stoch_;
  std::string rhs_name_;  // In capitals.
  Modifier modifier_ = Modifier::replace;
  Case* open_ = nullptr;  // What the next settings belong to.
  std::map<std::tuple<Kind, int, int>, int> elements_;
  // Positions in Stoch::distributions: by the first and last element, and by name and period.
  std::map<std::pair<int, int>, int> variables_;
  std::map<std::pair<std::string_view, std::optional<int>>, int> blocks_;
  NameTable path_names_;
  NameTable other_names_;  // Of the second period.
};

}  // namespace

Stoch read_stoch(const File& file, const Core& core, const Timeline& time, DiagnosticLog& log) {
  return StochReader(file, core, time, log).read();
}

}  // namespace pfsddp::reader::smps
