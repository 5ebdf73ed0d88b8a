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
    fmt::format_to(out, FMT_COMPILE(",{},{}]"), cut.worst_slope + 0.0, cut.expected_slope + 0.0);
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
  family("worst", node.worst);
  family("expected", node.expected);
  sink(fmt::format(",\n{}\"blocks\": [", indent));
  for (int k = 0; k < count(node.blocks); ++k) {
    if (k > 0) sink(", ");
    write_cuts(node.blocks[k], indent, sink);
  }
  sink("]");
  family("cost", node.cost);
  sink("\n    }");
}

void write_future(const FutureNames& names, const SavedValueFunction& future, const Sink& sink) {
  sink(fmt::format(R"({{
    "stage": {},
    "through": {},
    "states": {},
    "cost_limit": {},
    "nodes": [)",
                   names.stage, names.through, json_strings(names.states),
                   future.cost_limit ? fmt::format("{}", *future.cost_limit + 0.0) : "null"));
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
    digest.number(cut.worst_slope).number(cut.expected_slope);
  }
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
  for (int k = 0; k < count(policy.futures); ++k) {
    const SavedValueFunction& future = policy.futures[k];
    digest.word(model.futures[k].stage).word(model.futures[k].through);
    add(digest, model.futures[k].states);
    add(digest, model.futures[k].nodes);
    digest.number(future.cost_limit.value_or(infinity));
    for (const NodeCuts& node : future.nodes) {
      for (const Cuts* cuts : {&node.induced, &node.worst, &node.expected, &node.cost}) add(digest, *cuts);
      for (const Cuts& cuts : node.blocks) add(digest, cuts);
    }
  }
  return digest.hex();
}

void write_policy(const ModelCard& model, const SavedPolicy& policy, const Sink& sink) {
  const std::string price =
      policy.violation_price ? fmt::format("\n  \"violation_price\": {},", *policy.violation_price) : "";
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
                   policy_format, policy.violation_price ? policy_version : 1, checksum(model, policy),
                   json_string(model.fingerprint), sense_words.at(static_cast<int>(model.sense)),
                   json_strings(model.settings), sample_member(model.sampling),
                   method_words.at(static_cast<int>(policy.method)),
                   measure_words.at(static_cast<int>(policy.measure)), policy.penalty + 0.0, price,
                   policy.blocks, policy.iterations, policy.paths_drawn));
  for (int k = 0; k < count(policy.futures); ++k) {
    if (k > 0) sink(", ");
    write_future(model.futures[k], policy.futures[k], sink);
  }
  sink("]\n}\n");
}

}  // namespace pfsddp::formats
