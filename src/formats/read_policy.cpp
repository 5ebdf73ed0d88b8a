#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "base/limits.hpp"
#include "formats/number_lines.hpp"
#include "formats/policy_json.hpp"

namespace pfsddp::formats {
namespace {

using Json = nlohmann::json;

// How deep a cut lies: document, futures, future, nodes, node, family. That of a block is one deeper.
constexpr int cut_depth = 6;
constexpr int most_depth = 32;

struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A cut is packed as soon as it is parsed, so that the tree takes no more memory than the numbers do. No text
// parses as binary, so nothing else can be mistaken for a cut.
Json packed_cut(std::span<const double> numbers) {
  std::vector<std::uint8_t> bytes(numbers.size_bytes());
  std::memcpy(bytes.data(), numbers.data(), bytes.size());
  return Json::binary(std::move(bytes));
}

// Builds the document from the parser's events. Json::parse with a callback would search a list again after
// each object in it, which takes quadratic time in the nodes of a stage.
class DocumentBuilder {
 public:
  DocumentBuilder(Json& document, const NumberLines& lines) : document_(document), lines_(lines) {}

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(Json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }

  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }

  bool end_object() {
    open_.pop_back();
    return true;
  }

  bool end_array() {
    Json& list = *open_.back();
    const bool may_be_cut = count(open_) > cut_depth;
    if (!lines_.numbers().empty()) {
      list = may_be_cut ? packed_cut(lines_.numbers()) : Json(lines_.numbers());
    } else if (may_be_cut && !list.empty() &&
               std::ranges::all_of(list.get_ref<const Json::array_t&>(), &Json::is_number)) {
      list = packed_cut(list.get<std::vector<double>>());
    }
    return end_object();
  }

  template <class Error>
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Error& error) {
    throw Error(error);
  }

 private:
  Json& next_place() {
    if (open_.empty()) return document_;
    return open_.back()->is_array() ? open_.back()->emplace_back() : (*open_.back())[key_];
  }

  bool add(Json value) {
    next_place() = std::move(value);
    return true;
  }

  bool open(Json empty) {
    if (count(open_) > most_depth) throw Refusal("it is nested too deeply to be a policy");
    open_.push_back(&(next_place() = std::move(empty)));
    return true;
  }

  Json& document_;
  const NumberLines& lines_;
  std::vector<Json*> open_;  // The innermost last.
  std::string key_;
};

// A value with its place, which a refusal names.
struct Item {
  Json& json;
  std::string path{};

  void require(bool holds, std::string_view what) const {
    if (!holds) throw Refusal(fmt::format("`{}` must be {}", path, what));
  }

  Item operator[](const char* key) const {
    require(json.is_object(), "an object");
    const std::string place = path.empty() ? key : path + '.' + key;
    const auto found = json.find(key);
    if (found == json.end()) throw Refusal(fmt::format("`{}` is missing", place));
    return {*found, place};
  }

  template <class Visit>
  void each(const Visit& visit) const {
    require(json.is_array(), "a list");
    for (std::size_t k = 0; k < json.size(); ++k) visit(Item{json[k], fmt::format("{}[{}]", path, k)});
  }

  [[nodiscard]] double number() const {
    require(json.is_number(), "a number");
    return json.get<double>();
  }

  [[nodiscard]] std::int64_t whole(std::int64_t most) const {
    const double value = json.is_number() ? json.get<double>() : -1;
    require(value >= 0 && value <= static_cast<double>(most) && value == std::floor(value),
            fmt::format("a whole number from 0 to {}", most));
    return static_cast<std::int64_t>(value);
  }

  [[nodiscard]] int small() const { return static_cast<int>(whole(1'000'000'000)); }

  [[nodiscard]] std::string text() const {
    require(json.is_string(), "a string");
    return json.get<std::string>();
  }

  [[nodiscard]] std::vector<std::string> texts() const {
    std::vector<std::string> all;
    each([&](const Item& item) { all.push_back(item.text()); });
    return all;
  }

  template <class Enum>
  [[nodiscard]] Enum choice(std::span<const std::string_view> words) const {
    const auto found = std::ranges::find(words, text());
    require(found != words.end(), fmt::format("one of {}", fmt::join(words, ", ")));
    return static_cast<Enum>(found - words.begin());
  }
};

std::vector<SavedCut> take_cuts(const Item& list, std::ptrdiff_t states, std::ptrdiff_t tiers) {
  std::vector<SavedCut> cuts;
  std::vector<double> row(1 + states + 2 * tiers);
  const std::size_t bytes = row.size() * sizeof(double);
  const std::string shape = fmt::format("a list of {} numbers", row.size());
  list.each([&](const Item& cut) {
    cut.require(cut.json.is_binary() && cut.json.get_binary().size() == bytes, shape);
    std::memcpy(row.data(), cut.json.get_binary().data(), bytes);
    cut.json = nullptr;  // The next cuts reuse its memory.
    const auto budgets = row.begin() + 1 + states;
    cuts.push_back({row.front(), {row.begin() + 1, budgets}, {budgets, row.end()}});
  });
  return cuts;
}

void take_future(const Item& item, PolicyFile& file) {
  FutureNames names{item["stage"].small(), item["through"].small()};
  names.states = item["states"].texts();
  const int tiers = file.policy.tiers;
  const auto cuts_in = [&](const Item& list) { return take_cuts(list, count(names.states), tiers); };
  SavedValueFunction future{
      .stage = file.model.futures.empty() ? 0 : names.stage - file.model.futures.front().stage};
  if (const Item limit = item["cost_limit"]; !limit.json.is_null()) future.cost_limit = limit.number();
  item["nodes"].each([&](const Item& node) {
    names.nodes.push_back(node["name"].text());
    NodeCuts& cuts = future.nodes.emplace_back();
    cuts.induced = cuts_in(node["law"]);
    cuts.tiers.clear();
    for (int tier = 0; tier < tiers; ++tier) {
      cuts.tiers.push_back({cuts_in(node[tier_key("worst", tier).c_str()]),
                            cuts_in(node[tier_key("expected", tier).c_str()])});
    }
    node["blocks"].each([&](const Item& block) { cuts.blocks.push_back(cuts_in(block)); });
    cuts.cost = cuts_in(node["cost"]);
  });
  if (item.json.contains("again")) {
    const Item again = item["again"];
    names.again = {static_cast<int>(again["first_node"].whole(count(names.nodes) - 1)),
                   again["factor"].number()};
    again["factor"].require(std::isnormal(names.again->factor) && names.again->factor > 0,
                            "a positive number");
  }
  if (item.json.contains("reuse")) {
    const Item reuse = item["reuse"];
    names.fingerprints = reuse["nodes"].texts();
    reuse["nodes"].require(names.fingerprints.size() == names.nodes.size(),
                           "a list with one string for each node");
    names.discount = reuse["discount"].number();
    reuse["discount"].require(std::isnormal(names.discount) && names.discount > 0, "a positive number");
    future.block_fingerprints = reuse["blocks"].texts();
  }
  file.model.futures.push_back(std::move(names));
  file.policy.futures.push_back(std::move(future));
}

Sampling take_sampling(const Item& item) {
  Sampling sampling{static_cast<int>(item["size"].whole(limits::outcomes))};
  item["size"].require(sampling.size > 0, "1 or more");
  const std::string seed = item["seed"].text();
  const auto [end, error] = std::from_chars(seed.data(), seed.data() + seed.size(), sampling.seed);
  item["seed"].require(error == std::errc{} && end == seed.data() + seed.size(), "a whole number in quotes");
  return sampling;
}

PolicyFile take_file(const Item& root, bool verify) {
  constexpr std::int64_t most_exact = std::int64_t{1} << std::numeric_limits<double>::digits;
  PolicyFile file;
  file.model.fingerprint = root["model"]["fingerprint"].text();
  file.model.sense = root["model"]["sense"].choice<Sense>(sense_words);
  file.model.settings = root["model"]["set"].texts();
  if (root["model"].json.contains("sample")) file.model.sampling = take_sampling(root["model"]["sample"]);
  file.policy.method = root["method"].choice<Method>(method_words);
  file.policy.measure = root["violation"].choice<ViolationMeasure>(measure_words);
  file.policy.penalty = root["penalty"].number();
  if (root.json.contains("violation_price")) {
    file.policy.violation_price = root["violation_price"].number();
    root["violation_price"].require(*file.policy.violation_price > 0, "a positive number");
  }
  if (root.json.contains("frontier_price")) {
    const Item price = root["frontier_price"];
    file.policy.frontier_price = price.json.is_null() ? infinity : price.number();
    price.require(*file.policy.frontier_price >= 0, "null, or a number that is not negative");
  }
  if (root.json.contains("tiers")) {
    file.policy.tiers = static_cast<int>(root["tiers"].whole(limits::tiers));
    root["tiers"].require(file.policy.tiers > 0, "1 or more");
  }
  if (root["model"].json.contains("priorities")) {
    const Item priorities = root["model"]["priorities"];
    priorities.each([&](const Item& item) {
      file.model.priorities.push_back(item.json.is_null() ? std::nullopt : std::optional(item.small()));
    });
    priorities.require(count(file.model.priorities) == file.policy.tiers,
                       "a list with one item for each tier");
  }
  file.policy.blocks = root["blocks"].small();
  file.policy.iterations = root["iterations"].whole(most_exact);
  file.policy.paths_drawn = root["paths_drawn"].whole(most_exact);
  root["futures"].each([&](const Item& future) { take_future(future, file); });
  root["futures"].require(!file.policy.futures.empty(), "a list that is not empty");
  const std::optional<std::string> of_reuse = reuse_checksum(file.model, file.policy);
  if (verify && (root["checksum"].text() != checksum(file.model, file.policy) ||
                 (of_reuse && root["reuse_checksum"].text() != *of_reuse))) {
    throw Refusal("its content does not match its checksum, so it was changed after it was saved");
  }
  return file;
}

}  // namespace

PolicyReading read_policy(std::istream& text, Checksum checksum) {
  NumberLines lines(*text.rdbuf());
  try {
    Json document;
    DocumentBuilder builder(document, lines);
    std::istream rest(&lines);
    Json::sax_parse(rest, &builder);
    const auto format = document.find("format");
    if (format == document.end() || *format != std::string(policy_format)) {
      return {.failure = fmt::format("it is not a policy: its `format` is not \"{}\"", policy_format)};
    }
    const Item root{document};
    const int version = root["version"].small();
    if (version > policy_version) {
      return {.failure = fmt::format("its format is version {}, and this pfsddp reads up to version {}",
                                     version, policy_version),
              .too_new = true};
    }
    root["version"].require(version > 0, "1 or more");
    return {.file = take_file(root, checksum == Checksum::verify)};
  } catch (const Refusal& refusal) {
    return {.failure = refusal.what()};
  } catch (const Json::parse_error& error) {
    if (!lines.has_ended())
      return {.failure =
                  fmt::format("it is not valid JSON, at byte {}", error.byte + lines.bytes_taken_out())};
    return {.failure =
                error.byte <= 1 ? "it is empty" : "it is truncated: the text ends before the policy does"};
  } catch (const Json::out_of_range&) {
    return {.failure = "it holds a number that is too large"};
  } catch (const std::ios::failure& error) {
    return {.failure = error.code().message()};
  }
}

}  // namespace pfsddp::formats
