// Written by hand, a cut to a line: a document tree would take several times the memory of the cuts.
#include <fmt/compile.h>
#include <fmt/format.h>

#include <iterator>

#include "base/json_string.hpp"
#include "formats/policy_json.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::formats {
namespace {

using Sink = std::function<void(std::string_view)>;
using Cuts = std::vector<SavedCut>;

std::string json_strings(const std::vector<std::string>& texts) {
  std::string list;
  for (const std::string& text : texts) list += (list.empty() ? "" : ", ") + json_string(text);
  return '[' + list + ']';
}

// The seed is a string, since many JSON tools round a number past 2^53.
std::string sample_member(const std::optional<Sampling>& sampling) {
  if (!sampling) return "";
  return fmt::format(R"(, "sample": {{"size": {}, "seed": "{}"}})", sampling->size, sampling->seed);
}

void write_cuts(const Cuts& cuts, std::string_view indent, const Sink& sink) {
  fmt::memory_buffer line;
  const auto out = fmt::appender(line);
  sink("[");
  for (const SavedCut& cut : cuts) {
    line.clear();
    // The shortest text that reads back as the same number. Adding 0 turns -0 into 0.
    fmt::format_to(out, FMT_COMPILE("{}\n{}  [{}"), &cut == cuts.data() ? "" : ",", indent,
                   cut.intercept + 0.0);
    for (const double slope : cut.slopes) fmt::format_to(out, FMT_COMPILE(",{}"), slope + 0.0);
    for (const double slope : cut.budget_slopes) fmt::format_to(out, FMT_COMPILE(",{}"), slope + 0.0);
    line.push_back(']');
    sink({line.data(), line.size()});
  }
  sink(cuts.empty() ? "]" : fmt::format("\n{}]", indent));
}

void write_node(const std::string& name, const NodeCuts& node, const Sink& sink) {
  constexpr std::string_view indent = "      ";
  const auto family = [&](std::string_view key, const Cuts& cuts) {
    sink(fmt::format(",\n{}\"{}\": ", indent, key));
    write_cuts(cuts, indent, sink);
  };
  sink(fmt::format("{{\n{}\"name\": {}", indent, json_string(name)));
  family("law", node.induced);
  for (int tier = 0; tier < count(node.tiers); ++tier) {
    family(tier_key("worst", tier), node.tiers[tier].worst);
    family(tier_key("expected", tier), node.tiers[tier].expected);
  }
  sink(fmt::format(",\n{}\"blocks\": [", indent));
  for (int k = 0; k < count(node.blocks); ++k) {
    if (k > 0) sink(", ");
    write_cuts(node.blocks[k], indent, sink);
  }
  sink("]");
  family("cost", node.cost);
  sink("\n    }");
}

std::string reuse_member(const FutureNames& names, const SavedValueFunction& future) {
  if (names.fingerprints.empty()) return "";
  return fmt::format(
      "\n    "
      R"("reuse": {{"discount": {}, "nodes": {}, "blocks": {}}},)",
      names.discount, json_strings(names.fingerprints), json_strings(future.block_fingerprints));
}

std::string again_member(const FutureNames& names) {
  if (!names.again) return "";
  return fmt::format(
      "\n    "
      R"("again": {{"first_node": {}, "factor": {}}},)",
      names.again->first_node, names.again->factor);
}

std::string priorities_member(const ModelCard& model) {
  std::vector<std::string> items;
  items.reserve(model.priorities.size());
  for (const std::optional<int>& priority : model.priorities)
    items.push_back(priority ? std::to_string(*priority) : "null");
  return items.empty() ? "" : fmt::format(R"(, "priorities": [{}])", fmt::join(items, ", "));
}

void write_future(const FutureNames& names, const SavedValueFunction& future, const Sink& sink) {
  sink(fmt::format(R"({{
    "stage": {},
    "through": {},
    "states": {},
    "cost_limit": {},{}
    "nodes": [)",
                   names.stage, names.through, json_strings(names.states),
                   future.cost_limit ? fmt::format("{}", *future.cost_limit + 0.0) : "null",
                   again_member(names) + reuse_member(names, future)));
  for (int k = 0; k < count(future.nodes); ++k) {
    if (k > 0) sink(", ");
    write_node(names.nodes[k], future.nodes[k], sink);
  }
  sink("]\n  }");
}

void add(Digest& digest, const std::vector<std::string>& texts) {
  digest.word(texts.size());
  for (const std::string& text : texts) digest.text(text);
}

void add(Digest& digest, const Cuts& cuts) {
  digest.word(cuts.size());
  for (const SavedCut& cut : cuts) {
    digest.number(cut.intercept);
    for (const double slope : cut.slopes) digest.number(slope);
    for (const double slope : cut.budget_slopes) digest.number(slope);
  }
}

int lowest_version(const ModelCard& model, const SavedPolicy& policy) {
  if (model.repeats()) return 4;
  if (policy.tiers > 1 || policy.frontier_price) return 3;
  return policy.violation_price ? 2 : 1;
}

// The members that version 1 lacks. An infinite price is written as null.
std::string later_members(const SavedPolicy& policy) {
  std::string text;
  const auto add = [&](std::string_view key, const auto& value) {
    text += fmt::format("\n  \"{}\": {},", key, value);
  };
  if (policy.violation_price) add("violation_price", *policy.violation_price);
  if (const std::optional<double>& price = policy.frontier_price)
    add("frontier_price", *price < infinity ? fmt::to_string(*price + 0.0) : "null");
  if (policy.tiers > 1) add("tiers", policy.tiers);
  return text;
}

}  // namespace

std::string checksum(const ModelCard& model, const SavedPolicy& policy) {
  Digest digest;
  digest.text(model.fingerprint).text(sense_words.at(static_cast<int>(model.sense)));
  add(digest, model.settings);
  digest.text(method_words.at(static_cast<int>(policy.method)));
  digest.text(measure_words.at(static_cast<int>(policy.measure)));
  digest.number(policy.penalty).word(policy.blocks).word(policy.iterations).word(policy.paths_drawn);
  if (policy.violation_price) digest.number(*policy.violation_price);
  if (policy.frontier_price) digest.text("frontier").number(*policy.frontier_price);
  if (policy.tiers > 1) digest.word(policy.tiers);
  for (const std::optional<int>& priority : model.priorities) digest.word(priority.value_or(0));
  for (int k = 0; k < count(policy.futures); ++k) {
    const SavedValueFunction& future = policy.futures[k];
    digest.word(model.futures[k].stage).word(model.futures[k].through);
    add(digest, model.futures[k].states);
    add(digest, model.futures[k].nodes);
    if (const auto& again = model.futures[k].again) digest.word(again->first_node).number(again->factor);
    digest.number(future.cost_limit.value_or(infinity));
    for (const NodeCuts& node : future.nodes) {
      for (const Cuts* cuts : families_of(node)) add(digest, *cuts);
    }
  }
  return digest.hex();
}

std::optional<std::string> reuse_checksum(const ModelCard& model, const SavedPolicy& policy) {
  std::optional<Digest> digest;
  for (int k = 0; k < count(policy.futures); ++k) {
    if (model.futures[k].fingerprints.empty()) continue;
    if (!digest) digest.emplace();
    digest->word(k).number(model.futures[k].discount);
    add(*digest, model.futures[k].fingerprints);
    add(*digest, policy.futures[k].block_fingerprints);
  }
  return digest ? std::optional(digest->hex()) : std::nullopt;
}

void write_policy(const ModelCard& model, const SavedPolicy& policy, const Sink& sink) {
  sink(fmt::format(R"({{
  "format": "{}",
  "version": {},
  "checksum": "{}",
  "model": {{"fingerprint": {}, "sense": "{}", "set": {}{}}},
  "method": "{}",
  "violation": "{}",
  "penalty": {},{}
  "blocks": {},
  "iterations": {},
  "paths_drawn": {},
  "futures": [)",
                   policy_format, lowest_version(model, policy), checksum(model, policy),
                   json_string(model.fingerprint), sense_words.at(static_cast<int>(model.sense)),
                   json_strings(model.settings), sample_member(model.sampling) + priorities_member(model),
                   method_words.at(static_cast<int>(policy.method)),
                   measure_words.at(static_cast<int>(policy.measure)), policy.penalty + 0.0,
                   later_members(policy), policy.blocks, policy.iterations, policy.paths_drawn));
  for (int k = 0; k < count(policy.futures); ++k) {
    if (k > 0) sink(", ");
    write_future(model.futures[k], policy.futures[k], sink);
  }
  const std::optional<std::string> of_reuse = reuse_checksum(model, policy);
  sink(of_reuse ? fmt::format("],\n  \"reuse_checksum\": \"{}\"\n}}\n", *of_reuse) : "]\n}\n");
}

}  // namespace pfsddp::formats
