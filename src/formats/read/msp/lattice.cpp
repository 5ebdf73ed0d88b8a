#include "formats/read/msp/lattice.hpp"

#include <algorithm>
#include <set>

#include "formats/read/input/json.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader::msp {
namespace {

class LatticeReader : public JsonListener {
 public:
  LatticeReader(const NameTable& wanted, DiagnosticLog& log)
      : wanted_(wanted), log_(log), known_(ByContent{&lattice_.successors}) {
    lattice_.successors.emplace_back();
    known_.insert(0);
  }

  void on_value(const JsonEvent& event) override {
    if (depth_ <= in_lattice) {
      expect(event, JsonKind::object);
      if (depth_ == in_lattice) begin_node(event);
    } else if (depth_ == in_node) {
      begin_part(event);
    } else if (part_ == Part::state) {
      expect(event, JsonKind::number);
      if (const std::optional<int> variable = wanted_.find(event.key)) add_value(*variable, event);
    } else if (part_ == Part::successors) {
      expect(event, JsonKind::number);
      if (checked_probability(event.number, event.place) > 0) add_value(number_of(event), event);
    }
    if (event.kind == JsonKind::object || event.kind == JsonKind::list) ++depth_;
  }

  void on_close() override {
    --depth_;
    if (depth_ == in_node && part_ != Part::other) end_part();
    if (depth_ == in_lattice && !node_->stage) refuse(flaw::missing_key, node_->origin, "stage");
  }

  Lattice finish() && {
    for (int n = 0; n < count(lattice_.nodes); ++n) {
      if (!lattice_.nodes[n].stage)
        refuse(flaw::unknown_name, lattice_.nodes[n].origin, "node", lattice_.names[n]);
    }
    return std::move(lattice_);
  }

 private:
  static constexpr int in_lattice = 1, in_node = 2;
  static constexpr int node_size = 20;  // In numbers, with its name.
  enum class Part { state, successors, other };

  struct ByContent {
    const std::deque<Values>* lists;
    bool operator()(int a, int b) const { return (*lists)[a] < (*lists)[b]; }
  };

  static void expect(const JsonEvent& event, JsonKind kind) {
    if (event.kind != kind) refuse_kind(event, spelled(kind));
  }

  void keep(int numbers, const Place& place) {
    check_growing(kept_ += numbers, limits::lattice_numbers, "numbers in the lattice", place);
  }

  int number_of(const JsonEvent& event) {
    const auto [number, is_new] = lattice_.names.add(event.key);
    if (is_new) {
      lattice_.nodes.push_back({event.place});
      keep(node_size + count(event.key) / static_cast<int>(sizeof(double)), event.place);
    }
    return number;
  }

  void begin_node(const JsonEvent& event) {
    node_ = &lattice_.nodes[number_of(event)];
    if (node_->stage) refuse(flaw::repeated, event.place, "node", event.key);
    node_->origin = event.place;
    keys_.clear();
  }

  void begin_part(const JsonEvent& event) {
    part_ = event.key == "state" ? Part::state : event.key == "successors" ? Part::successors : Part::other;
    if (part_ == Part::other && event.key != "stage") {
      warn(log_, flaw::not_read, event.place, fmt::format("the key `{}`", event.key), flaw::no_such_key);
      return;
    }
    if (!keys_.emplace(event.key).second) refuse(flaw::repeated, event.place, "key", event.key);
    if (part_ == Part::other) {
      node_->stage = Json::whole_number_of(event);
    } else if (event.kind != JsonKind::null) {
      expect(event, JsonKind::object);
    }
  }

  void add_value(int name, const JsonEvent& event) {
    values_.emplace_back(name, event.number);
    // More values than names: one repeats.
    if (count(values_) > names().size()) sort_values();
  }

  [[nodiscard]] const NameTable& names() const { return part_ == Part::state ? wanted_ : lattice_.names; }

  void sort_values() {
    if (!std::ranges::is_sorted(values_)) std::ranges::sort(values_);
    const auto twin = std::ranges::adjacent_find(values_, {}, &Values::value_type::first);
    if (twin != values_.end()) refuse(flaw::repeated, node_->origin, "key", names()[twin->first]);
  }

  void end_part() {
    sort_values();
    if (part_ == Part::state) {
      keep(count(values_), node_->origin);
      node_->state = values_;
    } else {
      lattice_.successors.push_back(values_);
      const auto [list, is_new] = known_.insert(count(lattice_.successors) - 1);
      node_->successors = *list;
      if (is_new) {
        keep(count(values_), node_->origin);
      } else {
        lattice_.successors.pop_back();
      }
    }
    values_.clear();
  }

  const NameTable& wanted_;
  DiagnosticLog& log_;
  Lattice lattice_;
  std::set<int, ByContent> known_;  // All of Lattice::successors.
  double kept_ = 0;
  int depth_ = 0;
  // Of the node being read.
  Node* node_ = nullptr;
  std::set<std::string> keys_;
  Part part_ = Part::other;
  Values values_;
};

}  // namespace

Lattice read_lattice(const NamedStream& file, const NameTable& wanted, DiagnosticLog& log) {
  LatticeReader reader(wanted, log);
  stream_json(file, limits::lattice_bytes, reader);
  return std::move(reader).finish();
}

}  // namespace pfsddp::reader::msp
